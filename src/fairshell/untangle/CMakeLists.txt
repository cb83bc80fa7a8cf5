fairshell_sources(fairshell_core
  aftermath.cpp fold_penalty.cpp guide.cpp quasi_newton.cpp tangle_solver.cpp
  tangles.cpp untangle.cpp)
