/* The loops for all other fields, with a symbol in every four bytes of a vector. See byte_loops.c. */
#include "decoding/loops.h"

typedef uint32_t lane;
typedef u32_vector lanes;
enum { LANES = VECTOR_BYTES / 4 };

INLINE lanes load_lanes(const lane *source) { return load_u32(source); }
INLINE void store_lanes(lane *target, lanes v) { store_u32(target, v); }
INLINE lanes repeat_lane(label x) { return repeat_u32(x); }
INLINE uint64_t equal_lanes(lanes a, lanes b) { return equal_u32(a, b); }
INLINE lanes pick_lanes(const lane *window, lanes indices) { return pick_u32(window, indices); }

INLINE size_t width_of(const struct batch *batch) { return batch->width; }
INLINE lanes load_symbols(const void *source, size_t width) { return load_widened(source, width); }
INLINE void store_symbols(void *target, size_t width, lanes v) { store_narrowed(target, width, v); }

INLINE lanes where_bit(lanes x, int bit) { return (lanes)((i32_vector)(x << (31 - bit)) >> 31); }
INLINE lanes where_top_bit(lanes x) { return where_bit(x, 31); }
INLINE label xor_of_lanes(lanes v) { return xor_of_u32(v); }

#include "fields/binary_lanes.h"

INLINE float_vector as_floats(lanes v) { return __builtin_convertvector((i32_vector)v, float_vector); }

/* The quotient by p is below 3 * 2^20 and suffers five roundings of 2^-24, so it is off by at most one. The
 * remainder is then small, and it does no harm that the integer products wrap around. */
INLINE lanes prime_dot(const GF *f, const lanes a[3], const lanes b[3]) {
    const float_vector estimate = as_floats(a[0]) * as_floats(b[0]) + as_floats(a[1]) * as_floats(b[1]) +
                                  as_floats(a[2]) * as_floats(b[2]);
    const lanes quotient = (lanes) __builtin_convertvector(estimate * (float)f->reciprocal, i32_vector);
    const int32_t p = (int32_t)f->p;
    i32_vector remainder = (i32_vector)(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] - quotient * f->p);
    remainder += (remainder < 0) & p;
    remainder -= (remainder >= p) & p;
    return (lanes)remainder;
}

INLINE lanes dot_picked(const GF *f, const lane *coefficients[3], const lane *window,
                        const lane *indices[3]) {
    if (f->kind == ODD) {
        const uint64_t *multiples[BLOCK];
        lane sums[LANES];
        for (int j = 0; j < BLOCK; j++) multiples[j] = f->spread_exp + f->log[window[j]];
        for (int i = 0; i < LANES; i++) {
            uint64_t sum = 0;
            for (int k = 0; k < 3; k++) sum += multiples[indices[k][i]][coefficients[k][i]];
            sums[i] = gf_gather(f, sum);
        }
        return load_lanes(sums);
    }
    lanes a[3], b[3];
    for (int k = 0; k < 3; k++) {
        a[k] = load_lanes(coefficients[k]);
        b[k] = pick_lanes(window, load_lanes(indices[k]));
    }
    return f->kind == PRIME ? prime_dot(f, a, b) : binary_dot(f, a, b);
}

INLINE void prime_combination(const GF *f, const label message[3], const lane *rows[3], size_t count,
                              lane *out) {
    const lanes factors[3] = {repeat_lane(message[0]), repeat_lane(message[1]), repeat_lane(message[2])};
    for (size_t i = 0; i < count; i += LANES) {
        const lanes entries[3] = {load_lanes(rows[0] + i), load_lanes(rows[1] + i), load_lanes(rows[2] + i)};
        store_lanes(out + i, prime_dot(f, factors, entries));
    }
}

/* A product with a constant is linear: a sum of look-ups, one for each three bits of the other factor. */
INLINE void binary_combination(const GF *f, const label message[3], const lane *rows[3], size_t count,
                               lane *out) {
    enum { MAX_CHUNKS = 7 };
    const int chunks = (f->degree + 2) / 3;
    lane tables[MAX_CHUNKS + 1][3][8]; /* with room for a load of 16 entries from the last */
    for (int r = 0; r < 3; r++) {
        const label *multiples = f->exp + f->log[message[r]];
        for (int chunk = 0; chunk < chunks; chunk++) {
            lane *table = tables[chunk][r];
            table[0] = 0;
            for (int k = 0; k < 3; k++) {
                const label image = multiples[f->log[(1u << (3 * chunk + k)) & (f->q - 1)]];
                for (int j = 0; j < 1 << k; j++) table[(1 << k) + j] = table[j] ^ image;
            }
        }
    }
    for (size_t i = 0; i < count; i += LANES) {
        lanes entries[3] = {load_lanes(rows[0] + i), load_lanes(rows[1] + i), load_lanes(rows[2] + i)};
        lanes sum = {0};
        for (int chunk = 0; chunk < chunks; chunk++)
            for (int r = 0; r < 3; r++) {
                sum ^= pick_lanes(tables[chunk][r], entries[r] & 7);
                entries[r] >>= 3;
            }
        store_lanes(out + i, sum);
    }
}

