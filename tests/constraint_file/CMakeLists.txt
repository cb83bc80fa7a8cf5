fairshell_test(constraint_file SOURCES constraint_file_test.cpp)
target_compile_definitions(constraint_file_test PRIVATE
  FAIRSHELL_VERSION_1_FILE="${CMAKE_CURRENT_SOURCE_DIR}/version_1.json")
