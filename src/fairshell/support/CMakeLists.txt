fairshell_sources(fairshell_core cholesky.cpp conjugate_gradients.cpp parallel.cpp sparse.cpp text.cpp)
