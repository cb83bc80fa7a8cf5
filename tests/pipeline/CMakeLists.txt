fairshell_test(pipeline SOURCES editing_test.cpp model_test.cpp untangling_test.cpp)
