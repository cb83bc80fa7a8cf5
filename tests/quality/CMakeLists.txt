fairshell_test(quality SOURCES
  folds_test.cpp intersections_test.cpp real_surfaces_test.cpp seams_test.cpp)
