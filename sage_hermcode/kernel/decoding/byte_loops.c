/* The loops for the binary fields up to order 256, with a symbol in each byte of a vector.
 *
 * This file and wide_loops.c define the same few operations on `lanes`. The algorithms, which each of them
 * includes at its end, are written once on those.
 */
#define ONLY_BINARY_FIELDS
#include "decoding/loops.h"

typedef uint8_t lane;
typedef u8_vector lanes;
enum { LANES = VECTOR_BYTES };

INLINE lanes load_lanes(const lane *source) { return load_bytes(source); }
INLINE void store_lanes(lane *target, lanes v) { store_bytes(target, v); }
INLINE lanes repeat_lane(label x) { return repeat_byte((uint8_t)x); }
INLINE uint64_t equal_lanes(lanes a, lanes b) { return equal_bytes(a, b); }
INLINE lanes pick_lanes(const lane *window, lanes indices) { return pick_bytes(window, indices); }

/* The width of a symbol in a batch. */
INLINE size_t width_of(const struct batch *batch) { return 1; }
INLINE lanes load_symbols(const void *source, size_t width) { return load_bytes(source); }
INLINE void store_symbols(void *target, size_t width, lanes v) { store_bytes(target, v); }

/* All ones in the lanes that have the given bit. */
INLINE lanes where_bit(lanes x, int bit) {
    const lane mask = (lane)(1u << bit);
    return (lanes)((x & mask) == mask);
}

INLINE lanes where_top_bit(lanes x) { return (lanes)((i8_vector)x < 0); }

INLINE label xor_of_lanes(lanes v) {
    uint32_t sum = xor_of_u32((u32_vector)v);
    sum ^= sum >> 16;
    return (sum ^ sum >> 8) & 255;
}

#include "fields/binary_lanes.h"

/* In each lane, the dot product of three coefficients with three symbols that are picked from a window. */
INLINE lanes dot_picked(const GF *f, const lane *coefficients[3], const lane *window,
                        const lane *indices[3]) {
    lanes a[3], b[3];
    for (int k = 0; k < 3; k++) {
        a[k] = load_lanes(coefficients[k]);
        b[k] = pick_lanes(window, load_lanes(indices[k]));
    }
#ifdef HAS_AES_PRODUCTS
    if (f->to_aes) {
        lanes sum = {0};
        for (int k = 0; k < 3; k++)
            sum ^= aes_products(map_bytes(f->to_aes, a[k]), map_bytes(f->to_aes, b[k]));
        return map_bytes(f->from_aes, sum);
    }
#endif
    return binary_dot(f, a, b);
}

/* Write `count` symbols of a message's codeword, from position `start` on. Whole vectors may be written. */
INLINE void combine_rows(const struct code *code, const label message[3], size_t start, size_t count,
                         lane *out) {
    loaded_map times[3];
    const lane *rows[3];
    for (int r = 0; r < 3; r++) {
        times[r] = load_map(&code->field.times[message[r]]);
        rows[r] = (const lane *)code->rows[r] + start;
    }
    for (size_t i = 0; i < count; i += LANES) {
        lanes sum = {0};
        for (int r = 0; r < 3; r++) sum ^= apply_map(&times[r], load_lanes(rows[r] + i));
        store_lanes(out + i, sum);
    }
}

/* The matrix times a word that is padded with zeros. */
INLINE void syndrome_of(const struct code *code, const lane *word, label syndrome[3]) {
#ifdef HAS_AES_PRODUCTS
    const GF *f = &code->field;
    if (f->to_aes) {
        lanes sums[3] = {{0}, {0}, {0}};
        for (size_t i = 0; i < code->length; i += LANES) {
            const lanes symbols = map_bytes(f->to_aes, load_lanes(word + i));
            for (int r = 0; r < 3; r++) sums[r] ^= aes_products(symbols, load_lanes(code->aes_rows[r] + i));
        }
        for (int r = 0; r < 3; r++) syndrome[r] = xor_of_lanes(map_bytes(f->from_aes, sums[r]));
        return;
    }
#endif
    binary_syndrome(code, word, syndrome);
}

static void add_multiple(const GF *f, void *target, label c, const void *source, size_t count) {
    const loaded_map times_c = load_map(&f->times[c]);
    const lane *x = source;
    lane *y = target;
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store_lanes(y + i, load_lanes(y + i) ^ apply_map(&times_c, load_lanes(x + i)));
    for (; i < count; i++) y[i] ^= map_byte(&f->times[c], x[i]);
}

#include "decoding/words.h"

#include "decoding/dual.h"
#include "decoding/encoding.h"
#include "decoding/unique.h"

const struct loops VERSION(byte_loops) = {add_multiple, encode, decode, append_checks, decode_dual};
