/* The tests for coplanarity that unique decoding runs.
 *
 * The positions are cut into blocks of six, and each block has 15 quadruples. Four lifted points are
 * coplanar when the last symbol is a certain combination of the other three. Its coefficients depend on the
 * code alone, and are prepared here. Test number 16 b + k is that of quadruple k in block b.
 */
#ifndef HERMCODE_BLOCKS_H
#define HERMCODE_BLOCKS_H

#include <string.h>

#include "decoding/code.h"

/* Unrolling pays where products are cheap. For all kinds of field it would double the build's time. */
#ifdef ONLY_BINARY_FIELDS
#define UNROLL _Pragma("GCC unroll 16")
#else
#define UNROLL _Pragma("GCC unroll 1")
#endif

enum {
    BLOCK = 6,
    QUADRUPLES = 15,
    TESTS_PER_BLOCK = 16, /* one more, so that blocks and vectors line up */
    SOLVED_TESTS = 256    /* the first tests decide most words, so their inverse matrices are stored */
};

/* Any five positions contain two quadruples that are neighbors in this list. */
static const uint8_t QUADRUPLE[TESTS_PER_BLOCK][4] = {{0, 1, 2, 3}, {0, 1, 2, 4}, {0, 1, 3, 4}, {0, 2, 3, 4},
                                                      {1, 2, 3, 4}, {0, 1, 2, 5}, {0, 1, 3, 5}, {0, 2, 3, 5},
                                                      {1, 2, 3, 5}, {0, 1, 4, 5}, {1, 2, 4, 5}, {0, 2, 4, 5},
                                                      {0, 3, 4, 5}, {1, 3, 4, 5}, {2, 3, 4, 5}, {0, 0, 0, 0}};

struct blocks {
    size_t length;         /* how many positions are cut into blocks */
    uint32_t *positions;   /* which ones */
    size_t prepared;       /* how many blocks have their coefficients */
    void *coefficients[3]; /* a lane for each test. In an MDS code none is zero, so zero means no test */
    size_t solved;         /* how many tests have the matrix that takes their first symbols to the message */
    label (*inverses)[3][3];
};

/* How many blocks have at least four positions. */
static inline size_t block_count(size_t length) { return (length + 2) / BLOCK; }

/* Room for blocks of up to `length` positions. Call free_blocks even if this returns false. */
static inline bool allocate_blocks(struct blocks *blocks, const GF *f, size_t length) {
    *blocks = (struct blocks){.positions = calloc(length + 1, sizeof(uint32_t))};
    for (int k = 0; k < 3; k++) blocks->coefficients[k] = new_lanes(f, TESTS_PER_BLOCK * block_count(length));
    return blocks->positions && blocks->coefficients[0] && blocks->coefficients[1] && blocks->coefficients[2];
}

static inline void free_blocks(struct blocks *blocks) {
    free(blocks->positions);
    free(blocks->inverses);
    for (int k = 0; k < 3; k++) free(blocks->coefficients[k]);
}

/* Write the coefficients of the tests on six columns. Those that involve a column of zeros are zero. */
static inline void coefficients_of_block(const GF *f, label columns[BLOCK][3],
                                         label out[3][TESTS_PER_BLOCK]) {
    label determinant[BLOCK][BLOCK][BLOCK];
    UNROLL
    for (int a = 0; a < BLOCK - 2; a++) {
        UNROLL
        for (int b = a + 1; b < BLOCK - 1; b++) {
            label line[3];
            gf_cross(f, columns[a], columns[b], line);
            UNROLL
            for (int c = b + 1; c < BLOCK; c++) determinant[a][b][c] = gf_dot(f, line, columns[c]);
        }
    }
    UNROLL
    for (int test = 0; test < QUADRUPLES; test++) {
        /* Column d in the basis of the columns a, b and c, by Cramer's rule. */
        const uint8_t *corners = QUADRUPLE[test];
        const int a = corners[0], b = corners[1], c = corners[2], d = corners[3];
        const label scale = f->inv[determinant[a][b][c]];
        out[0][test] = gf_mul(f, scale, determinant[b][c][d]);
        out[1][test] = gf_mul(f, scale, gf_neg(f, determinant[a][c][d]));
        out[2][test] = gf_mul(f, scale, determinant[a][b][d]);
    }
}

