fairshell_sources(fairshell_core
  coarse_answer.cpp conflict.cpp control_net.cpp direct.cpp dummy_ring.cpp elements.cpp
  face_energy.cpp fair.cpp fairness.cpp freedom.cpp input_places.cpp linear_algebra.cpp
  linear_surface.cpp method.cpp minimise.cpp point_locks.cpp requirements.cpp similar.cpp
  similarity.cpp unfold.cpp)
