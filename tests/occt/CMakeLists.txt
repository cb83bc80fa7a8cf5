include(FairshellOcct)

add_library(fairshell_shape_checks STATIC shape_checks.cpp)
target_link_libraries(fairshell_shape_checks PUBLIC fairshell_test_support fairshell::occt)

fairshell_test(occt
  SOURCES corpus_test.cpp exchange_test.cpp inspection_test.cpp random_cages_test.cpp shell_test.cpp
  LIBRARIES fairshell_shape_checks ${FAIRSHELL_OCCT_PRIVATE} ${FAIRSHELL_OCCT_MODELLING})
fairshell_test(survey
  SOURCES survey_operations.cpp survey_test.cpp
  LIBRARIES fairshell_shape_checks ${FAIRSHELL_OCCT_MODELLING})
