fairshell_sources(fairshell_core
  blossom.cpp enclosure.cpp face_layout.cpp face_order.cpp packing.cpp shells.cpp spline.cpp tile.cpp)
