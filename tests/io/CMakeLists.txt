add_library(fairshell_test_mesh_files STATIC mesh_files.cpp)
target_link_libraries(fairshell_test_mesh_files PUBLIC fairshell_test_support)

fairshell_test(io SOURCES formats_test.cpp obj_test.cpp output_file_test.cpp usd_test.cpp
  LIBRARIES fairshell_test_mesh_files)
