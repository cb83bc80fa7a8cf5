fairshell_sources(fairshell_core
  encoding.cpp mesh_builder.cpp obj_reader.cpp obj_tags.cpp obj_writer.cpp off_reader.cpp
  output_file.cpp ply_header.cpp ply_reader.cpp read_mesh.cpp stl_reader.cpp text_file.cpp
  usd_attributes.cpp usd_layer.cpp usd_mesh.cpp usd_reader.cpp usd_scanner.cpp words.cpp)
