/* The instruction sets, and the choice among them at run time.
 *
 * A file of loops is written once, on the operations of vector.h, and setup.py compiles it once for
 * each set. Everything in it is static, except what it names VERSION(name). Its header says
 *
 *     typedef float total_function(const float *x, size_t n);
 *     DECLARE_VERSIONS(total_function, total);
 *
 * and VERSION_FOR(total, set) is then a pointer to the version for that set.
 */
#ifndef HERMCODE_SETS_H
#define HERMCODE_SETS_H

/* From the slowest to the fastest. AVX512 stands for its parts F, BW, DQ, VL and VBMI, with GFNI. */
#define PORTABLE 0
#define NEON 1
#define AVX2 2
#define AVX512 3

#if defined(__x86_64__)

#define DECLARE_VERSIONS(type, name) extern type name##_portable, name##_avx2, name##_avx512
#define VERSION_FOR(name, set) \
    ((set) == AVX512 ? &name##_avx512 : (set) == AVX2 ? &name##_avx2 : &name##_portable)

static inline int has_instruction_set(int set) {
    const int avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                     __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                     __builtin_cpu_supports("popcnt");
    const int avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                       __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
                       __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("gfni");
    return set == PORTABLE || (set == AVX2 && avx2) || (set == AVX512 && avx2 && avx512);
}

#elif defined(__aarch64__) && defined(__AARCH64EL__)

#define DECLARE_VERSIONS(type, name) extern type name##_portable, name##_neon
#define VERSION_FOR(name, set) ((set) == NEON ? &name##_neon : &name##_portable)

static inline int has_instruction_set(int set) { return set == PORTABLE || set == NEON; }

#else

#define DECLARE_VERSIONS(type, name) extern type name##_portable
#define VERSION_FOR(name, set) (&name##_portable)

static inline int has_instruction_set(int set) { return set == PORTABLE; }

#endif
#endif
