fairshell_test(interpolation
  SOURCES brep_test.cpp constraints_test.cpp energy_test.cpp methods_test.cpp
  LIBRARIES fairshell_limit_checks fairshell_shape_checks)
