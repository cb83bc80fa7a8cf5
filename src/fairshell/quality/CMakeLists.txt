fairshell_sources(fairshell_core
  crossing.cpp fold_search.cpp folds.cpp intersections.cpp normal_bounds.cpp seams.cpp)
