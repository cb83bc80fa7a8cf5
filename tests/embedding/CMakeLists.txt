fairshell_test(embedding SOURCES make_shape_test.cpp surface_test.cpp LIBRARIES fairshell::occt)
