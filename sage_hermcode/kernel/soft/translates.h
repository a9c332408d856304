/* The totals of a slice as plain sums of vectors, in lanes of 16 bits. This serves in odd characteristic.
 *
 * At a position (x, y, z), the q messages (a, b, *) have the symbols s + c z, where s = a x + b y. So their
 * costs are one of q translates of a row of the table, and their totals are a sum of N such translates.
 * Over a prime field all translates are rotations of one line, which is stored twice over. Over another
 * field each has a line of its own. A position with z = 0 adds a constant.
 */

enum { SHORT_LANES = VECTOR_BYTES / 2, MOST_VECTORS = 8 };

static void fill_lines(const struct codebook *book, struct scratch *s) {
    const struct translates *t = &book->translates;
    const uint32_t *sources = t->sources, *costs = s->costs;
    for (size_t line = 0; line < t->lines; line++, sources += t->line_length) {
        uint16_t *entries = s->lines + line * t->stride;
        for (size_t c = 0; c < t->line_length; c++) entries[c] = (uint16_t)costs[sources[c]];
    }
}

/* The translates that add up to the totals of the messages (a, b, *). */
struct terms {
    const uint16_t *lines;
    const uint32_t *offsets;
    size_t count;
    uint16_t constant;
};

/* Write a constant number of vectors of totals, from c = start on, and return the least in each lane. The
 * lanes of the last vector where `beyond` has all ones do not count. */
INLINE u16_vector add_terms(struct terms terms, size_t start, size_t vectors, u16_vector beyond, uint16_t *row) {
    u16_vector sums[MOST_VECTORS];
    UNROLLED for (size_t v = 0; v < vectors; v++) sums[v] = (u16_vector){0} + terms.constant;
    PRAGMA(GCC unroll 2) for (size_t k = 0; k < terms.count; k++) {
        const uint16_t *costs = terms.lines + start + terms.offsets[k];
        UNROLLED for (size_t v = 0; v < vectors; v++) sums[v] += (u16_vector)load_bytes(costs + v * SHORT_LANES);
    }
    u16_vector least = sums[vectors - 1] | beyond;
    UNROLLED for (size_t v = 0; v < vectors; v++) {
        store_bytes(row + start + v * SHORT_LANES, (u8_vector)sums[v]);
        if (v < vectors - 1) least = min_u16(least, sums[v]);
    }
    return least;
}

/* The last vector of a row runs on into the next row, which is written later. */
INLINE uint32_t add_rows(const struct codebook *book, struct scratch *s, size_t a, const uint32_t *offsets,
                         size_t vectors) {
    const size_t q = book->order;
    uint16_t constants[MAX_SOFT_ORDER], *row = s->short_slice;
    for (size_t b = 0; b < q; b += SHORT_LANES) store_bytes(constants + b, (u8_vector){0});
    for (size_t k = book->moving; k < book->length; k++) {
        const size_t i = book->positions[k];
        for (size_t b = 0; b < q; b++) constants[b] += s->costs[i * q + symbol_before_c(book, a, b, i)];
    }

    const u16_vector none = {0};
    const u16_vector beyond = (u16_vector)(short_lane_numbers() > (uint16_t)((q - 1) % SHORT_LANES));
    u16_vector least = ~none;
    struct terms terms = {s->lines, offsets, book->moving, 0};
    for (size_t b = 0; b < q; b++, terms.offsets += terms.count, row += q) {
        terms.constant = constants[b];
        size_t done = 0;
        UNROLLED for (size_t part = MOST_VECTORS; part; part /= 2) {
            for (; done + part <= vectors; done += part) {
                const u16_vector ignored = done + part == vectors ? beyond : none;
                least = min_u16(least, add_terms(terms, done * SHORT_LANES, part, ignored, row));
            }
        }
    }
    return least_u16(least);
}

/* Fill s->short_slice with the totals of slice a, and return the least. */
static uint32_t add_slice(const struct codebook *book, struct scratch *s, size_t a) {
    const size_t q = book->order, vectors = (q + SHORT_LANES - 1) / SHORT_LANES;
    const uint32_t *offsets = s->offsets;
    if (book->translates.offsets)
        offsets = book->translates.offsets + a * q * book->moving;
    else
        write_offsets(book, a, s->offsets);
    /* The shortest rows get loops that are compiled for their constant. */
    if (vectors == 1) return add_rows(book, s, a, offsets, 1);
    if (vectors == 2) return add_rows(book, s, a, offsets, 2);
    return add_rows(book, s, a, offsets, vectors);
}
