fairshell_sources(fairshell_core cage.cpp charts.cpp components.cpp reach.cpp split.cpp to_mesh.cpp topology.cpp)
