fairshell_sources(fairshell_core measure.cpp model.cpp validation.cpp)
