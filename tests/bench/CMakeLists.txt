find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  return()
endif()

# Each NAME_bench.cpp is a program. They are built on request, by the target `benchmarks`.
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} EXCLUDE_FROM_ALL ${source} ratios.cpp)
  target_link_libraries(${name} PRIVATE fairshell_test_support benchmark::benchmark_main
    $<TARGET_NAME_IF_EXISTS:fairshell_occt>)
  # A benchmark that needs more says so in NAME_bench.cmake.
  include(${CMAKE_CURRENT_SOURCE_DIR}/${name}.cmake OPTIONAL)
  add_dependencies(benchmarks ${name})
endforeach()
