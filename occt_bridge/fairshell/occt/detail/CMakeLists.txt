fairshell_sources(fairshell_occt
  exchange_session.cpp geometry.cpp iges_writer.cpp inspection.cpp occt_call.cpp reading.cpp
  sewing.cpp shell_builder.cpp step_writer.cpp stl_writer.cpp volume.cpp writers.cpp)
