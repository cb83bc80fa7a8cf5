fairshell_test(thin_plate
  SOURCES grid_surface_test.cpp heights_test.cpp schemes_test.cpp
  LIBRARIES fairshell_rule_derivation)

if(TARGET fairshell_shape_checks)
  include(FairshellOcct)
  fairshell_test(thin_plate_shapes SOURCES shapes_test.cpp
    LIBRARIES fairshell_shape_checks ${FAIRSHELL_OCCT_PRIVATE} ${FAIRSHELL_OCCT_MODELLING})
endif()
