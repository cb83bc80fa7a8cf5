fairshell_sources(fairshell_core seams.cpp)
