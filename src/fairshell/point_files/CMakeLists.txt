fairshell_sources(fairshell_core columns.cpp decimals.cpp height_file.cpp records.cpp)
