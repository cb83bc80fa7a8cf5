if(NOT TARGET fairshell)
  return()
endif()

fairshell_test(cli
  SOURCES convert_test.cpp failure_test.cpp heights_test.cpp inspect_test.cpp
    methods_test.cpp option_flags_test.cpp program.cpp render_test.cpp
  LIBRARIES fairshell_commands)
add_dependencies(cli_test fairshell)
target_compile_definitions(cli_test PRIVATE FAIRSHELL_BIN="$<TARGET_FILE_DIR:fairshell>")
