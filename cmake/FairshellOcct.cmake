# Finds Open CASCADE, and is the only CMake file that knows how its versions differ.
#
#   FAIRSHELL_OCCT_PUBLIC     the toolkits that Fairshell's installed headers need
#   FAIRSHELL_OCCT_PRIVATE    the others that the bridge links
#   FAIRSHELL_OCCT_MODELLING  primitives, Booleans, fillets and offsets, for samples and tests

# Its version file demands an exact match, so the version is checked here.
find_package(OpenCASCADE REQUIRED)
set(FAIRSHELL_OCCT_VERSION ${OpenCASCADE_MAJOR_VERSION}.${OpenCASCADE_MINOR_VERSION})
if(FAIRSHELL_OCCT_VERSION VERSION_LESS 7.6)
  message(FATAL_ERROR "Fairshell needs Open CASCADE 7.6 or later; found ${FAIRSHELL_OCCT_VERSION}")
endif()

set(FAIRSHELL_OCCT_PUBLIC TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKTopAlgo)
set(FAIRSHELL_OCCT_PRIVATE TKGeomAlgo TKMesh TKShHealing TKXSBase)
set(FAIRSHELL_OCCT_MODELLING TKGeomAlgo TKPrim TKBO TKBool TKFillet TKOffset TKShHealing)
if(FAIRSHELL_OCCT_VERSION VERSION_LESS 7.8)
  list(APPEND FAIRSHELL_OCCT_PRIVATE TKSTEP TKSTEPBase TKIGES)
else()
  list(APPEND FAIRSHELL_OCCT_PRIVATE TKDESTEP TKDEIGES)
endif()

# Before 7.7 the imported targets do not carry their include directory.
set_property(TARGET TKernel APPEND PROPERTY
  INTERFACE_INCLUDE_DIRECTORIES ${OpenCASCADE_INCLUDE_DIR})
