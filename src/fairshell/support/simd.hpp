// One binary for every x86-64: a hot loop is compiled twice, and the loader picks.
#pragma once

/// Put before a function definition. All it calls is inlined, so that no AVX2 code leaks out of it.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define FAIRSHELL_VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define FAIRSHELL_VECTORISED
#endif
