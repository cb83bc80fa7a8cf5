fairshell_sources(fairshell_core
  encoding.cpp mesh_builder.cpp obj_reader.cpp obj_tags.cpp obj_writer.cpp output_file.cpp
  read_mesh.cpp text_file.cpp words.cpp)
