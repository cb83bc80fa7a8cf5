add_library(fairshell_test_mesh_files STATIC mesh_files.cpp)
target_link_libraries(fairshell_test_mesh_files PUBLIC fairshell_test_support)

fairshell_test(io SOURCES formats_test.cpp obj_test.cpp output_file_test.cpp usd_test.cpp
  LIBRARIES fairshell_test_mesh_files)

# A locale with a decimal comma, since few machines have one installed.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
if(NOT EXISTS ${locales}/de_DE.UTF-8/LC_NUMERIC)
  file(MAKE_DIRECTORY ${locales})
  execute_process(COMMAND localedef -i de_DE -f UTF-8 ${locales}/de_DE.UTF-8 ERROR_QUIET)
endif()
target_compile_definitions(io_test PRIVATE FAIRSHELL_LOCALES="${locales}")
