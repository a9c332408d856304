/* Vectors as wide as the registers of INSTRUCTION_SET.
 *
 * They are the vector extensions of GCC and clang: the operators of C act on each lane, a scalar operand
 * stands for a constant vector, v[i] is a lane, a cast keeps the bits, and a comparison gives a mask, with
 * all ones in the lanes where it holds. Only what the operators cannot say is written for each set.
 */
#ifndef HERMCODE_VECTOR_H
#define HERMCODE_VECTOR_H

#if INSTRUCTION_SET == AVX512
#define VECTOR_BYTES 64
#elif INSTRUCTION_SET == AVX2
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

#define INLINE static inline __attribute__((always_inline))

typedef uint8_t u8_vector __attribute__((vector_size(VECTOR_BYTES)));
typedef int8_t i8_vector __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t u16_vector __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t u32_vector __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t i32_vector __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t u64_vector __attribute__((vector_size(VECTOR_BYTES)));
typedef float float_vector __attribute__((vector_size(VECTOR_BYTES)));

/* Memory needs no alignment. */

INLINE u8_vector load_bytes(const void *source) {
    u8_vector v;
    memcpy(&v, source, sizeof v);
    return v;
}

INLINE void store_bytes(void *target, u8_vector v) { memcpy(target, &v, sizeof v); }
INLINE u32_vector load_u32(const uint32_t *source) { return (u32_vector)load_bytes(source); }
INLINE void store_u32(uint32_t *target, u32_vector v) { store_bytes(target, (u8_vector)v); }

INLINE u8_vector repeat_byte(uint8_t x) { return (u8_vector){0} + x; }
INLINE u32_vector repeat_u32(uint32_t x) { return (u32_vector){0} + x; }

/* Comparisons as an integer: bit i tells of lane i. */

INLINE uint64_t equal_bytes(u8_vector a, u8_vector b) {
#if INSTRUCTION_SET == AVX512
    return _mm512_cmpeq_epi8_mask((__m512i)a, (__m512i)b);
#elif INSTRUCTION_SET == AVX2
    return (uint32_t)_mm256_movemask_epi8((__m256i)(a == b));
#else
    const u8_vector weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const u64_vector halves = (u64_vector)((u8_vector)(a == b) & weights);
    /* The top byte of a product with this is the sum of the bytes. */
    const uint64_t ones = 0x0101010101010101;
    return (halves[0] * ones >> 56) | (halves[1] * ones >> 56) << 8;
#endif
}

INLINE uint64_t equal_u32(u32_vector a, u32_vector b) {
#if INSTRUCTION_SET == AVX512
    return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b);
#elif INSTRUCTION_SET == AVX2
    return (uint32_t)_mm256_movemask_ps((__m256)(a == b));
#else
    const u32_vector bits = (u32_vector)(a == b) & (u32_vector){1, 2, 4, 8};
    return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

INLINE uint64_t u32_below(u32_vector a, u32_vector b) {
#if INSTRUCTION_SET == AVX512
    return _mm512_cmplt_epu32_mask((__m512i)a, (__m512i)b);
#else
    return equal_u32((u32_vector)(a < b), repeat_u32(UINT32_MAX));
#endif
}

/* The lesser of each two lanes. */
INLINE u32_vector min_u32(u32_vector a, u32_vector b) {
#if INSTRUCTION_SET == AVX512
    return (u32_vector)_mm512_min_epu32((__m512i)a, (__m512i)b);
#elif INSTRUCTION_SET == AVX2
    return (u32_vector)_mm256_min_epu32((__m256i)a, (__m256i)b);
#else
    const u32_vector first = (u32_vector)(a < b);
    return (a & first) | (b & ~first);
#endif
}

/* The absolute value of each lane, read as signed. */
INLINE u32_vector absolute(u32_vector v) {
#if INSTRUCTION_SET == AVX512
    return (u32_vector)_mm512_abs_epi32((__m512i)v);
#elif INSTRUCTION_SET == AVX2
    return (u32_vector)_mm256_abs_epi32((__m256i)v);
#else
    const u32_vector negative = (u32_vector)((i32_vector)v < 0);
    return (v ^ negative) - negative;
#endif
}

