fairshell_test(repair SOURCES corpus_test.cpp features_test.cpp repair_test.cpp
  LIBRARIES fairshell_test_mesh_files)
