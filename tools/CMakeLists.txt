# Programs that write source files of the library. Nothing else links the linear-programming solver.
find_package(PkgConfig REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET GLOBAL clp)

add_library(fairshell_rule_derivation STATIC linear_program.cpp rule_derivation.cpp)
target_include_directories(fairshell_rule_derivation PUBLIC .)
target_precompile_headers(fairshell_rule_derivation REUSE_FROM fairshell_headers)
target_link_libraries(fairshell_rule_derivation PRIVATE fairshell::core PkgConfig::Clp)

add_executable(derive_rules derive_rules.cpp)
target_precompile_headers(derive_rules REUSE_FROM fairshell_headers)
target_link_libraries(derive_rules PRIVATE fairshell_rule_derivation)
