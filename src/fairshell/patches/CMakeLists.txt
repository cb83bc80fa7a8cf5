fairshell_sources(fairshell_core bezier.cpp patch_surface.cpp)
