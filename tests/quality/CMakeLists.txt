fairshell_test(quality SOURCES seams_test.cpp)
