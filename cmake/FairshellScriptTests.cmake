# fairshell_script_test(NAME COMMAND...) runs a command in a new folder that holds samples/, with
# the built programs on the path. Exit status 77 skips the test.
function(fairshell_script_test name)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/in_scratch_folder.sh
    ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${ARGN})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${script_test_environment}" SKIP_RETURN_CODE 77)
endfunction()

# Draw is not built with AddressSanitizer, whose library must nonetheless be loaded first.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libasan.so
    OUTPUT_VARIABLE asan OUTPUT_STRIP_TRAILING_WHITESPACE)
  file(CONFIGURE OUTPUT sanitized-draw.in CONTENT "#!/bin/sh
LD_PRELOAD='${asan} libstdc++.so.6' ASAN_OPTIONS=detect_leaks=0 exec occt-draw \"$@\"\n")
  configure_file(${CMAKE_CURRENT_BINARY_DIR}/sanitized-draw.in sanitized-draw COPYONLY
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(script_test_environment DRAWEXE=${CMAKE_CURRENT_BINARY_DIR}/sanitized-draw)
endif()
