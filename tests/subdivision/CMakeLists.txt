# Found by hand, because Debian's package file names static libraries that it does not ship.
find_path(OPENSUBDIV_INCLUDE_DIR opensubdiv/bfr/surface.h REQUIRED)
find_library(OPENSUBDIV_LIBRARY osdCPU REQUIRED)

add_library(fairshell_opensubdiv STATIC opensubdiv.cpp)
target_include_directories(fairshell_opensubdiv SYSTEM PRIVATE ${OPENSUBDIV_INCLUDE_DIR})
target_link_libraries(fairshell_opensubdiv
  PUBLIC fairshell_test_support PRIVATE ${OPENSUBDIV_LIBRARY})

add_library(fairshell_limit_checks STATIC cages.cpp deviation.cpp)
target_link_libraries(fairshell_limit_checks PUBLIC fairshell_opensubdiv)

fairshell_test(subdivision
  SOURCES exact_limit_test.cpp limit_surface_test.cpp
  LIBRARIES fairshell_limit_checks)
