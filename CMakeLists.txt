cmake_minimum_required(VERSION 3.21)
project(fairshell VERSION 1.1.0 LANGUAGES C CXX
  DESCRIPTION "Smooth Open CASCADE shells and solids through the vertices of a polygon mesh")

option(FAIRSHELL_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FAIRSHELL_BUILD_PROGRAMS "Build the program and the Draw plugin" ${PROJECT_IS_TOP_LEVEL})
option(FAIRSHELL_INSTALL "Define the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
option(FAIRSHELL_WARNINGS_AS_ERRORS "Fail the build on a warning" OFF)
option(FAIRSHELL_ASSERTIONS "Check the invariants that the source asserts" OFF)
set(FAIRSHELL_SEPARATE_FILES "" CACHE STRING
  "Source files to compile by themselves, not with their folder, so that they rebuild quickly")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(FairshellTargets)
include(FairshellOcct)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.9 REQUIRED)

add_subdirectory(src)
add_subdirectory(occt_bridge)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(samples)
endif()
if(FAIRSHELL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tools)
  add_subdirectory(tests)
endif()
if(FAIRSHELL_INSTALL)
  include(FairshellInstall)
endif()
