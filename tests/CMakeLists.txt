find_package(GTest REQUIRED)
include(GoogleTest)

# fairshell_test(NAME SOURCES ... [LIBRARIES ...]) makes the GoogleTest program NAME_test.
function(fairshell_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name}_test ${arg_SOURCES})
  target_link_libraries(${name}_test PRIVATE
    fairshell_test_support GTest::gmock GTest::gtest_main ${arg_LIBRARIES})
  # Tests spend their time in the libraries, and compile twice as fast at this level.
  target_compile_options(${name}_test PRIVATE -O1)
  gtest_discover_tests(${name}_test TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
endfunction()

fairshell_add_folders()
