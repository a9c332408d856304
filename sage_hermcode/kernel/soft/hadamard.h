/* The totals of a slice over GF(2^h), by the Walsh-Hadamard transform. soft/fourier.py has the method.
 *
 * One stage replaces each pair (x, y) at some distance by (x + y, x - y). All sums are modulo 2^32, and give
 * q times the total, so they are exact for totals below 2^32 / q.
 */

/* So many vectors stay in registers through several stages. Only AVX-512 has room for 16. */
#define GROUP (LANES == 16 ? 16 : 8)

/* The stages within a vector, from a constant distance on, for transforms of the given size. */
INLINE u32_vector stages_in_lanes(u32_vector v, uint32_t first, size_t size) {
    static const uint32_t second_of_pair[4] = {0xAAAA0001, 0xCCCC0001, 0xF0F00001, 0xFF000001};
    UNROLLED for (uint32_t stage = 0; stage < 4; stage++) {
        const uint32_t distance = 1 << stage;
        if (first <= distance && distance < size && distance < LANES)
            v = exchange_u32(v, distance) + negate_some_u32(v, second_of_pair[stage], 0);
    }
    return v;
}

/* All stages of two vectors, in fewer steps. Each round pairs neighbors and rotates the bits of the places,
 * so the last one restores their order. */
INLINE void stages_in_two(u32_vector *v) {
    UNROLLED for (size_t distance = 1; distance <= ALTERNATING_LANES; distance *= 2) {
        const u32_vector x = alternate_u32(v[0], v[1], 0), y = alternate_u32(v[0], v[1], 1);
        v[0] = x + y;
        v[1] = x - y;
    }
    UNROLLED for (size_t i = 0; i < 2; i++) v[i] = stages_in_lanes(v[i], ALTERNATING_LANES, LANES);
}

/* The stages among a constant number of vectors, from a constant distance on. */
INLINE void stages_among(u32_vector *v, size_t count, size_t first) {
    UNROLLED for (size_t distance = first; distance < GROUP; distance *= 2) {
        UNROLLED for (size_t i = 0; i < GROUP; i++) {
            if (i + distance < count && !(i & distance)) {
                const u32_vector x = v[i], y = v[i + distance];
                v[i] = x + y;
                v[i + distance] = x - y;
            }
        }
    }
}

/* Join a constant number of adjacent transforms, each of the given size, into one. Either write it, or only
 * return the least entry in each lane. */
INLINE u32_vector join(uint32_t *x, size_t size, size_t count, bool writes) {
    u32_vector least = repeat_u32(UINT32_MAX);
    for (size_t at = 0; at < size; at += LANES) {
        u32_vector v[GROUP];
        UNROLLED for (size_t i = 0; i < count; i++) v[i] = load_u32(x + i * size + at);
        if (writes) {
            stages_among(v, count, 1);
            UNROLLED for (size_t i = 0; i < count; i++) store_u32(x + i * size + at, v[i]);
        } else if (count == 1) {
            least = min_u32(least, v[0]);
        } else {
            /* Leave out the stage of distance 1: the lesser of x + y and x - y is x - |y|. As half the
             * difference of two entries, y fits a signed lane. */
            stages_among(v, count, 2);
            UNROLLED for (size_t i = 0; i < count; i += 2) least = min_u32(least, v[i] - absolute(v[i + 1]));
        }
    }
    return least;
}

/* Transform each row of the costs, and put the first coefficient of each cell there. */
static void fill_spectrum(const struct codebook *book, struct scratch *s) {
    const size_t q = book->order, size = book->length * q;
    uint32_t *restrict coefficients = s->coefficients, *restrict spectrum = s->spectrum;
    for (size_t at = 0; at < size; at += LANES)
        store_u32(coefficients + at, stages_in_lanes(load_u32(s->costs + at), 1, q));
    for (size_t half = LANES; half < q; half *= 2)
        for (size_t at = 0; at < size; at += 2 * half) join(coefficients + at, half, 2, true);

    const uint32_t *sources = book->cells.sources;
    for (size_t cell = 0; cell < q * q; cell++) spectrum[cell] = coefficients[sources[cell]];
    s->mean = 0;
    for (size_t k = 0; k < book->moving; k++) s->mean += coefficients[book->positions[k] * q];
}

/* The cells of one slice, with their signs, and where their transform goes. */
struct slice {
    const uint32_t *spectrum, *signs;
    uint32_t *totals;
};

/* Transform so many cells, a constant number of vectors at a time. */
INLINE void transform_groups(struct slice slice, size_t start, size_t size, size_t vectors) {
    for (size_t stop = start + size; start < stop; start += vectors * LANES) {
        const uint32_t *spectrum = slice.spectrum + start, *signs = slice.signs + start / 16;
        u32_vector v[GROUP];
        UNROLLED for (size_t i = 0; i < vectors; i++)
            v[i] = negate_some_u32(load_u32(spectrum + i * LANES), signs[i * LANES / 16], i * LANES % 16);
        if (vectors == 1) v[0] = stages_in_lanes(v[0], 1, LANES);
        UNROLLED for (size_t i = 0; i + 1 < vectors; i += 2) stages_in_two(v + i);
        stages_among(v, vectors, 2);
        UNROLLED for (size_t i = 0; i < vectors; i++) store_u32(slice.totals + start + i * LANES, v[i]);
    }
}

/* Transform so many cells, as join does. The recursion keeps most of the work in the nearest cache. */
static u32_vector transform(const struct slice *slice, size_t start, size_t size, bool writes) {
    const size_t group = size > GROUP * LANES ? GROUP * LANES : 16, groups = size / group;
    const size_t parts = groups >= GROUP ? GROUP : groups, part = size / parts;
    if (part == GROUP * LANES)
        transform_groups(*slice, start, size, GROUP);
    else if (part == 16)
        transform_groups(*slice, start, size, 16 / LANES);
    else
        for (size_t i = 0; i < parts; i++) transform(slice, start + i * part, part, true);

    /* Each call is compiled for its own constants. */
    uint32_t *totals = slice->totals + start;
    if (parts == GROUP) return writes ? join(totals, part, GROUP, true) : join(totals, part, GROUP, false);
    if (parts == 8) return writes ? join(totals, part, 8, true) : join(totals, part, 8, false);
    if (parts == 4) return writes ? join(totals, part, 4, true) : join(totals, part, 4, false);
    if (parts == 2) return writes ? join(totals, part, 2, true) : join(totals, part, 2, false);
    return join(totals, part, 1, false);
}

/* Either fill s->slice with q times the totals of slice a, or return the least of those. */
static uint32_t transform_slice(const struct codebook *book, struct scratch *s, size_t a, bool writes) {
    const size_t q = book->order;
    const struct cells *cells = &book->cells;
    /* Cell 0 holds what these codewords share. */
    uint32_t shared = s->mean;
    for (size_t k = book->moving; k < book->length; k++) {
        const size_t i = book->positions[k];
        shared += (uint32_t)q * s->costs[i * q + book->multiples[0][a * book->length + i]];
    }
    s->spectrum[0] = shared;

    const struct coefficient *end = cells->further + cells->further_count;
    for (const struct coefficient *c = cells->further; c < end; c++)
        s->spectrum[c->cell] = s->coefficients[cells->sources[c->cell]];
    for (const struct coefficient *c = cells->further; c < end; c++)
        s->spectrum[c->cell] += (1 - 2u * __builtin_parityl(c->frequency & a)) * s->coefficients[c->source];

    const struct slice slice = {s->spectrum, cells->signs + a * (q * q / 16), s->slice};
    return least_u32(transform(&slice, 0, q * q, writes));
}
