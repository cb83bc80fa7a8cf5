fairshell_sources(fairshell_core
  defaults.cpp dense.cpp editing.cpp features.cpp inset.cpp interpolant.cpp locks.cpp method.cpp numbering.cpp
  preconditioner.cpp problem.cpp quad_energy.cpp quad_forces.cpp slack.cpp solver.cpp space.cpp star.cpp
  weights.cpp)
