fairshell_sources(fairshell_core cage.cpp charts.cpp components.cpp split.cpp to_mesh.cpp topology.cpp)
