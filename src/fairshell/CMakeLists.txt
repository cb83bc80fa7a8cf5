# The headers here are installed. The folders are private.
fairshell_sources(fairshell_core surface.cpp)
fairshell_add_folders()
