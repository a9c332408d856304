/* Compile the file LOOPS for INSTRUCTION_SET, or compile nothing if that set is another processor's.
 *
 * Pragmas stand in for compiler flags, so that one command line serves every file and every processor.
 */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "fields/byte_map.h"
#include "fields/sets.h"

#if INSTRUCTION_SET == PORTABLE
#define VERSION(name) name##_portable
#elif INSTRUCTION_SET == NEON && defined(__aarch64__) && defined(__AARCH64EL__)
#define VERSION(name) name##_neon
#include <arm_neon.h>
#elif INSTRUCTION_SET == AVX2 && defined(__x86_64__)
#define VERSION(name) name##_avx2
#define FEATURES "avx2,fma,bmi,bmi2,popcnt"
#include <immintrin.h>
#elif INSTRUCTION_SET == AVX512 && defined(__x86_64__)
#define VERSION(name) name##_avx512
#define FEATURES "avx2,fma,bmi,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,gfni"
#include <immintrin.h>
#endif

#define PRAGMA_TEXT(text) _Pragma(#text)
#define PRAGMA(text) PRAGMA_TEXT(text)

#if defined(FEATURES) && defined(__clang__)
PRAGMA(clang attribute push(__attribute__((target(FEATURES))), apply_to = function))
#elif defined(FEATURES)
PRAGMA(GCC target(FEATURES))
#endif

#ifdef VERSION
#include "fields/vector.h"
#include LOOPS
#endif

#if defined(FEATURES) && defined(__clang__)
#pragma clang attribute pop
#endif
