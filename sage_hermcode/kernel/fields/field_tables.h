/* Build the tables of a field from the action of a primitive element. */
#ifndef HERMCODE_FIELD_TABLES_H
#define HERMCODE_FIELD_TABLES_H

#include <stdlib.h>

#include "fields/field.h"

enum { MAX_DEGREE = 20, MAX_CHUNK_BITS = 15 };
enum field_status { FIELD_BUILT, FIELD_OUT_OF_MEMORY, FIELD_NOT_PRIMITIVE };

static inline void write_digits(const GF *f, label x, label *digits) {
    for (int j = 0; j < f->degree; j++) {
        digits[j] = x % f->p;
        x /= f->p;
    }
}

/* The image of x under the GF(p)-linear map that takes z^i to images[i], whose digits are in matrix[i]. */
static inline label linear_image(const GF *f, const label *images, label matrix[][MAX_DEGREE], label x) {
    label digits[MAX_DEGREE], image = 0;
    if (f->kind == BINARY) {
        for (int i = 0; i < f->degree; i++) image ^= images[i] * (x >> i & 1);
        return image;
    }
    write_digits(f, x, digits);
    for (int j = f->degree - 1; j >= 0; j--) {
        int64_t total = 0;
        for (int i = 0; i < f->degree; i++) total += (int64_t)digits[i] * matrix[i][j];
        image = image * f->p + gf_residue(f, total);
    }
    return image;
}

static inline enum field_status build_logarithms(GF *f, const label *images) {
    const label period = f->q - 1;
    f->log = malloc(f->q * sizeof(label));
    f->exp = calloc(4 * f->q, sizeof(label));
    f->inv = calloc(f->q, sizeof(label));
    if (!f->log || !f->exp || !f->inv) return FIELD_OUT_OF_MEMORY;

    label matrix[MAX_DEGREE][MAX_DEGREE], power = 1;
    for (int i = 0; i < f->degree; i++) write_digits(f, images[i], matrix[i]);
    for (label x = 0; x < f->q; x++) f->log[x] = 2 * period;
    for (label i = 0; i < period; i++) {
        if (power == 0 || f->log[power] < period) return FIELD_NOT_PRIMITIVE;
        f->log[power] = i;
        f->exp[i] = f->exp[period + i] = power;
        power = linear_image(f, images, matrix, power);
    }
    for (label i = 0; i < period; i++) f->inv[f->exp[i]] = f->exp[period - i];
    return FIELD_BUILT;
}

static inline enum field_status build_spread_tables(GF *f) {
    f->digit_bits = 1;
    while (3 * (f->p - 1) >> f->digit_bits) f->digit_bits++;
    const int fitting = MAX_CHUNK_BITS / f->digit_bits;
    f->chunk_count = (f->degree + fitting - 1) / fitting;
    const int chunk_digits = (f->degree + f->chunk_count - 1) / f->chunk_count;
    f->chunk_bits = chunk_digits * f->digit_bits;
    f->chunk_base = 1;
    for (int j = 0; j < chunk_digits; j++) f->chunk_base *= f->p;

    f->spread_exp = calloc(4 * f->q, sizeof(uint64_t));
    f->chunk_labels = malloc(sizeof(uint16_t) << f->chunk_bits);
    if (!f->spread_exp || !f->chunk_labels) return FIELD_OUT_OF_MEMORY;

    for (label i = 0; i < f->q - 1; i++) {
        label digits[MAX_DEGREE];
        write_digits(f, f->exp[i], digits);
        for (int j = 0; j < f->degree; j++) f->spread_exp[i] |= (uint64_t)digits[j] << j * f->digit_bits;
        f->spread_exp[f->q - 1 + i] = f->spread_exp[i];
    }
    const label digit_mask = (1u << f->digit_bits) - 1;
    for (label chunk = 0; chunk < 1u << f->chunk_bits; chunk++) {
        label value = 0;
        for (int j = chunk_digits - 1; j >= 0; j--)
            value = value * f->p + (chunk >> j * f->digit_bits & digit_mask) % f->p;
        f->chunk_labels[chunk] = (uint16_t)value;
    }
    return FIELD_BUILT;
}

