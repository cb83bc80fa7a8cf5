# Installs the libraries with their CMake package, and describes the Debian package.
include(CMakePackageConfigHelpers)

install(TARGETS fairshell_core fairshell_occt EXPORT fairshell)
# Only the headers directly in these two folders are public.
file(GLOB core_headers CONFIGURE_DEPENDS src/fairshell/*.hpp)
file(GLOB occt_headers CONFIGURE_DEPENDS occt_bridge/fairshell/occt/*.hpp)
install(FILES ${core_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fairshell)
install(FILES ${occt_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fairshell/occt)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/fairshell)
install(EXPORT fairshell NAMESPACE fairshell:: FILE fairshellTargets.cmake
  DESTINATION ${package_dir})
write_basic_package_version_file(fairshellConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/fairshellConfig.cmake cmake/FairshellOcct.cmake
  ${PROJECT_BINARY_DIR}/fairshellConfigVersion.cmake DESTINATION ${package_dir})

install(DIRECTORY samples DESTINATION ${CMAKE_INSTALL_DATADIR}/fairshell
  REGEX "/samples/(generator|CMakeLists.txt|.*/build)$" EXCLUDE)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Fairshell authors")
set(CPACK_PACKAGE_DESCRIPTION "Fairshell turns a polygon mesh of any topology into a
tangent-continuous B-rep and writes it as STEP, IGES, BREP or STL. This package
holds the program, the Draw Harness plugin, add-ons for FreeCAD and Blender,
and the libraries with their headers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Besides the linked libraries: Draw, and what the headers and the CMake package refer to.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS occt-draw occt-misc libeigen3-dev libtbb-dev
  libocct-foundation-dev libocct-modeling-data-dev libocct-modeling-algorithms-dev)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "blender, freecad")
include(CPack)
