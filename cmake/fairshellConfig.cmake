# find_package(fairshell) gives fairshell::core and fairshell::occt. With COMPONENTS core it does
# not look for Open CASCADE.
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 NO_MODULE)
if(NOT fairshell_FIND_COMPONENTS STREQUAL "core")
  include(${CMAKE_CURRENT_LIST_DIR}/FairshellOcct.cmake)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/fairshellTargets.cmake)
