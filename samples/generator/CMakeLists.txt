add_executable(make_samples main.cpp modelling.cpp shapes.cpp vase.cpp)
target_link_libraries(make_samples PRIVATE fairshell::core)
