add_executable(make_hills make_hills.cpp)
target_link_libraries(make_hills PRIVATE fairshell::core)
