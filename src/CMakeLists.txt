find_package(TBB REQUIRED)
fairshell_precompiled(fairshell_headers)

# The headers directly in fairshell/ are installed. Its folders are private.
fairshell_library(core)
fairshell_sources(fairshell_core
  fairshell/methods/catmull_clark/conversion
  fairshell/methods/catmull_clark/interpolation
  fairshell/methods/catmull_clark/rules
  fairshell/methods/g1
  fairshell/methods/thin_plate
  fairshell/layout
  fairshell/mesh
  fairshell/numerics
  fairshell/patches
  fairshell/quality
  fairshell/repair
  fairshell/untangle)
fairshell_sources(fairshell_core COLD
  fairshell
  fairshell/io
  fairshell/io/constraints
  fairshell/io/meshes
  fairshell/io/points
  fairshell/pipeline
  fairshell/support)
target_link_libraries(fairshell_core PUBLIC Eigen3::Eigen PRIVATE TBB::tbb)
# Headers only, so the installed package need not depend on it.
target_include_directories(fairshell_core SYSTEM PRIVATE
  $<TARGET_PROPERTY:nlohmann_json::nlohmann_json,INTERFACE_INCLUDE_DIRECTORIES>)

if(FAIRSHELL_BUILD_PROGRAMS OR FAIRSHELL_BUILD_TESTS)
  # A library of its own, so that programs which embed Fairshell do not need libpng.
  find_package(PNG REQUIRED)
  add_library(fairshell_render STATIC)
  fairshell_sources(fairshell_render fairshell/render)
  target_precompile_headers(fairshell_render REUSE_FROM fairshell_headers)
  target_link_libraries(fairshell_render PUBLIC fairshell::core PRIVATE PNG::PNG)
endif()
