fairshell_sources(fairshell_occt
  history.cpp make_height_field.cpp make_shape.cpp mesh_maps.cpp mesh_sources.cpp shape_maker.cpp)
