if(NOT CMAKE_CXX_COMPILER_ID MATCHES Clang)
  message(FATAL_ERROR "The fuzzers need Clang: configure with -DCMAKE_CXX_COMPILER=clang++")
endif()

# The readers and the repairs, instrumented, apart from the rest of the library.
set(core ${PROJECT_SOURCE_DIR}/src/fairshell)
find_package(TBB REQUIRED)
add_library(fuzz_core STATIC check_mesh.cpp)
fairshell_sources(fuzz_core ${core}/io ${core}/io/constraints ${core}/io/meshes ${core}/io/points
  ${core}/io/scenes ${core}/mesh ${core}/repair ${core}/support)
if(NOT TARGET fairshell_scene_libraries)
  message(FATAL_ERROR "The fuzzers need the libraries that read glTF, FBX and 3MF")
endif()
target_link_libraries(fuzz_core PUBLIC Eigen3::Eigen fairshell_scene_libraries
  PRIVATE nlohmann_json::nlohmann_json TBB::tbb)
target_include_directories(fuzz_core PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
set(sanitizers -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)
target_compile_options(fuzz_core PUBLIC ${sanitizers} -O1 -gline-tables-only -UNDEBUG)
target_compile_definitions(fuzz_core PUBLIC _GLIBCXX_ASSERTIONS FAIRSHELL_ASSERTIONS)
target_link_options(fuzz_core PUBLIC ${sanitizers})

add_executable(write_fuzz_seeds seeds.cpp ../support/mesh_files.cpp)
target_link_libraries(write_fuzz_seeds PRIVATE fuzz_core)
target_compile_definitions(write_fuzz_seeds PRIVATE
  FAIRSHELL_CONSTRAINTS_SEED="${PROJECT_SOURCE_DIR}/tests/io/constraints_version_1.json")
add_custom_target(fuzzers COMMAND write_fuzz_seeds ${PROJECT_BINARY_DIR}/seeds)

# Each NAME_fuzzer.cpp is a program. Its seeds are written by seeds.cpp.
file(GLOB sources CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fuzz_core)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endforeach()
