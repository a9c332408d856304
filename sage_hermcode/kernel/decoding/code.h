/* A matrix with three rows, as the loops want it, and the linear algebra on three of its columns. */
#ifndef HERMCODE_CODE_H
#define HERMCODE_CODE_H

#include <stdlib.h>

#include "fields/field.h"

/* Every array of lanes ends with this many spare zeros, so that a vector may start at any entry. */
enum { SPARE_LANES = 128 };

struct code {
    GF field;
    size_t length;
    label (*columns)[3];
    void *rows[3];        /* lanes of coefficients */
    uint8_t *aes_rows[3]; /* the rows in the field of AES, if the field is embedded there */
};

/* Arrays of unsigned integers whose width, 1, 2 or 4, is known only at run time. */

static inline label get_entry(const void *array, size_t width, size_t i) {
    if (width == 1) return ((const uint8_t *)array)[i];
    if (width == 2) return ((const uint16_t *)array)[i];
    return ((const uint32_t *)array)[i];
}

static inline void set_entry(void *array, size_t width, size_t i, label value) {
    if (width == 1)
        ((uint8_t *)array)[i] = (uint8_t)value;
    else if (width == 2)
        ((uint16_t *)array)[i] = (uint16_t)value;
    else
        ((uint32_t *)array)[i] = value;
}

/* The form in which a known factor is quickest to multiply by. */
static inline label as_coefficient(const GF *f, label x) { return KIND_OF(f) == ODD ? f->log[x] : x; }

static inline void *new_lanes(const GF *f, size_t count) {
    return calloc(count + SPARE_LANES, gf_lane_bytes(f));
}

/* The matrix comes row after row. Returns false for lack of memory. Call free_code in either case. */
static inline bool build_code(struct code *code, const GF *f, const label *matrix, size_t length) {
    *code = (struct code){.field = *f, .length = length};
    code->columns = calloc(length + 1, sizeof *code->columns);
    if (!code->columns) return false;
    for (int r = 0; r < 3; r++) {
        code->rows[r] = new_lanes(f, length);
        if (f->to_aes) code->aes_rows[r] = new_lanes(f, length);
        if (!code->rows[r] || (f->to_aes && !code->aes_rows[r])) return false;
        for (size_t i = 0; i < length; i++) {
            const label entry = matrix[r * length + i];
            code->columns[i][r] = entry;
            set_entry(code->rows[r], gf_lane_bytes(f), i, as_coefficient(f, entry));
            if (f->to_aes) code->aes_rows[r][i] = map_byte(f->to_aes, (uint8_t)entry);
        }
    }
    return true;
}

static inline void free_code(struct code *code) {
    free(code->columns);
    for (int r = 0; r < 3; r++) {
        free(code->rows[r]);
        free(code->aes_rows[r]);
    }
}

/* Write the side opposite each of three columns, and return the inverse of their determinant. */
static inline label triangle_sides(const struct code *code, const uint32_t positions[3], label sides[3][3]) {
    const GF *f = &code->field;
    const label *a = code->columns[positions[0]];
    const label *b = code->columns[positions[1]];
    const label *c = code->columns[positions[2]];
    gf_cross(f, b, c, sides[0]);
    gf_cross(f, c, a, sides[1]);
    gf_cross(f, a, b, sides[2]);
    return f->inv[gf_dot(f, sides[0], a)];
}

/* The message whose codeword has the given symbols at three positions, by Cramer's rule. */
static inline void plane_through(const struct code *code, const uint32_t positions[3], const label symbols[3],
                                 label message[3]) {
    const GF *f = &code->field;
    label sides[3][3];
    const label scale = triangle_sides(code, positions, sides);
    for (int r = 0; r < 3; r++) {
        const label cofactors[3] = {sides[0][r], sides[1][r], sides[2][r]};
        message[r] = gf_mul(f, scale, gf_dot(f, cofactors, symbols));
    }
}

#endif
