# The tests that are scripts: of the samples, the Draw plugin, the manual, release 1.0 and the
# installed package.
set(here ${CMAKE_CURRENT_SOURCE_DIR})

# Draw is not built with AddressSanitizer, whose library must nonetheless be loaded first.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libasan.so
    OUTPUT_VARIABLE asan OUTPUT_STRIP_TRAILING_WHITESPACE)
  file(CONFIGURE OUTPUT sanitized-draw.in CONTENT "#!/bin/sh
LD_PRELOAD='${asan} libstdc++.so.6' ASAN_OPTIONS=detect_leaks=0 \\
  exec '${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/fairshell-drawexe' \"$@\"\n")
  configure_file(${CMAKE_CURRENT_BINARY_DIR}/sanitized-draw.in sanitized-draw COPYONLY
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(script_environment DRAWEXE=${CMAKE_CURRENT_BINARY_DIR}/sanitized-draw)
endif()

# add_script_test(NAME COMMAND...) runs a command in a new folder that holds samples/, with the
# built programs on the path. Exit status 77 skips the test.
function(add_script_test name)
  add_test(NAME ${name}
    COMMAND ${here}/in_scratch_folder.sh ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${script_environment}" SKIP_RETURN_CODE 77)
endfunction()

add_test(NAME samples.AreWhatTheGeneratorWrites COMMAND ${CMAKE_COMMAND}
  -DGENERATOR=$<TARGET_FILE:make_samples> -DSAMPLES=${PROJECT_SOURCE_DIR}/samples
  -P ${here}/samples/compare.cmake)

if(TARGET addons)
  include(addons/tests.cmake)
endif()

if(NOT TARGET TKFairshell)
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS draw/*_test.tcl)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/(.*)_test.tcl" "\\1" name ${script})
  add_script_test(draw.${name} fairshell-draw ${script})
endforeach()
foreach(method g1 fair)
  foreach(layout packed bezier)
    add_script_test(draw.hollow_vase.${method}.${layout}
      fairshell-draw ${here}/draw/hollow_vase.tcl ${method} ${layout})
  endforeach()
endforeach()
add_script_test(draw.viewer xvfb-run --auto-servernum fairshell-draw -v ${here}/draw/viewer.tcl)
add_script_test(draw.launcher ${here}/draw/launcher.sh)
add_script_test(draw.own_program env DRAWEXE=$<TARGET_FILE:fairshell-drawexe>
  fairshell-draw ${here}/draw/convert_test.tcl)

file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page IN LISTS pages ITEMS README.md)
  string(REGEX REPLACE "^docs/|\\.md$" "" name ${page})
  add_script_test(manual.${name} ${here}/manual/run_examples.sh ${PROJECT_SOURCE_DIR}/${page})
endforeach()
add_script_test(manual.links ${here}/manual/check_links.py)
add_script_test(manual.help ${here}/manual/check_help.sh)

add_script_test(release.command_line ${here}/release/command_line.sh)
add_script_test(release.draw fairshell-draw ${here}/release/draw.tcl)

add_script_test(package.gmsh ${here}/package/gmsh.sh)
add_script_test(fit.gmsh ${here}/fit/gmsh.sh)
if(FAIRSHELL_INSTALL)
  set(same_compiler env CXX=${CMAKE_CXX_COMPILER} CXXFLAGS=${CMAKE_CXX_FLAGS})
  add_script_test(package.install ${same_compiler} ${here}/package/install.sh ${PROJECT_BINARY_DIR})
  add_script_test(release.library ${same_compiler} ${here}/release/library.sh ${PROJECT_BINARY_DIR})
  # Each installation writes its list of files into the build folder.
  set_tests_properties(package.install release.library PROPERTIES RESOURCE_LOCK installation)
endif()
