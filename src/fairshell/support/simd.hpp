// One binary for every x86-64: a hot loop is compiled twice, and the loader picks.
#pragma once

/// Put before a function definition. All it calls is inlined, since the two builds pass vectors
/// differently. So where nothing is inlined, as at -O0, there is only the plain build.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__NO_INLINE__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define FAIRSHELL_VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define FAIRSHELL_VECTORISED
#endif