/* Each symbol needs look-ups of its own. A constant `chunk_count` lets the compiler unroll the last ones. */
INLINE void odd_combination(const GF *f, const label message[3], const lane *rows[3], size_t count, lane *out,
                            int chunk_count) {
    const uint64_t *multiples[3];
    for (int r = 0; r < 3; r++) multiples[r] = f->spread_exp + f->log[message[r]];
    for (size_t i = 0; i < count; i++) {
        const uint64_t sum = multiples[0][rows[0][i]] + multiples[1][rows[1][i]] + multiples[2][rows[2][i]];
        out[i] = gf_gather_chunks(f, sum, chunk_count);
    }
}

static __attribute__((noinline)) void combine_rows(const struct code *code, const label message[3],
                                                   size_t start, size_t count, lane *out) {
    const GF copy = code->field, *f = &copy; /* a copy cannot overlap `out`, so it stays in registers */
    const lane *rows[3];
    for (int r = 0; r < 3; r++) rows[r] = (const lane *)code->rows[r] + start;
    if (f->kind == PRIME)
        prime_combination(f, message, rows, count, out);
    else if (f->kind == BINARY)
        binary_combination(f, message, rows, count, out);
    else if (f->chunk_count == 1)
        odd_combination(f, message, rows, count, out, 1);
    else if (f->chunk_count == 2)
        odd_combination(f, message, rows, count, out, 2);
    else
        odd_combination(f, message, rows, count, out, f->chunk_count);
}

/* Up to 2^24 products of 40 bits fit in the sums. */
INLINE void prime_syndrome(const struct code *code, const lane *word, label syndrome[3]) {
    u64_vector sums[3] = {{0}, {0}, {0}};
    for (size_t i = 0; i < code->length; i += LANES)
        for (int r = 0; r < 3; r++)
            sums[r] +=
                sums_of_two_products(load_lanes(word + i), load_lanes((const lane *)code->rows[r] + i));
    for (int r = 0; r < 3; r++) {
        uint64_t total = 0;
        for (int i = 0; i < LANES / 2; i++) total += sums[r][i];
        syndrome[r] = (label)(total % code->field.p);
    }
}

/* The sums stay spread. Adding `excess` carries into the top bit of just those digits that have reached p. */
INLINE void odd_syndrome(const struct code *code, const lane *word, label syndrome[3]) {
    const GF *f = &code->field;
    const int top = f->digit_bits - 1;
    uint64_t ones = 0, sums[3] = {0, 0, 0};
    for (int j = 0; j < f->degree; j++) ones |= (uint64_t)1 << j * f->digit_bits;
    const uint64_t excess = ones * ((1u << top) - f->p);
    for (size_t i = 0; i < code->length; i++) {
        const uint64_t *multiples = f->spread_exp + f->log[word[i]];
        for (int r = 0; r < 3; r++) {
            sums[r] += multiples[((const lane *)code->rows[r])[i]];
            sums[r] -= ((sums[r] + excess) >> top & ones) * f->p;
        }
    }
    for (int r = 0; r < 3; r++) syndrome[r] = gf_gather(f, sums[r]);
}

INLINE void syndrome_of(const struct code *code, const lane *word, label syndrome[3]) {
    if (code->field.kind == PRIME)
        prime_syndrome(code, word, syndrome);
    else if (code->field.kind == BINARY)
        binary_syndrome(code, word, syndrome);
    else
        odd_syndrome(code, word, syndrome);
}

static void add_multiple(const GF *field, void *target, label c, const void *source, size_t count) {
    const GF copy = *field, *f = &copy;
    const lane *x = source;
    lane *y = target;
    size_t i = 0;
    if (f->kind == PRIME) {
        const lanes coefficients[3] = {repeat_lane(1), repeat_lane(c), {0}};
        for (; i + LANES <= count; i += LANES) {
            const lanes terms[3] = {load_lanes(y + i), load_lanes(x + i), {0}};
            store_lanes(y + i, prime_dot(f, coefficients, terms));
        }
    }
    for (; i < count; i++) y[i] = gf_add_product(f, y[i], c, x[i]);
}

#include "decoding/words.h"

#include "decoding/dual.h"
#include "decoding/encoding.h"
#include "decoding/unique.h"

const struct loops VERSION(wide_loops) = {add_multiple, encode, decode, append_checks, decode_dual};
