/* Arithmetic on single elements of a field of order up to 2^20. An element is stored as its label. */
#ifndef HERMCODE_FIELD_H
#define HERMCODE_FIELD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "fields/byte_map.h"
#include "fields/sets.h"

typedef uint32_t label;

enum field_kind { PRIME, BINARY, ODD };

#ifdef ONLY_BINARY_FIELDS
#define KIND_OF(f) BINARY
#else
#define KIND_OF(f) ((f)->kind)
#endif

typedef struct {
    enum field_kind kind;
    int degree, instruction_set;
    label p, q;
    double reciprocal; /* 1/p */
    label *log;        /* log[0] = 2(q - 1) points into the zeros of exp, so a product needs no test */
    label *exp;        /* two periods, then zeros */
    label *inv;        /* inv[0] = 0 */

    /* Binary fields. */
    label modulus;           /* its coefficients, as bits */
    struct byte_map *times;  /* multiplication by each element, up to order 256; else NULL */
    struct byte_map *to_aes; /* an embedding in the field that GFNI multiplies in, if we use it; else NULL */
    struct byte_map *from_aes;

    /* Odd extension fields. An element is "spread" when each of its digits has digit_bits bits to itself.
     * That is room for a sum of three, so that adding elements is adding integers. */
    uint64_t *spread_exp;
    int digit_bits;
    int chunk_bits, chunk_count; /* a chunk is a few digits, which one look-up reduces modulo p */
    label chunk_base;            /* p to the power of the digits in a chunk */
    uint16_t *chunk_labels;
} GF;

/* Exact for 0 <= x < 2^50: the half keeps the rounded quotient away from every integer. */
static inline label gf_residue(const GF *f, int64_t x) {
    const int64_t quotient = (int64_t)(((double)x + 0.5) * f->reciprocal);
    return (label)(x - quotient * f->p);
}

static inline uint64_t gf_spread(const GF *f, label a) { return f->spread_exp[f->log[a]]; }

static inline uint64_t gf_spread_product(const GF *f, label a, label b) {
    return f->spread_exp[f->log[a] + f->log[b]];
}

static inline label gf_gather_chunks(const GF *f, uint64_t sum, int chunk_count) {
    const uint64_t mask = ((uint64_t)1 << f->chunk_bits) - 1;
    label result = 0, weight = 1;
    for (int chunk = 1; chunk < chunk_count; chunk++) {
        result += weight * f->chunk_labels[sum & mask];
        weight *= f->chunk_base;
        sum >>= f->chunk_bits;
    }
    return result + weight * f->chunk_labels[sum];
}

/* The label of a sum of up to three spread elements. */
static inline label gf_gather(const GF *f, uint64_t sum) {
    return f->chunk_count == 1 ? f->chunk_labels[sum] : gf_gather_chunks(f, sum, f->chunk_count);
}

static inline label gf_mul(const GF *f, label a, label b) {
    if (KIND_OF(f) == PRIME) return gf_residue(f, (int64_t)a * b);
    return f->exp[f->log[a] + f->log[b]];
}

/* Division by zero gives zero. */
static inline label gf_div(const GF *f, label a, label b) { return gf_mul(f, a, f->inv[b]); }

static inline label gf_add(const GF *f, label a, label b) {
    if (KIND_OF(f) == BINARY) return a ^ b;
    if (KIND_OF(f) == PRIME) return a + b - (a + b >= f->p ? f->p : 0);
    return gf_gather(f, gf_spread(f, a) + gf_spread(f, b));
}

static inline label gf_neg(const GF *f, label a) {
    if (KIND_OF(f) == BINARY) return a;
    if (KIND_OF(f) == PRIME) return a ? f->p - a : 0;
    return f->exp[f->log[a] + (f->q - 1) / 2];
}

static inline label gf_sub(const GF *f, label a, label b) { return gf_add(f, a, gf_neg(f, b)); }

/* y + ab */
static inline label gf_add_product(const GF *f, label y, label a, label b) {
    if (KIND_OF(f) == BINARY) return y ^ gf_mul(f, a, b);
    if (KIND_OF(f) == PRIME) return gf_residue(f, y + (int64_t)a * b);
    return gf_gather(f, gf_spread(f, y) + gf_spread_product(f, a, b));
}

/* ab - cd */
static inline label gf_minor(const GF *f, label a, label b, label c, label d) {
    if (KIND_OF(f) == BINARY) return gf_mul(f, a, b) ^ gf_mul(f, c, d);
    if (KIND_OF(f) == PRIME) return gf_residue(f, (int64_t)a * b + (int64_t)(f->p - c) * d);
    return gf_gather(f, gf_spread_product(f, a, b) + gf_spread_product(f, gf_neg(f, c), d));
}

/* The dot product of two triples. */
static inline label gf_dot(const GF *f, const label *a, const label *b) {
    if (KIND_OF(f) == BINARY) return gf_mul(f, a[0], b[0]) ^ gf_mul(f, a[1], b[1]) ^ gf_mul(f, a[2], b[2]);
    if (KIND_OF(f) == PRIME)
        return gf_residue(f, (int64_t)a[0] * b[0] + (int64_t)a[1] * b[1] + (int64_t)a[2] * b[2]);
    return gf_gather(f, gf_spread_product(f, a[0], b[0]) + gf_spread_product(f, a[1], b[1]) +
                            gf_spread_product(f, a[2], b[2]));
}

/* The line through two points, or the meet of two lines. */
static inline void gf_cross(const GF *f, const label *a, const label *b, label *out) {
    const label x = gf_minor(f, a[1], b[2], a[2], b[1]);
    const label y = gf_minor(f, a[2], b[0], a[0], b[2]);
    const label z = gf_minor(f, a[0], b[1], a[1], b[0]);
    out[0] = x;
    out[1] = y;
    out[2] = z;
}

/* The bytes of a vector lane: one for the binary fields up to order 256, four for the others. */
static inline size_t gf_lane_bytes(const GF *f) { return f->times ? 1 : 4; }

#endif
