include(FairshellOcct)

add_library(fairshell_occt SHARED)
add_library(fairshell::occt ALIAS fairshell_occt)
set_target_properties(fairshell_occt PROPERTIES
  EXPORT_NAME occt VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(fairshell_occt PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(fairshell_occt
  PUBLIC fairshell::core ${FAIRSHELL_OCCT_PUBLIC} PRIVATE ${FAIRSHELL_OCCT_PRIVATE})

add_subdirectory(fairshell/occt)
fairshell_add_folders()
