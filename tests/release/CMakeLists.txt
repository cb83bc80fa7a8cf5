# A project written against release 1.0. Like the rest of this folder it is frozen: if it fails, mend
# Fairshell.
cmake_minimum_required(VERSION 3.21)
project(release_1_0 LANGUAGES C CXX)

find_package(fairshell 1 REQUIRED)

add_executable(use_core use_core.cpp)
target_link_libraries(use_core PRIVATE fairshell::core)

add_executable(use_occt use_occt.cpp)
target_link_libraries(use_occt PRIVATE fairshell::occt)
