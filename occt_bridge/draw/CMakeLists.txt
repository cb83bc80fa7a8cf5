if(NOT FAIRSHELL_BUILD_PROGRAMS)
  return()
endif()

if(NOT TARGET TKDraw)
  message(STATUS "Open CASCADE has no Draw Harness, so the plugin is not built")
  return()
endif()
find_package(TCL REQUIRED)

# pload looks for a library named lib<Toolkit>.so.
add_library(TKFairshell MODULE
  conversion.cpp drawable_mesh.cpp mesh_commands.cpp plugin.cpp shape_commands.cpp tcl.cpp)
target_include_directories(TKFairshell SYSTEM PRIVATE ${TCL_INCLUDE_PATH})
target_link_libraries(TKFairshell PRIVATE fairshell_commands TKDraw ${TCL_LIBRARY})
target_compile_options(TKFairshell PRIVATE -O1)

# The launcher finds the plugin from its own place, so the installed tree can be moved.
function(write_launcher file bin_dir lib_dir draw_dir)
  file(RELATIVE_PATH LIB_FROM_BIN ${bin_dir} ${lib_dir})
  file(RELATIVE_PATH DRAW_FROM_BIN ${bin_dir} ${draw_dir})
  configure_file(fairshell-draw.in ${file} @ONLY)
endfunction()

set(resources Fairshell start.tcl run.tcl)
set(build_draw_dir ${PROJECT_BINARY_DIR}/share/fairshell/draw)
foreach(resource IN LISTS resources)
  configure_file(${resource} ${build_draw_dir}/${resource} COPYONLY)
endforeach()
write_launcher(${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/fairshell-draw
  ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${CMAKE_LIBRARY_OUTPUT_DIRECTORY} ${build_draw_dir})

if(FAIRSHELL_INSTALL)
  write_launcher(installed/fairshell-draw ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}
    ${CMAKE_INSTALL_FULL_DATADIR}/fairshell/draw)
  install(TARGETS TKFairshell LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
  install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/installed/fairshell-draw TYPE BIN)
  install(FILES ${resources} DESTINATION ${CMAKE_INSTALL_DATADIR}/fairshell/draw)
  install(FILES fairshell-draw.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
