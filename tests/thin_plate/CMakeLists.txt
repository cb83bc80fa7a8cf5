fairshell_test(thin_plate
  SOURCES grid_surface_test.cpp heights_test.cpp schemes_test.cpp
  LIBRARIES fairshell_rule_derivation)
