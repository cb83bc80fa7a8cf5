# The library. The headers directly in fairshell/occt are installed. Its folders are private.
fairshell_library(occt)
fairshell_sources(fairshell_occt fairshell/occt/detail)
fairshell_sources(fairshell_occt COLD fairshell/occt fairshell/occt/embedding)
target_link_libraries(fairshell_occt
  PUBLIC fairshell::core ${FAIRSHELL_OCCT_PUBLIC} PRIVATE ${FAIRSHELL_OCCT_PRIVATE})

if(NOT FAIRSHELL_BUILD_PROGRAMS AND NOT FAIRSHELL_BUILD_TESTS)
  return()
endif()

# Gives a target the sources in the folder of that name, and links it to these libraries.
function(fill_from_folder target folder)
  fairshell_sources(${target} COLD ${folder})
  target_precompile_headers(${target} REUSE_FROM fairshell_headers)
  target_link_libraries(${target} PUBLIC ${ARGN})
endfunction()

add_library(fairshell_drawing STATIC)
fill_from_folder(fairshell_drawing drawing fairshell_render fairshell::occt TKMesh)

if(NOT FAIRSHELL_BUILD_PROGRAMS)
  return()
endif()

# What the program and the Draw plugin share: their options, their help and their reports.
add_library(fairshell_commands STATIC)
fill_from_folder(fairshell_commands commands fairshell::occt nlohmann_json::nlohmann_json)

# The program.
add_executable(fairshell)
fill_from_folder(fairshell cli fairshell_commands fairshell_drawing)
target_compile_definitions(fairshell PRIVATE FAIRSHELL_VERSION="${PROJECT_VERSION}")
if(FAIRSHELL_INSTALL)
  add_custom_command(OUTPUT fairshell.1 COMMAND fairshell --manual-page > fairshell.1
    DEPENDS fairshell)
  add_custom_target(manual_page ALL DEPENDS fairshell.1)
  install(TARGETS fairshell)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/fairshell.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

# The Draw plugin. pload looks for a library named lib<Toolkit>.so.
if(NOT TARGET TKDraw)
  message(STATUS "Open CASCADE has no Draw Harness, so the plugin is not built")
  return()
endif()
find_package(TCL REQUIRED)
add_library(TKFairshell MODULE)
fill_from_folder(TKFairshell draw fairshell_commands TKDraw ${TCL_LIBRARY})
target_include_directories(TKFairshell SYSTEM PRIVATE ${TCL_INCLUDE_PATH})

# The Draw program that the launcher falls back on.
add_executable(fairshell-drawexe draw/program/main.cpp)
target_include_directories(fairshell-drawexe SYSTEM PRIVATE ${TCL_INCLUDE_PATH})
target_compile_definitions(fairshell-drawexe PRIVATE
  FAIRSHELL_OCCT_RESOURCES="${OpenCASCADE_RESOURCE_DIR}")
target_link_libraries(fairshell-drawexe PRIVATE TKDraw TKernel)
set_target_properties(fairshell-drawexe PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})
add_dependencies(TKFairshell fairshell-drawexe)

# The launcher finds the plugin from its own place, so the installed tree can be moved.
function(write_launcher file bin_dir lib_dir draw_dir)
  file(RELATIVE_PATH LIB_FROM_BIN ${bin_dir} ${lib_dir})
  file(RELATIVE_PATH DRAW_FROM_BIN ${bin_dir} ${draw_dir})
  configure_file(draw/fairshell-draw.in ${file} @ONLY)
endfunction()

set(resources draw/Fairshell draw/start.tcl draw/run.tcl)
foreach(resource IN LISTS resources)
  configure_file(${resource} ${PROJECT_BINARY_DIR}/share/fairshell/${resource} COPYONLY)
endforeach()
write_launcher(${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/fairshell-draw ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
  ${CMAKE_LIBRARY_OUTPUT_DIRECTORY} ${PROJECT_BINARY_DIR}/share/fairshell/draw)

if(FAIRSHELL_INSTALL)
  write_launcher(installed/fairshell-draw ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}
    ${CMAKE_INSTALL_FULL_DATADIR}/fairshell/draw)
  install(TARGETS TKFairshell LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
  install(TARGETS fairshell-drawexe RUNTIME DESTINATION ${CMAKE_INSTALL_LIBDIR})
  install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/installed/fairshell-draw TYPE BIN)
  install(FILES ${resources} DESTINATION ${CMAKE_INSTALL_DATADIR}/fairshell/draw)
  install(FILES draw/fairshell-draw.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
