fairshell_test(point_files SOURCES height_file_test.cpp)
