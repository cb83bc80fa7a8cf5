fairshell_test(patches SOURCES bezier_test.cpp)
