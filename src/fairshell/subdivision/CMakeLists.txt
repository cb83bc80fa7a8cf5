fairshell_sources(fairshell_core
  exact_limit.cpp neighbourhood.cpp refine.cpp sharpness.cpp spline_quad.cpp vertex_limit.cpp)
