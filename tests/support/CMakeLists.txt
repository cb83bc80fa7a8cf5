add_library(fairshell_test_support STATIC files.cpp meshes.cpp surfaces.cpp)
target_include_directories(fairshell_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(fairshell_test_support PRIVATE
  FAIRSHELL_SAMPLES="${PROJECT_SOURCE_DIR}/samples")
target_link_libraries(fairshell_test_support PUBLIC fairshell::core)
