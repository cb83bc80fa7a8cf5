# What all of the project's targets have in common.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# An installed tree works wherever it is put.
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
list(APPEND CMAKE_INSTALL_RPATH $ORIGIN $ORIGIN/${lib_from_bin})
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# Programs are compiled as libraries are, so that both can use one precompiled header. Without
# interposition, calls within a shared library are inlined as in a static one. Of OpenMP only the
# pragma that vectorises a loop is used, which needs no library.
add_compile_options(-Wall -Wextra -fPIC -fno-semantic-interposition -fvisibility-inlines-hidden
  -fopenmp-simd $<$<BOOL:${FAIRSHELL_WARNINGS_AS_ERRORS}>:-Werror>)
if(FAIRSHELL_ASSERTIONS)
  add_compile_definitions(FAIRSHELL_ASSERTIONS)
endif()

# From version 13, GCC for x86 turns these on at -O2 alone, and refuses a precompiled header to a
# file that differs in them. So the files that are optimised less get them too.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-munroll-only-small-loops FAIRSHELL_HAS_O2_TARGET_FLAGS)
set(FAIRSHELL_COLD_OPTIONS -O1)
if(FAIRSHELL_HAS_O2_TARGET_FLAGS)
  list(APPEND FAIRSHELL_COLD_OPTIONS -munroll-only-small-loops -mvzeroupper)
endif()

# fairshell_sources(TARGET [COLD] FOLDER...) adds every source file in the folders to the target.
#
# Each folder is compiled as one translation unit, since most of a file's time would go into the
# same Eigen templates as its neighbours'. COLD is for code in which a run spends little time. It is
# optimised less, and compiles in about two thirds of the time.
function(fairshell_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 arg COLD "" "")
  foreach(folder IN LISTS arg_UNPARSED_ARGUMENTS)
    get_filename_component(folder ${folder} ABSOLUTE)
    file(GLOB files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${folder}/*.cpp)
    file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${folder})
    set(units ${PROJECT_BINARY_DIR}/units/${name}.cpp)
    set(includes "")
    foreach(file IN LISTS files)
      if(file IN_LIST FAIRSHELL_SEPARATE_FILES)
        list(APPEND units ${PROJECT_SOURCE_DIR}/${file})
      else()
        string(APPEND includes "#include \"${file}\"\n")
      endif()
    endforeach()
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/units/${name}.cpp CONTENT "${includes}")
    target_sources(${target} PRIVATE ${units})
    if(arg_COLD AND CMAKE_BUILD_TYPE MATCHES Rel)
      set_source_files_properties(${units} PROPERTIES COMPILE_OPTIONS "${FAIRSHELL_COLD_OPTIONS}")
    endif()
  endforeach()
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
endfunction()

# fairshell_precompiled(NAME HEADER...) precompiles headers that nearly every file includes, and
# those given, for `target_precompile_headers(TARGET REUSE_FROM NAME)`.
function(fairshell_precompiled name)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/units/nothing.cpp CONTENT "")
  add_library(${name} OBJECT ${PROJECT_BINARY_DIR}/units/nothing.cpp)
  target_link_libraries(${name} PRIVATE Eigen3::Eigen)
  target_precompile_headers(${name} PRIVATE <algorithm> <filesystem> <functional> <map> <memory>
    <mutex> <numeric> <optional> <set> <unordered_map> <Eigen/Geometry> <Eigen/SparseCore> ${ARGN})
endfunction()

# fairshell_library(NAME) makes the installed library fairshell::NAME. The structs in its headers
# grow from one minor version to the next, so that version is part of its soname.
function(fairshell_library name)
  add_library(fairshell_${name} SHARED)
  add_library(fairshell::${name} ALIAS fairshell_${name})
  set_target_properties(fairshell_${name} PROPERTIES EXPORT_NAME ${name} VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_compile_features(fairshell_${name} PUBLIC cxx_std_17)
  target_include_directories(fairshell_${name} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_precompile_headers(fairshell_${name} REUSE_FROM fairshell_headers)
endfunction()