/* The product modulo z^8 + z^4 + z^3 + z + 1, the modulus of AES and of GFNI. */
static inline uint8_t aes_product(uint8_t a, uint8_t b) {
    unsigned product = 0;
    for (int j = 7; j >= 0; j--) {
        product = product << 1 ^ (product & 0x80 ? 0x11B : 0);
        if (b >> j & 1) product ^= a;
    }
    return (uint8_t)product;
}

/* A root of our modulus in the field of AES. There is one if the degree divides 8. */
static inline uint8_t root_in_aes_field(const GF *f) {
    for (unsigned root = 1; root < 256; root++) {
        uint8_t value = 0;
        for (int j = f->degree; j >= 0; j--) value = aes_product(value, root) ^ (f->modulus >> j & 1);
        if (value == 0) return (uint8_t)root;
    }
    return 0;
}

static inline void embed_in_aes_field(GF *f) {
    const uint8_t root = root_in_aes_field(f);
    uint8_t powers[8] = {1};
    for (int j = 1; j < f->degree; j++) powers[j] = aes_product(powers[j - 1], root);
    *f->to_aes = byte_map_of(powers);

    /* The way back inverts that on the subfield. A unit vector that is not yet in the span goes to zero. */
    bool in_span[256] = {false};
    uint8_t back[256] = {0}, images[8];
    for (label x = 0; x < f->q; x++) {
        in_span[map_byte(f->to_aes, x)] = true;
        back[map_byte(f->to_aes, x)] = (uint8_t)x;
    }
    for (int j = 0; j < 8; j++) {
        const int unit = 1 << j;
        if (!in_span[unit])
            for (int y = 0; y < 256; y++)
                if (in_span[y]) {
                    in_span[y ^ unit] = true;
                    back[y ^ unit] = back[y];
                }
        images[j] = back[unit];
    }
    *f->from_aes = byte_map_of(images);
}

static inline enum field_status build_byte_maps(GF *f) {
    f->times = calloc(f->q + 2, sizeof(struct byte_map)); /* the last two are for the embedding */
    if (!f->times) return FIELD_OUT_OF_MEMORY;
    for (label c = 0; c < f->q; c++) {
        uint8_t images[8] = {0};
        for (int j = 0; j < f->degree; j++) images[j] = (uint8_t)gf_mul(f, c, 1u << j);
        f->times[c] = byte_map_of(images);
    }
    if (f->instruction_set == AVX512 && 8 % f->degree == 0) {
        f->to_aes = &f->times[f->q];
        f->from_aes = &f->times[f->q + 1];
        embed_in_aes_field(f);
    }
    return FIELD_BUILT;
}

/* images[i] is the label of g z^i, for a primitive g and the root z of the modulus. The order must be at
 * most 2^20. Call free_field afterwards, whatever the status. */
static inline enum field_status build_field(GF *f, label p, int degree, const label *images, int set) {
    *f = (GF){.p = p, .q = 1, .degree = degree, .instruction_set = set, .reciprocal = 1.0 / p};
    for (int j = 0; j < degree; j++) f->q *= p;
    if (p == 2)
        f->kind = BINARY;
    else
        f->kind = degree == 1 ? PRIME : ODD;

    const enum field_status status = build_logarithms(f, images);
    if (status != FIELD_BUILT || f->kind == PRIME) return status;
    if (f->kind == ODD) return build_spread_tables(f);
    const label z = degree == 1 ? 1 : 2;
    f->modulus = f->q | gf_mul(f, f->q / 2, z);
    return f->q <= 256 ? build_byte_maps(f) : FIELD_BUILT;
}

static inline void free_field(GF *f) {
    free(f->log);
    free(f->exp);
    free(f->inv);
    free(f->times);
    free(f->spread_exp);
    free(f->chunk_labels);
}

#endif
