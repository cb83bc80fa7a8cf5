fairshell_test(g1 SOURCES features_test.cpp interpolant_test.cpp)
