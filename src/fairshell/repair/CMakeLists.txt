fairshell_sources(fairshell_core
  cuts.cpp degenerate.cpp fans.cpp input_lookup.cpp join_triangles.cpp orient.cpp prepare.cpp
  repair.cpp repeated_faces.cpp sharpness.cpp sheets.cpp soup.cpp summary.cpp validate.cpp
  vertex_normals.cpp weld.cpp)
