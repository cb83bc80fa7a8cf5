include(FairshellOcct)
add_executable(hollow_vase hollow_vase.cpp)
target_link_libraries(hollow_vase PRIVATE fairshell::occt ${FAIRSHELL_OCCT_MODELLING})
