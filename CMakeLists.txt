cmake_minimum_required(VERSION 3.21)
project(fairshell VERSION 1.0.0 LANGUAGES C CXX
  DESCRIPTION "Smooth Open CASCADE shells and solids through the vertices of a polygon mesh")

option(FAIRSHELL_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FAIRSHELL_WARNINGS_AS_ERRORS "Fail the build on a warning" OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(FairshellTargets)

add_subdirectory(src)
file(GLOB lists CONFIGURE_DEPENDS
  occt_bridge/CMakeLists.txt samples/CMakeLists.txt tools/CMakeLists.txt)
foreach(folder occt_bridge samples tools)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

if(FAIRSHELL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
