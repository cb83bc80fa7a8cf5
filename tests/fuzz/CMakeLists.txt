if(NOT CMAKE_CXX_COMPILER_ID MATCHES Clang)
  message(FATAL_ERROR "The fuzzers need Clang: configure with -DCMAKE_CXX_COMPILER=clang++")
endif()

# The readers and the repairs, instrumented, apart from the rest of the library.
set(core ${PROJECT_SOURCE_DIR}/src/fairshell)
file(GLOB sources CONFIGURE_DEPENDS ${core}/io/*.cpp ${core}/io/meshes/*.cpp
  ${core}/repair/*.cpp)
add_library(fuzz_core STATIC ${sources} check_mesh.cpp ${core}/support/text.cpp
  ${core}/mesh/cage.cpp ${core}/mesh/components.cpp ${core}/mesh/topology.cpp)
set_target_properties(fuzz_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20)
target_link_libraries(fuzz_core PUBLIC Eigen3::Eigen)
target_include_directories(fuzz_core PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
set(sanitizers -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)
target_compile_options(fuzz_core PUBLIC ${sanitizers} -O1 -gline-tables-only -UNDEBUG)
target_compile_definitions(fuzz_core PUBLIC _GLIBCXX_ASSERTIONS)
target_link_options(fuzz_core PUBLIC ${sanitizers})

add_executable(write_fuzz_seeds seeds.cpp ../support/mesh_files.cpp)
target_link_libraries(write_fuzz_seeds PRIVATE fuzz_core)
target_compile_definitions(write_fuzz_seeds PRIVATE
  FAIRSHELL_CONSTRAINTS_SEED="${PROJECT_SOURCE_DIR}/tests/io/constraints_version_1.json")
add_custom_target(fuzzers COMMAND write_fuzz_seeds ${PROJECT_BINARY_DIR}/seeds)

# fairshell_fuzzer(NAME [SOURCES...]) makes the program NAME_fuzzer from NAME_fuzzer.cpp and any
# further sources, given relative to src/fairshell. Its seeds are written by seeds.cpp.
function(fairshell_fuzzer name)
  list(TRANSFORM ARGN PREPEND ${core}/)
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp ${ARGN})
  target_link_libraries(${name}_fuzzer PRIVATE fuzz_core)
  target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name}_fuzzer)
endfunction()

fairshell_fuzzer(heights io/points/columns.cpp io/points/decimals.cpp
  io/points/height_file.cpp io/points/records.cpp)
fairshell_fuzzer(obj)
fairshell_fuzzer(off)
fairshell_fuzzer(ply)
fairshell_fuzzer(repair)
fairshell_fuzzer(stl)
fairshell_fuzzer(usda)

fairshell_fuzzer(constraints io/constraints/constraint_file.cpp)
target_link_libraries(constraints_fuzzer PRIVATE nlohmann_json::nlohmann_json)
