find_package(GTest REQUIRED)
find_package(PNG REQUIRED)
include(GoogleTest)
fairshell_precompiled(fairshell_test_headers <gmock/gmock.h>)
target_link_libraries(fairshell_test_headers PRIVATE GTest::gmock)

# --- What the tests share ---

function(add_test_library name folder)
  add_library(${name} STATIC)
  fairshell_sources(${name} COLD ${folder})
  target_precompile_headers(${name} REUSE_FROM fairshell_test_headers)
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

add_test_library(test_support support fairshell::core GTest::gmock)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PRIVATE FAIRSHELL_SOURCE="${PROJECT_SOURCE_DIR}")

# Found by hand, because Debian's package file names static libraries that it does not ship.
find_path(OPENSUBDIV_INCLUDE_DIR opensubdiv/bfr/surface.h REQUIRED)
find_library(OPENSUBDIV_LIBRARY osdCPU REQUIRED)
add_library(limit_checks STATIC)
fairshell_sources(limit_checks support/limit)
target_precompile_headers(limit_checks REUSE_FROM fairshell_test_headers)
target_include_directories(limit_checks SYSTEM PUBLIC ${OPENSUBDIV_INCLUDE_DIR})
target_link_libraries(limit_checks PUBLIC test_support ${OPENSUBDIV_LIBRARY})

add_test_library(shape_checks support/occt
  test_support fairshell::occt ${FAIRSHELL_OCCT_PRIVATE} ${FAIRSHELL_OCCT_MODELLING})

# --- GoogleTest programs ---

# add_test_program(FOLDER LIBRARY...) makes the program FOLDER_test from the sources in the folder.
function(add_test_program folder)
  add_executable(${folder}_test)
  fairshell_sources(${folder}_test COLD ${folder})
  target_precompile_headers(${folder}_test REUSE_FROM fairshell_test_headers)
  target_link_libraries(${folder}_test PRIVATE test_support GTest::gtest_main ${ARGN})
  gtest_discover_tests(${folder}_test TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
endfunction()

add_test_program(catmull_clark limit_checks)
add_test_program(drawing fairshell_drawing shape_checks)
add_test_program(embedding shape_checks)
add_test_program(fit limit_checks shape_checks)
add_test_program(g1)
add_test_program(g2 limit_checks shape_checks)
add_test_program(interpolation limit_checks shape_checks)
add_test_program(io)
add_test_program(layout)
add_test_program(mesh)
add_test_program(numerics)
add_test_program(occt shape_checks)
add_test_program(patches)
add_test_program(pipeline)
add_test_program(quality)
add_test_program(remesh)
add_test_program(render fairshell_render PNG::PNG)
add_test_program(repair)
add_test_program(survey shape_checks)
add_test_program(thin_plate fairshell_rule_derivation shape_checks)
if(TARGET fairshell_scene_libraries)
  add_test_program(scenes fairshell_scene_libraries)
endif()
if(TARGET fairshell)
  add_test_program(cli fairshell_commands)
  add_dependencies(cli_test fairshell)
  target_compile_definitions(cli_test PRIVATE FAIRSHELL_BIN="$<TARGET_FILE_DIR:fairshell>")
endif()

# A locale with a decimal comma, since few machines have one installed.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
if(NOT EXISTS ${locales}/de_DE.UTF-8/LC_NUMERIC)
  file(MAKE_DIRECTORY ${locales})
  execute_process(COMMAND localedef -i de_DE -f UTF-8 ${locales}/de_DE.UTF-8 ERROR_QUIET)
endif()
target_compile_definitions(io_test PRIVATE FAIRSHELL_LOCALES="${locales}")

include(scripts.cmake)

# --- Benchmarks, built on request: each bench/NAME_bench.cpp is a program ---

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_custom_target(benchmarks)
  find_package(TBB REQUIRED)
  add_library(ratios STATIC EXCLUDE_FROM_ALL bench/heap.cpp bench/ratios.cpp)
  target_link_libraries(ratios PUBLIC test_support benchmark::benchmark_main PRIVATE TBB::tbb)
  file(GLOB sources CONFIGURE_DEPENDS bench/*_bench.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(${name} EXCLUDE_FROM_ALL ${source})
    target_precompile_headers(${name} REUSE_FROM fairshell_headers)
    target_link_libraries(${name} PRIVATE ratios limit_checks shape_checks)
    add_dependencies(benchmarks ${name})
  endforeach()
endif()

option(FAIRSHELL_BUILD_FUZZERS "Build the libFuzzer targets, which needs Clang" OFF)
if(FAIRSHELL_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()