INLINE u16_vector min_u16(u16_vector a, u16_vector b) {
#if INSTRUCTION_SET == AVX512
    return (u16_vector)_mm512_min_epu16((__m512i)a, (__m512i)b);
#elif INSTRUCTION_SET == AVX2
    return (u16_vector)_mm256_min_epu16((__m256i)a, (__m256i)b);
#else
    const u16_vector first = (u16_vector)(a < b);
    return (a & first) | (b & ~first);
#endif
}

INLINE u32_vector lane_numbers(void) {
    static const uint32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load_u32(numbers);
}

INLINE u16_vector short_lane_numbers(void) {
    static const uint16_t numbers[32] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                         16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return (u16_vector)load_bytes(numbers);
}

/* Negate lane i if bit 16 + first + i of the signs is set. Bit 0 must be set, since AVX2 multiplies by the
 * sign of a shifted copy, which must not be zero. */
INLINE u32_vector negate_some_u32(u32_vector v, uint32_t signs, uint32_t first) {
#if INSTRUCTION_SET == AVX512
    const __mmask16 negated = (__mmask16)(signs >> (16 + first));
    return (u32_vector)_mm512_mask_sub_epi32((__m512i)v, negated, _mm512_setzero_si512(), (__m512i)v);
#elif INSTRUCTION_SET == AVX2
    const u32_vector shifted = repeat_u32(signs) << (15 - first - lane_numbers());
    return (u32_vector)_mm256_sign_epi32((__m256i)v, (__m256i)shifted);
#else
    const u32_vector bits = (u32_vector){1, 2, 4, 8} << (16 + first);
    const u32_vector mask = (u32_vector)((bits & signs) == bits);
    return (v ^ mask) - mask;
#endif
}

/* Of the lanes of a and then b, every second one, from the constant first, which is 0 or 1. AVX2 does that
 * for each half of a vector by itself. */
enum { ALTERNATING_LANES = INSTRUCTION_SET == AVX512 ? 16 : 4 };

INLINE u32_vector alternate_u32(u32_vector a, u32_vector b, int first) {
#if INSTRUCTION_SET == AVX512
    const u32_vector evens = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    return (u32_vector)_mm512_permutex2var_epi32((__m512i)a, (__m512i)(evens + (uint32_t)first), (__m512i)b);
#elif INSTRUCTION_SET == AVX2
    return (u32_vector)(first ? _mm256_shuffle_ps((__m256)a, (__m256)b, 0xDD)
                              : _mm256_shuffle_ps((__m256)a, (__m256)b, 0x88));
#else
    return (u32_vector){a[first], a[first + 2], b[first], b[first + 2]};
#endif
}

/* Lane i of the result is lane indices[i] of v. */
INLINE u32_vector permute_u32(u32_vector v, u32_vector indices) {
#if INSTRUCTION_SET == AVX512
    return (u32_vector)_mm512_permutexvar_epi32((__m512i)indices, (__m512i)v);
#elif INSTRUCTION_SET == AVX2
    return (u32_vector)_mm256_permutevar8x32_epi32((__m256i)v, (__m256i)indices);
#else
    return (u32_vector){v[indices[0]], v[indices[1]], v[indices[2]], v[indices[3]]};
#endif
}

/* Lane i of the result is lane i ^ distance of v, for a constant power of two. */
INLINE u32_vector exchange_u32(u32_vector v, uint32_t distance) {
#if INSTRUCTION_SET == AVX2
    if (distance == 1) return (u32_vector)_mm256_shuffle_epi32((__m256i)v, 0xB1);
    if (distance == 2) return (u32_vector)_mm256_shuffle_epi32((__m256i)v, 0x4E);
    return (u32_vector)_mm256_permute2x128_si256((__m256i)v, (__m256i)v, 1);
#else
    return permute_u32(v, lane_numbers() ^ distance);
#endif
}

/* Lane i of the result is window[indices[i]]. The window has VECTOR_BYTES readable bytes, and an index
 * is below 16, or with AVX-512 below 64. */
INLINE u8_vector pick_bytes(const uint8_t *window, u8_vector indices) {
#if INSTRUCTION_SET == AVX512
    return (u8_vector)_mm512_permutexvar_epi8((__m512i)indices, (__m512i)load_bytes(window));
#elif INSTRUCTION_SET == AVX2
    const __m256i twice = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)window));
    return (u8_vector)_mm256_shuffle_epi8(twice, (__m256i)indices);
