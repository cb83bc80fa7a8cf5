if(NOT FAIRSHELL_BUILD_PROGRAMS)
  return()
endif()

add_executable(fairshell
  convert.cpp heights.cpp inspect.cpp main.cpp manual_page.cpp output_size.cpp outputs.cpp
  picture_flags.cpp progress_line.cpp render.cpp run.cpp summary.cpp)
target_link_libraries(fairshell PRIVATE fairshell_commands fairshell_drawing)
target_compile_definitions(fairshell PRIVATE FAIRSHELL_VERSION="${PROJECT_VERSION}")
target_compile_options(fairshell PRIVATE -O1)

if(FAIRSHELL_INSTALL)
  add_custom_command(OUTPUT fairshell.1 COMMAND fairshell --manual-page > fairshell.1
    DEPENDS fairshell)
  add_custom_target(manual_page ALL DEPENDS fairshell.1)
  install(TARGETS fairshell)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/fairshell.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
