find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)

add_library(fairshell_core SHARED)
add_library(fairshell::core ALIAS fairshell_core)
set_target_properties(fairshell_core PROPERTIES
  EXPORT_NAME core VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_features(fairshell_core PUBLIC cxx_std_17)
target_include_directories(fairshell_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(fairshell_core PUBLIC Eigen3::Eigen PRIVATE TBB::tbb)

add_subdirectory(fairshell)
