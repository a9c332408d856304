/* Move the rows of a batch in and out of vectors.
 *
 * A row seldom ends with a whole vector. Its last load or store runs on into the rows after it, which is
 * harmless because rows are written in order. Only at the end of an array must it stop short.
 */

static const uint64_t ALL_LANES = UINT64_MAX >> (64 - LANES);

/* How many bytes ahead of its use the memory of a batch is asked for. */
enum { LOOK_AHEAD = 2048 };

/* One row of an array. */
struct row {
    char *start;
    size_t width;
    size_t room; /* the symbols from its start to the end of the array */
};

INLINE struct row row_of(const void *array, size_t width, size_t length, size_t rows, size_t index) {
    return (struct row){(char *)array + index * length * width, width, (rows - index) * length};
}

INLINE lanes load_from(struct row row, size_t position) {
    const char *source = row.start + position * row.width;
    if (__builtin_expect(position + LANES <= row.room, true)) {
        __builtin_prefetch((const void *)((uintptr_t)source + LOOK_AHEAD));
        return load_symbols(source, row.width);
    }
    char padded[VECTOR_BYTES] = {0};
    memcpy(padded, source, (row.room - position) * row.width);
    return load_symbols(padded, row.width);
}

INLINE void store_into(struct row row, size_t position, lanes v) {
    char *target = row.start + position * row.width;
    if (__builtin_expect(position + LANES <= row.room, true)) {
        __builtin_prefetch((const void *)((uintptr_t)target + LOOK_AHEAD), 1);
        store_symbols(target, row.width, v);
        return;
    }
    char padded[VECTOR_BYTES];
    store_symbols(padded, row.width, v);
    memcpy(target, padded, (row.room - position) * row.width);
}

INLINE void write_symbols(struct row output, size_t start, const lane *symbols, size_t count) {
    for (size_t i = 0; i < count; i += LANES) store_into(output, start + i, load_lanes(symbols + i));
}

/* The private copy of a word, which no other thread can change after its labels are checked. */
struct word {
    lane *symbols;  /* zero where erased, and after the end */
    lane *inside;   /* all ones up to the end of the word, then zeros */
    lane *kept;     /* all ones where a symbol is inside and not erased */
    lane *codeword; /* room for a decoder's answer */
    size_t erasures;
};

/* Call free_word even if this returns false. */
static bool allocate_word(struct word *word, size_t length) {
    const size_t count = length / 64 * 64 + SPARE_LANES;
    void *memory;
    *word = (struct word){0};
    if (posix_memalign(&memory, 64, 4 * count * sizeof(lane))) return false;
    word->symbols = memset(memory, 0, 4 * count * sizeof(lane));
    word->inside = memset(word->symbols + count, 255, length * sizeof(lane));
    word->kept = memset(word->inside + count, 255, length * sizeof(lane));
    word->codeword = word->kept + count;
    return true;
}

static void free_word(struct word *word) { free(word->symbols); }

INLINE uint64_t nonzero_lanes(lanes v) { return equal_lanes(v, (lanes){0}) ^ ALL_LANES; }

/* Copy one row of the input, and tell whether the symbols that are not erased are labels. */
INLINE bool read_word(struct word *word, const struct code *code, const struct batch *batch, size_t index) {
    const size_t length = code->length;
    const struct row input = row_of(batch->input, width_of(batch), length, batch->rows, index);
    lane *symbols = word->symbols, *kept = word->kept;
    if (batch->erased) {
        const struct row flags = row_of(batch->erased, 1, length, batch->rows, index);
        const lane *inside = word->inside;
        size_t count = 0;
        for (size_t i = 0; i < length; i += LANES) {
            const lanes is_kept = (lanes)(load_from(flags, i) == 0) & load_lanes(inside + i);
            store_lanes(kept + i, is_kept);
            count += __builtin_popcountll(nonzero_lanes(is_kept));
        }
        word->erasures = length - count;
    }
    const lanes last_label = repeat_lane(code->field.q - 1);
    lanes too_large = {0};
    for (size_t i = 0; i < length; i += LANES) {
        const lanes v = load_from(input, i) & load_lanes(kept + i);
        too_large |= (lanes)(v > last_label);
        store_lanes(symbols + i, v);
    }
    return !nonzero_lanes(too_large);
}
