fairshell_test(mesh SOURCES topology_test.cpp)
