fairshell_test(layout SOURCES layout_test.cpp)
