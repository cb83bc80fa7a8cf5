fairshell_sources(fairshell_core conjugate_gradients.cpp parallel.cpp sparse.cpp text.cpp)
