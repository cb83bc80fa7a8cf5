# A project of its own that embeds Fairshell:
#
#   cmake -S . -B build                                    with Fairshell installed
#   cmake -S . -B build -DFAIRSHELL_REPOSITORY=GIT_URL     or built from its sources
cmake_minimum_required(VERSION 3.21)
project(embed LANGUAGES C CXX)

if(FAIRSHELL_REPOSITORY)
  include(FetchContent)
  set(FAIRSHELL_TAG main CACHE STRING "The branch, tag or commit of Fairshell to build")
  FetchContent_Declare(fairshell GIT_REPOSITORY ${FAIRSHELL_REPOSITORY} GIT_TAG ${FAIRSHELL_TAG})
  FetchContent_MakeAvailable(fairshell)
elseif(NOT TARGET fairshell::occt)
  find_package(fairshell 1 REQUIRED)
endif()

add_executable(embed embed.cpp)
target_link_libraries(embed PRIVATE fairshell::occt)

add_executable(embed_core embed_core.cpp)
target_link_libraries(embed_core PRIVATE fairshell::core)
