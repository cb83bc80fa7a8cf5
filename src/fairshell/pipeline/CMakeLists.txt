fairshell_sources(fairshell_core edit.cpp measure.cpp model.cpp validation.cpp)
