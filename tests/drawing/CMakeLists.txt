if(TARGET fairshell_drawing)
  include(FairshellOcct)
  fairshell_test(drawing SOURCES shape_scene_test.cpp
    LIBRARIES fairshell_drawing ${FAIRSHELL_OCCT_MODELLING})
endif()
