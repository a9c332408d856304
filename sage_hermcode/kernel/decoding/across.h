/* Three check bytes for many rows at once, with a row in each lane of a vector.
 *
 * Along a row each symbol has another coefficient, and without GFNI such products take eight steps. Across
 * the rows they all have the same, and a product is two look-ups. So a group of LANES rows is transposed.
 *
 * Each function returns how many rows it has done. It leaves to dual.h the last rows, words with erasures,
 * and any group with a byte that is no label. No byte is used as an index, so no private copy is needed.
 */

/* Rows are read and written in whole vectors, so one more vector must follow a group. */
INLINE bool has_group(const struct code *code, const struct batch *batch, size_t start, size_t shortest_row) {
    if (start + LANES >= batch->rows || (batch->rows - start - LANES) * shortest_row < LANES) return false;
    if (code->field.q == 256) return true;
    const lane *group = (const lane *)batch->input + start * code->length;
    lanes bits = {0};
    for (size_t i = 0; i < code->length; i++) bits |= load_lanes(group + i * LANES);
    return !nonzero_lanes(bits & (lane) ~(code->field.q - 1));
}

INLINE void ask_for(const lane *memory, size_t place) {
    __builtin_prefetch((const void *)((uintptr_t)memory + place));
}

/* Memory is fetched during the arithmetic: the next group, and the two places where this one will go. */
static void syndromes_across(const struct code *code, const lane *group, lane *const outputs[2],
                             lane syndromes[3][LANES]) {
    const struct byte_map *times = code->field.times;
    const size_t length = code->length;
    lanes sums[3] = {{0}, {0}, {0}};
    for (size_t start = 0; start < length; start += 16) {
        lanes symbols[16];
        load_transposed(group + start, length, symbols);
        /* What stands beyond the end of a row has the coefficient 0. */
        PRAGMA(GCC unroll 2) for (size_t k = 0; k < 16; k++) {
            if (k % 2 == 0) {
                ask_for(group, (length + start + k) * LANES);
                for (int j = 0; j < 2; j++) ask_for(outputs[j], (start + k) * LANES);
            }
            for (int r = 0; r < 3; r++)
                sums[r] ^= map_bytes(&times[((const lane *)code->rows[r])[start + k]], symbols[k]);
        }
    }
    for (int r = 0; r < 3; r++) store_lanes(syndromes[r], sums[r]);
}

INLINE void copy_lanes(lane *target, const lane *source, size_t count) {
    PRAGMA(GCC unroll 4) for (size_t i = 0; i < count; i += LANES)
        store_lanes(target + i, load_lanes(source + i));
}

static size_t append_across(const struct code *code, const struct batch *batch) {
    const size_t length = code->length;
    size_t start = 0;
    for (; has_group(code, batch, start, length); start += LANES) {
        const lane *message = (const lane *)batch->input + start * length;
        lane *codeword = (lane *)batch->codewords + start * (length + 3), checks[3][LANES];
        syndromes_across(code, message, (lane *[]){codeword, codeword}, checks);
        for (int i = 0; i < LANES; i++, message += length, codeword += length + 3) {
            copy_lanes(codeword, message, length);
            for (int r = 0; r < 3; r++) codeword[length + r] = checks[r][i];
        }
    }
    return start;
}

static size_t decode_across(const struct code *code, const struct locator *locator, const struct batch *batch) {
    const size_t length = code->length;
    const GF field = code->field; /* a copy cannot overlap the output, so it stays in registers */
    size_t start = 0;
    for (; !batch->erased && has_group(code, batch, start, length - 3); start += LANES) {
        const lane *word = (const lane *)batch->input + start * length;
        lane *codeword = (lane *)batch->codewords + start * length;
        lane *message = (lane *)batch->messages + start * (length - 3), syndromes[3][LANES];
        syndromes_across(code, word, (lane *[]){codeword, message}, syndromes);

        /* The syndrome of one error is a multiple of the column at its position. */
        size_t positions[LANES];
        label excesses[LANES];
        for (int i = 0; i < LANES; i++) {
            const label syndrome[3] = {syndromes[0][i], syndromes[1][i], syndromes[2][i]};
            positions[i] = locate(locator, &field, syndrome);
            excesses[i] = multiple_of(&field, code->columns[positions[i]], syndrome);
            batch->errors[start + i] = excesses[i] ? 1 : syndrome[0] | syndrome[1] | syndrome[2] ? -1 : 0;
        }
        for (int i = 0; i < LANES; i++, word += length, codeword += length, message += length - 3) {
            copy_lanes(codeword, word, length);
            copy_lanes(message, word, length - 3);
            /* A check symbol of this word falls on the next message, which is written later. */
            codeword[positions[i]] = message[positions[i]] = word[positions[i]] ^ excesses[i];
            if (batch->errors[start + i] < 0) {
                memset(codeword, 0, length);
                memset(message, 0, length - 3);
            }
        }
    }
    return start;
}
