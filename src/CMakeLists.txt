find_package(TBB REQUIRED)
fairshell_precompiled(fairshell_headers)

# The headers directly in fairshell/ are installed. Its folders are private.
fairshell_library(core)
fairshell_sources(fairshell_core
  fairshell/methods/catmull_clark/conversion
  fairshell/methods/catmull_clark/fit
  fairshell/methods/catmull_clark/interpolation
  fairshell/methods/catmull_clark/rules
  fairshell/methods/g1
  fairshell/methods/thin_plate
  fairshell/layout
  fairshell/mesh
  fairshell/numerics
  fairshell/patches
  fairshell/quality
  fairshell/remesh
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

# glTF and FBX need assimp. 3MF needs minizip and expat. They are found by
# hand, because assimp's package file asks for the headers of everything that it links.
option(FAIRSHELL_WITH_ASSIMP "Read glTF, FBX and 3MF, if the libraries for them are found" ON)
set(scene_libraries "")
set(scene_headers "")
set(reads_scenes ${FAIRSHELL_WITH_ASSIMP})
foreach(needed assimp:assimp/Importer.hpp minizip:minizip/unzip.h expat:expat.h z:zlib.h)
  string(REPLACE ":" ";" needed ${needed})
  list(POP_FRONT needed library header)
  find_library(FAIRSHELL_${library}_LIBRARY ${library})
  find_path(FAIRSHELL_${library}_HEADERS ${header})
  if(reads_scenes AND NOT (FAIRSHELL_${library}_LIBRARY AND FAIRSHELL_${library}_HEADERS))
    message(STATUS "lib${library} was not found, so glTF, FBX and 3MF will be refused")
    set(reads_scenes OFF)
  endif()
  list(APPEND scene_libraries ${FAIRSHELL_${library}_LIBRARY})
  list(APPEND scene_headers ${FAIRSHELL_${library}_HEADERS})
endforeach()
if(reads_scenes)
  fairshell_sources(fairshell_core COLD fairshell/io/scenes)
  add_library(fairshell_scene_libraries INTERFACE IMPORTED GLOBAL)
  target_include_directories(fairshell_scene_libraries INTERFACE ${scene_headers})
  target_link_libraries(fairshell_scene_libraries INTERFACE ${scene_libraries})
  target_link_libraries(fairshell_core PRIVATE $<BUILD_INTERFACE:fairshell_scene_libraries>)
else()
  fairshell_sources(fairshell_core COLD fairshell/io/no_scenes)
endif()

if(FAIRSHELL_BUILD_PROGRAMS OR FAIRSHELL_BUILD_TESTS)
  # A library of its own, so that programs which embed Fairshell do not need libpng.
  find_package(PNG REQUIRED)
  add_library(fairshell_render STATIC)
  fairshell_sources(fairshell_render fairshell/render)
  target_precompile_headers(fairshell_render REUSE_FROM fairshell_headers)
  target_link_libraries(fairshell_render PUBLIC fairshell::core PRIVATE PNG::PNG)
endif()
