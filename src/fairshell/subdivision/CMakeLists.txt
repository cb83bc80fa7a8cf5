fairshell_sources(fairshell_core
  cap.cpp cap_distance.cpp cap_fit.cpp cap_goal.cpp cap_net.cpp corner_shape.cpp exact_limit.cpp
  limit_surface.cpp nearest_point.cpp neighbourhood.cpp refine.cpp rings.cpp sector_cap.cpp
  sectors.cpp sharpen.cpp sharpness.cpp smooth_cap.cpp spline_quad.cpp tiling.cpp
  vertex_limit.cpp)
