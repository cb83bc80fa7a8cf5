if(NOT FAIRSHELL_BUILD_PROGRAMS AND NOT FAIRSHELL_BUILD_TESTS)
  return()
endif()

add_library(fairshell_drawing STATIC shape_scene.cpp)
target_include_directories(fairshell_drawing PUBLIC ..)
target_link_libraries(fairshell_drawing PUBLIC fairshell_render fairshell::occt PRIVATE TKMesh)
