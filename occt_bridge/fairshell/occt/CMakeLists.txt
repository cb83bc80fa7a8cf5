# The headers here are installed. The folders are private.
fairshell_sources(fairshell_occt exchange.cpp)
fairshell_add_folders()
