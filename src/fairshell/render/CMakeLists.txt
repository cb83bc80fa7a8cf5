if(NOT FAIRSHELL_BUILD_PROGRAMS AND NOT FAIRSHELL_BUILD_TESTS)
  return()
endif()

# A library of its own, so that programs which embed Fairshell do not need libpng.
find_package(PNG REQUIRED)
add_library(fairshell_render STATIC)
set_target_properties(fairshell_render PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(fairshell_render PUBLIC fairshell::core PRIVATE PNG::PNG)
fairshell_sources(fairshell_render
  camera.cpp canvas.cpp image.cpp legend.cpp lettering.cpp occlusion.cpp render.cpp scene.cpp
  shading.cpp surface_scene.cpp)
