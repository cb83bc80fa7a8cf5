find_package(PNG REQUIRED)
fairshell_test(render SOURCES render_test.cpp LIBRARIES fairshell_render PNG::PNG)
