find_package(nlohmann_json 3.9 REQUIRED)

fairshell_sources(fairshell_core constraint_file.cpp)
# Headers only, so the installed package need not depend on it.
get_target_property(json_headers nlohmann_json::nlohmann_json INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(fairshell_core SYSTEM PRIVATE ${json_headers})
