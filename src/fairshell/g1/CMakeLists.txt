fairshell_sources(fairshell_core
  defaults.cpp dense.cpp features.cpp inset.cpp interpolant.cpp locks.cpp method.cpp numbering.cpp
  preconditioner.cpp problem.cpp quad_energy.cpp quad_forces.cpp solver.cpp space.cpp star.cpp
  weights.cpp)