/* Prepare one more block. The last one may be short. */
static inline void prepare_block(struct blocks *blocks, const struct code *code) {
    const GF field = code->field, *f = &field;
    const size_t block = blocks->prepared++, start = BLOCK * block;
    label columns[BLOCK][3] = {{0}}, coefficients[3][TESTS_PER_BLOCK] = {{0}};
    for (size_t k = 0; k < BLOCK && start + k < blocks->length; k++)
        memcpy(columns[k], code->columns[blocks->positions[start + k]], sizeof columns[k]);
    coefficients_of_block(f, columns, coefficients);
    for (int k = 0; k < 3; k++) {
        if (gf_lane_bytes(f) == 1) {
            uint8_t *target = (uint8_t *)blocks->coefficients[k] + TESTS_PER_BLOCK * block;
            for (int test = 0; test < TESTS_PER_BLOCK; test++) target[test] = (uint8_t)coefficients[k][test];
        } else {
            label *target = (label *)blocks->coefficients[k] + TESTS_PER_BLOCK * block;
            for (int test = 0; test < TESTS_PER_BLOCK; test++)
                target[test] = as_coefficient(f, coefficients[k][test]);
        }
    }
}

/* Where corner k of a test's quadruple stands among the positions of the blocks. */
static inline size_t corner_of(size_t test, int k) {
    return BLOCK * (test / TESTS_PER_BLOCK) + QUADRUPLE[test % TESTS_PER_BLOCK][k];
}

/* The plane through the first three points of a test, which have the given symbols. */
static inline void plane_of_test(const struct blocks *blocks, const struct code *code, size_t test,
                                 const label symbols[3], label message[3]) {
    if (test < blocks->solved) {
        for (int r = 0; r < 3; r++) message[r] = gf_dot(&code->field, blocks->inverses[test][r], symbols);
        return;
    }
    uint32_t positions[3];
    for (int k = 0; k < 3; k++) positions[k] = blocks->positions[corner_of(test, k)];
    plane_through(code, positions, symbols, message);
}

/* All the blocks of a code. Call free_blocks even if this returns false. */
static inline bool build_blocks(struct blocks *blocks, const struct code *code) {
    if (!allocate_blocks(blocks, &code->field, code->length)) return false;
    blocks->inverses = calloc(SOLVED_TESTS, sizeof *blocks->inverses);
    if (!blocks->inverses) return false;
    blocks->length = code->length;
    for (size_t i = 0; i < code->length; i++) blocks->positions[i] = (uint32_t)i;
    while (blocks->prepared < block_count(code->length)) prepare_block(blocks, code);

    for (size_t test = 0; test < SOLVED_TESTS; test++) {
        if (corner_of(test, 3) >= code->length) continue;
        for (int k = 0; k < 3; k++) {
            label unit[3] = {0, 0, 0}, message[3];
            unit[k] = 1;
            plane_of_test(blocks, code, test, unit, message);
            for (int r = 0; r < 3; r++) blocks->inverses[test][r][k] = message[r];
        }
    }
    blocks->solved = SOLVED_TESTS;
    return true;
}

/* Over a prime field: find a plane through four of the six lifted points of a whole block. */
static inline bool plane_in_block(const struct blocks *blocks, const struct code *code, size_t block,
                                  const label six[BLOCK], label message[3]) {
    for (int quadruple = 0; quadruple < QUADRUPLES; quadruple++) {
        const size_t test = TESTS_PER_BLOCK * block + quadruple;
        label coefficients[3], symbols[3];
        for (int k = 0; k < 3; k++) {
            coefficients[k] = get_entry(blocks->coefficients[k], gf_lane_bytes(&code->field), test);
            symbols[k] = six[QUADRUPLE[quadruple][k]];
        }
        if (gf_dot(&code->field, coefficients, symbols) == six[QUADRUPLE[quadruple][3]]) {
            plane_of_test(blocks, code, test, symbols, message);
            return true;
        }
    }
    return false;
}

#endif
