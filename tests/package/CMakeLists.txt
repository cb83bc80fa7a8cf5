if(NOT TARGET TKFairshell)
  return()
endif()

set(here ${CMAKE_CURRENT_SOURCE_DIR})
fairshell_script_test(package.gmsh ${here}/gmsh.sh)
if(FAIRSHELL_INSTALL)
  fairshell_script_test(package.install env CXX=${CMAKE_CXX_COMPILER} CXXFLAGS=${CMAKE_CXX_FLAGS}
    ${here}/install.sh ${PROJECT_BINARY_DIR})
endif()
