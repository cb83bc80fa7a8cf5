fairshell_sources(fairshell_core
  fold_penalty.cpp guide.cpp knot_solver.cpp knots.cpp quasi_newton.cpp untangle.cpp)
