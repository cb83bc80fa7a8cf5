cmake_minimum_required(VERSION 3.21)
project(fairshell VERSION 1.0.0 LANGUAGES C CXX
  DESCRIPTION "Smooth Open CASCADE shells and solids through the vertices of a polygon mesh")

option(FAIRSHELL_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FAIRSHELL_BUILD_PROGRAMS "Build the program and the Draw plugin" ${PROJECT_IS_TOP_LEVEL})
option(FAIRSHELL_INSTALL "Define the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
option(FAIRSHELL_WARNINGS_AS_ERRORS "Fail the build on a warning" OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(FairshellTargets)

# An installed tree works wherever it is put.
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
list(APPEND CMAKE_INSTALL_RPATH $ORIGIN $ORIGIN/${lib_from_bin})
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

add_subdirectory(src)
add_subdirectory(occt_bridge)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(samples)
endif()
if(FAIRSHELL_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tools)
  include(FairshellScriptTests)
  add_subdirectory(tests)
endif()
if(FAIRSHELL_INSTALL)
  include(FairshellInstall)
endif()