#elif INSTRUCTION_SET == NEON
    return (u8_vector)vqtbl1q_u8(vld1q_u8(window), (uint8x16_t)indices);
#else
    uint8_t places[VECTOR_BYTES], picked[VECTOR_BYTES];
    store_bytes(places, indices);
    for (int i = 0; i < VECTOR_BYTES; i++) picked[i] = window[places[i]];
    return load_bytes(picked);
#endif
}

/* The same for lanes of four bytes, with indices below 8. */
INLINE u32_vector pick_u32(const uint32_t *window, u32_vector indices) {
#if VECTOR_BYTES >= 32
    return permute_u32(load_u32(window), indices);
#elif INSTRUCTION_SET == NEON
    const uint8x16x2_t table = {{(uint8x16_t)load_u32(window), (uint8x16_t)load_u32(window + 4)}};
    return (u32_vector)vqtbl2q_u8(table, (uint8x16_t)(indices * 0x04040404 + 0x03020100));
#else
    return (u32_vector){window[indices[0]], window[indices[1]], window[indices[2]], window[indices[3]]};
#endif
}

/* A linear map of bytes, held in registers. */
#if INSTRUCTION_SET == AVX512
typedef __m512i loaded_map;

INLINE loaded_map load_map(const struct byte_map *map) {
    __m512i matrix = _mm512_set1_epi64((long long)map->matrix);
    __asm__("" : "+v"(matrix)); /* clang 14 encodes a wrong offset if it may leave the matrix in memory */
    return matrix;
}

INLINE u8_vector apply_map(const loaded_map *map, u8_vector x) {
    return (u8_vector)_mm512_gf2p8affine_epi64_epi8((__m512i)x, *map, 0);
}
#elif INSTRUCTION_SET == PORTABLE
typedef struct {
    u8_vector images[8];
} loaded_map;

INLINE loaded_map load_map(const struct byte_map *map) {
    loaded_map loaded;
    for (int j = 0; j < 8; j++) loaded.images[j] = repeat_byte(map_byte(map, (uint8_t)(1 << j)));
    return loaded;
}

INLINE u8_vector apply_map(const loaded_map *map, u8_vector x) {
    u8_vector image = {0};
    for (int j = 7; j >= 0; j--, x += x) image ^= (u8_vector)((i8_vector)x < 0) & map->images[j];
    return image;
}
#else
typedef struct byte_map loaded_map;

INLINE loaded_map load_map(const struct byte_map *map) { return *map; }

INLINE u8_vector apply_map(const loaded_map *map, u8_vector x) {
    return pick_bytes(map->low, x & 15) ^ pick_bytes(map->high, x >> 4);
}
#endif

INLINE u8_vector map_bytes(const struct byte_map *map, u8_vector x) {
    const loaded_map loaded = load_map(map);
    return apply_map(&loaded, x);
}

/* Transposing, on the sets where a product with a constant is a look-up and any other takes eight steps. */
#if INSTRUCTION_SET == AVX2 || INSTRUCTION_SET == NEON
#define HAS_TRANSPOSE

/* Byte i of out[k] is byte k of row i, for VECTOR_BYTES rows that are `stride` apart. */
INLINE void load_transposed(const uint8_t *rows, size_t stride, u8_vector out[16]) {
    PRAGMA(GCC unroll 16) for (int k = 0; k < 16; k++) {
#if INSTRUCTION_SET == AVX2
        const __m128i low = _mm_loadu_si128((const __m128i *)(rows + k * stride));
        const __m128i high = _mm_loadu_si128((const __m128i *)(rows + (k + 16) * stride));
        out[k] = (u8_vector)_mm256_inserti128_si256(_mm256_castsi128_si256(low), high, 1);
#else
        out[k] = load_bytes(rows + k * stride);
#endif
    }
    /* Each round is a perfect shuffle, which rotates the eight bits of a byte's place by one. */
    PRAGMA(GCC unroll 4) for (int round = 0; round < 4; round++) {
        u8_vector next[16];
        PRAGMA(GCC unroll 8) for (int k = 0; k < 8; k++) {
#if INSTRUCTION_SET == AVX2
            next[2 * k] = (u8_vector)_mm256_unpacklo_epi8((__m256i)out[k], (__m256i)out[k + 8]);
            next[2 * k + 1] = (u8_vector)_mm256_unpackhi_epi8((__m256i)out[k], (__m256i)out[k + 8]);
#else
            next[2 * k] = (u8_vector)vzip1q_u8((uint8x16_t)out[k], (uint8x16_t)out[k + 8]);
            next[2 * k + 1] = (u8_vector)vzip2q_u8((uint8x16_t)out[k], (uint8x16_t)out[k + 8]);
#endif
        }
        PRAGMA(GCC unroll 16) for (int k = 0; k < 16; k++) out[k] = next[k];
    }
}
#endif

