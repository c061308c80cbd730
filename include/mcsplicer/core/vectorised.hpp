#pragma once

#include <cstdint>  // for __GLIBC__

// Marks a function to be compiled once for each instruction set, with all that it calls, and
// chosen at run time. The versions round alike. Sanitizers start after the choice is made.
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__OPTIMIZE__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define MCSPLICER_VECTORISED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define MCSPLICER_VECTORISED
#endif
