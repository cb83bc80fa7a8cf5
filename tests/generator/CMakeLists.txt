add_test(NAME generator.WritesTheSampleFiles COMMAND ${CMAKE_COMMAND}
  -DGENERATOR=$<TARGET_FILE:make_samples> -DSAMPLES=${PROJECT_SOURCE_DIR}/samples
  -P ${CMAKE_CURRENT_SOURCE_DIR}/compare.cmake)