/* Products in the field of AES, on the one set that has them. */
#if INSTRUCTION_SET == AVX512
#define HAS_AES_PRODUCTS
INLINE u8_vector aes_products(u8_vector a, u8_vector b) {
    return (u8_vector)_mm512_gf2p8mul_epi8((__m512i)a, (__m512i)b);
}
#endif

/* The exclusive or of the lanes of four bytes. */
INLINE uint32_t xor_of_u32(u32_vector v) {
    for (uint32_t distance = VECTOR_BYTES / 8; distance; distance /= 2) v ^= exchange_u32(v, distance);
    return v[0];
}

/* The least of the lanes. */
INLINE uint32_t least_u32(u32_vector v) {
    for (uint32_t distance = VECTOR_BYTES / 8; distance; distance /= 2) v = min_u32(v, exchange_u32(v, distance));
    return v[0];
}

INLINE uint32_t least_u16(u16_vector v) {
    return least_u32(min_u32((u32_vector)v >> 16, (u32_vector)v & UINT16_MAX));
}

/* Multiply lane by lane without overflow, and add neighbors. */
INLINE u64_vector sums_of_two_products(u32_vector a, u32_vector b) {
    const u64_vector x = (u64_vector)a, y = (u64_vector)b;
#if INSTRUCTION_SET == AVX512
    return (u64_vector)_mm512_mul_epu32((__m512i)x, (__m512i)y) +
           (u64_vector)_mm512_mul_epu32((__m512i)(x >> 32), (__m512i)(y >> 32));
#elif INSTRUCTION_SET == AVX2
    return (u64_vector)_mm256_mul_epu32((__m256i)x, (__m256i)y) +
           (u64_vector)_mm256_mul_epu32((__m256i)(x >> 32), (__m256i)(y >> 32));
#else
    return (x & UINT32_MAX) * (y & UINT32_MAX) + (x >> 32) * (y >> 32);
#endif
}

/* Lanes of four bytes, from and to integers of width 1, 2 or 4 in memory. */

typedef uint8_t quarter_vector __attribute__((vector_size(VECTOR_BYTES / 4)));
typedef uint16_t half_vector __attribute__((vector_size(VECTOR_BYTES / 2)));

INLINE u32_vector load_widened(const void *source, size_t width) {
    if (width == 4) return (u32_vector)load_bytes(source);
#if INSTRUCTION_SET == AVX512
    if (width == 2) return (u32_vector)_mm512_cvtepu16_epi32(_mm256_loadu_si256((const __m256i *)source));
    return (u32_vector)_mm512_cvtepu8_epi32(_mm_loadu_si128((const __m128i *)source));
#elif INSTRUCTION_SET == AVX2
    if (width == 2) return (u32_vector)_mm256_cvtepu16_epi32(_mm_loadu_si128((const __m128i *)source));
    return (u32_vector)_mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)source));
#else
    if (width == 2) {
        half_vector halves;
        memcpy(&halves, source, sizeof halves);
        return __builtin_convertvector(halves, u32_vector);
    }
    const uint8_t *bytes = source;
    return (u32_vector){bytes[0], bytes[1], bytes[2], bytes[3]};
#endif
}

INLINE void store_narrowed(void *target, size_t width, u32_vector v) {
    const half_vector halves = __builtin_convertvector(v, half_vector);
    const quarter_vector quarters = __builtin_convertvector(halves, quarter_vector);
    if (width == 4)
        memcpy(target, &v, sizeof v);
    else if (width == 2)
        memcpy(target, &halves, sizeof halves);
    else
        memcpy(target, &quarters, sizeof quarters);
}

#endif
