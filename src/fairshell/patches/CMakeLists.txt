fairshell_sources(fairshell_core bezier.cpp energy.cpp patch_surface.cpp)
