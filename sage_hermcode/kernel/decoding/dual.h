/* Encode and decode a code with three check symbols. A syndrome is a point of the arc's plane. */

/* If the syndrome is a multiple of a column, return the factor, and else zero. */
INLINE label multiple_of(const GF *f, const label column[3], const label syndrome[3]) {
    int r = 0;
    while (r < 2 && !column[r]) r++;
    const label factor = gf_div(f, syndrome[r], column[r]);
    for (int k = 0; k < 3; k++)
        if (gf_mul(f, factor, column[k]) != syndrome[k]) return 0;
    return factor;
}

#if defined(ONLY_BINARY_FIELDS) && defined(HAS_TRANSPOSE)
#include "decoding/across.h"
#else
#define append_across(code, batch) 0
#define decode_across(code, locator, batch) 0
#endif

static enum batch_status append_checks(const struct code *code, const struct batch *batch) {
    const size_t length = code->length, width = width_of(batch);
    struct word word;
    enum batch_status status = allocate_word(&word, length) ? BATCH_DONE : BATCH_OUT_OF_MEMORY;
    size_t index = append_across(code, batch);
    for (; index < batch->rows && status == BATCH_DONE; index++) {
        if (!read_word(&word, code, batch, index)) {
            status = BATCH_OUT_OF_RANGE;
            break;
        }
        const struct row output = row_of(batch->codewords, width, length + 3, batch->rows, index);
        label checks[3];
        write_symbols(output, 0, word.symbols, length);
        syndrome_of(code, word.symbols, checks);
        for (int r = 0; r < 3; r++) set_entry(output.start, width, length + r, checks[r]);
    }
    free_word(&word);
    return status;
}

/* Write the erased positions of a word that has at most three, and return their number. */
INLINE int list_erasures(const struct word *word, uint32_t positions[3]) {
    int count = 0;
    for (size_t i = 0; (size_t)count < word->erasures; i += LANES) {
        uint64_t erased = nonzero_lanes(load_lanes(word->inside + i) ^ load_lanes(word->kept + i));
        for (; erased; erased &= erased - 1) positions[count++] = (uint32_t)i + __builtin_ctzll(erased);
    }
    return count;
}

/* The other point of the arc on the line from a given one to the syndrome; or else at least the length. */
INLINE size_t second_point(const struct code *code, size_t first, const label syndrome[3], lane *values) {
    label line[3];
    gf_cross(&code->field, code->columns[first], syndrome, line);
    for (size_t start = 0; start < code->length; start += SPAN) {
        const size_t count = span_at(start, code->length);
        combine_rows(code, line, start, count, values + start);
        for (size_t i = start; i < start + count; i += LANES) {
            uint64_t on_line = equal_lanes(load_lanes(values + i), (lanes){0});
            if (first - i < LANES) on_line &= ~((uint64_t)1 << (first - i));
            if (on_line) return i + __builtin_ctzll(on_line);
        }
    }
    return code->length;
}

/* Choose three positions to repair: the erased ones, a suspect, and any others. An error beside one erasure
 * lies on the line from the erased point to the syndrome. */
INLINE void choose_positions(const struct code *code, const struct word *word, const label syndrome[3],
                             uint32_t positions[3]) {
    int count = list_erasures(word, positions);
    if (count == 1) {
        const size_t suspect = second_point(code, positions[0], syndrome, word->codeword);
        if (suspect < code->length) positions[count++] = (uint32_t)suspect;
    }
    for (uint32_t other = 0; count < 3; other++)
        if (other != positions[0] && other != positions[count - 1]) positions[count++] = other;
}

/* The copies of a word in the output. */
struct copies {
    struct row codeword, message;
};

INLINE void subtract_at(const struct code *code, const struct word *word, struct copies copies, size_t i,
                        label excess) {
    const label symbol = gf_sub(&code->field, word->symbols[i], excess);
    set_entry(copies.codeword.start, copies.codeword.width, i, symbol);
    if (i < code->length - 3) set_entry(copies.message.start, copies.message.width, i, symbol);
}

/* With nothing erased, the syndrome of one error is the point of the arc at its position. */
INLINE int repair_one_error(const struct code *code, const struct locator *locator, const struct word *word,
                            const label syndrome[3], struct copies copies) {
    const size_t i = locate(locator, &code->field, syndrome);
    const label excess = multiple_of(&code->field, code->columns[i], syndrome);
    subtract_at(code, word, copies, i, excess);
    return excess ? 1 : -1;
}

INLINE int repair_erasures(const struct code *code, const struct word *word, const label syndrome[3],
                           struct copies copies) {
    const GF *f = &code->field;
    uint32_t positions[3];
    label sides[3][3];
    choose_positions(code, word, syndrome, positions);
    const label scale = triangle_sides(code, positions, sides);
    int errors = 0;
    for (int k = 0; k < 3; k++) {
        const label excess = gf_mul(f, scale, gf_dot(f, sides[k], syndrome)); /* Cramer's rule */
        subtract_at(code, word, copies, positions[k], excess);
        if (excess && word->kept[positions[k]]) errors++;
    }
    return 2 * errors + word->erasures <= 3 ? errors : -1;
}

/* Put right the copies of a word. Return the number of errors, or -1. */
INLINE int repair(const struct code *code, const struct locator *locator, const struct word *word,
                  struct copies copies) {
    if (word->erasures > 3) return -1;
    label syndrome[3];
    syndrome_of(code, word->symbols, syndrome);
    if (!syndrome[0] && !syndrome[1] && !syndrome[2]) return 0;
    if (word->erasures == 0) return repair_one_error(code, locator, word, syndrome, copies);
    return repair_erasures(code, word, syndrome, copies);
}

static enum batch_status decode_dual(const struct code *code, const struct locator *locator,
                                     const struct batch *batch) {
    const size_t length = code->length, width = width_of(batch);
    struct word word;
    enum batch_status status = allocate_word(&word, length) ? BATCH_DONE : BATCH_OUT_OF_MEMORY;
    size_t index = decode_across(code, locator, batch);
    for (; index < batch->rows && status == BATCH_DONE; index++) {
        if (!read_word(&word, code, batch, index)) {
            status = BATCH_OUT_OF_RANGE;
            break;
        }
        const struct row codeword = row_of(batch->codewords, width, length, batch->rows, index);
        const struct row message = row_of(batch->messages, width, length - 3, batch->rows, index);
        write_symbols(codeword, 0, word.symbols, length);
        write_symbols(message, 0, word.symbols, length - 3);
        const int errors = repair(code, locator, &word, (struct copies){codeword, message});
        batch->errors[index] = errors;
        if (errors < 0) {
            memset(codeword.start, 0, length * width);
            memset(message.start, 0, (length - 3) * width);
        }
    }
    free_word(&word);
    return status;
}
