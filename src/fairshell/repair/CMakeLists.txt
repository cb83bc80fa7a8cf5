fairshell_sources(fairshell_core prepare.cpp)
