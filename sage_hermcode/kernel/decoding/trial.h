/* Try a plane against a whole word. */

/* A random word has about 2.5 N/q coplanar quadruples, so only a crafted one meets this many planes. A
 * check lowers the number, to send most words to the vote. */
#ifndef REMEMBERED_PLANES
#define REMEMBERED_PLANES 24
#endif

enum verdict { UNDECIDED, FAILED, DECODED };

/* The search for the codeword near one word. */
struct search {
    struct word word;
    size_t kept, radius; /* the symbols that are not erased, and the errors that they can correct */
    enum verdict verdict;
    label message[3]; /* the last plane that was tried. Its codeword is in word.codeword */
    size_t errors;
    size_t tries;
    uint64_t tried[REMEMBERED_PLANES];

    const lane *block_symbols; /* the symbols that are cut into blocks */
    const lane *block_kept;    /* which of them are not erased, or NULL if all */
    uint64_t hits;             /* the tests of the current vector whose planes are yet to be tried */
};

INLINE uint64_t key_of_plane(const label message[3]) {
    return message[0] | (uint64_t)message[1] << 20 | (uint64_t)message[2] << 40;
}

INLINE void plane_of_key(uint64_t key, label message[3]) {
    for (int r = 0; r < 3; r++) message[r] = key >> 20 * r & 0xFFFFF;
}

/* Write some symbols of a plane's codeword, and count the errors among them. */
INLINE size_t errors_in_span(const struct code *code, struct word word, const label message[3], size_t start,
                             size_t count) {
    size_t errors = 0;
    combine_rows(code, message, start, count, word.codeword + start);
    for (size_t i = start; i < start + count; i += LANES) {
        const lanes differences = load_lanes(word.codeword + i) ^ load_lanes(word.symbols + i);
        errors += __builtin_popcountll(nonzero_lanes(differences & load_lanes(word.kept + i)));
    }
    return errors;
}

/* Write a plane's codeword and count its errors, but give up soon after there are `too_many`. */
INLINE size_t count_errors(const struct code *code, struct word word, const label message[3],
                           size_t too_many) {
    /* With a constant count the loops vanish. They would take a quarter of the time of a short word. */
    if (code->length <= LANES) return errors_in_span(code, word, message, 0, LANES);
    size_t errors = 0;
    for (size_t start = 0; start < code->length && errors < too_many; start += SPAN)
        errors += errors_in_span(code, word, message, start, span_at(start, code->length));
    return errors;
}

INLINE void try_plane(const struct code *code, struct search *search, const label message[3]) {
    const uint64_t key = key_of_plane(message);
    for (size_t i = 0; i < search->tries; i++)
        if (search->tried[i] == key) return;
    if (search->tries < REMEMBERED_PLANES) search->tried[search->tries++] = key;

    /* Any other plane shares at most two points with this one, so it agrees with at most errors + 2
     * symbols. A plane that misses the radius narrowly therefore rules out all the others. */
    const size_t needed = search->kept - search->radius;
    const size_t errors = count_errors(code, search->word, message, needed - 2);
    const bool is_decisive = errors + 2 < needed, is_close = errors <= search->radius;
    static const enum verdict VERDICTS[2][2] = {{UNDECIDED, DECODED}, {FAILED, DECODED}};
    search->verdict = VERDICTS[is_decisive][is_close]; /* a branch here would often be mispredicted */
    search->errors = errors;
    for (int r = 0; r < 3; r++) search->message[r] = message[r];
}

static void plane_of_positions(const struct code *code, const struct word *word, const uint32_t positions[3],
                               label message[3]) {
    label symbols[3];
    for (int k = 0; k < 3; k++) symbols[k] = word->symbols[positions[k]];
    plane_through(code, positions, symbols, message);
}
