if(NOT FAIRSHELL_BUILD_PROGRAMS)
  return()
endif()

# What the program and the Draw plugin share: their options, their help and their reports.
find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

add_library(fairshell_commands STATIC
  height_flags.cpp help.cpp option_flags.cpp records.cpp syntax.cpp values.cpp)
target_include_directories(fairshell_commands PUBLIC ..)
set_target_properties(fairshell_commands PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(fairshell_commands
  PUBLIC fairshell::occt nlohmann_json::nlohmann_json PRIVATE CLI11::CLI11)
# None of this is hot, and the two libraries compile much faster so.
target_compile_options(fairshell_commands PRIVATE -O1)
