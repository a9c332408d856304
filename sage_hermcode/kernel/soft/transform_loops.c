/* The Walsh-Hadamard transform. One stage replaces each pair (x, y) at some distance by (x + y, x - y). */
#include "soft/transform_loops.h"

#define LANES (VECTOR_BYTES / 4)

/* So many vectors stay in registers through several stages. Only AVX-512 has room for 16. */
#define GROUP (LANES == 16 ? 16 : 8)

#define UNROLLED PRAGMA(GCC unroll 16)

/* The stages within a vector, for transforms of the given size. */
INLINE u32_vector stages_in_lanes(u32_vector v, size_t size) {
    static const uint32_t second_of_pair[4] = {0xAAAA, 0xCCCC, 0xF0F0, 0xFF00};
    UNROLLED for (uint32_t stage = 0; 1 << stage < LANES; stage++) {
        const uint32_t distance = 1 << stage;
        if (distance < size) {
            v = add_or_subtract_u32(permute_u32(v, lane_numbers() ^ distance), v, second_of_pair[stage]);
        }
    }
    return v;
}

/* All stages of two vectors, in fewer steps. Each round pairs neighbors and rotates the bits of the places,
 * so the last one restores their order. */
INLINE void stages_in_two(u32_vector *v) {
    UNROLLED for (size_t distance = 1; distance <= LANES; distance *= 2) {
        const u32_vector x = alternate_u32(v[0], v[1], 0), y = alternate_u32(v[0], v[1], 1);
        v[0] = x + y;
        v[1] = x - y;
    }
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

/* Join a constant number of adjacent transforms, each of the given size, into one. */
INLINE void join(uint32_t *x, size_t size, size_t count) {
    for (size_t at = 0; at < size; at += LANES) {
        u32_vector v[GROUP];
        UNROLLED for (size_t i = 0; i < count; i++) v[i] = load_u32(x + i * size + at);
        stages_among(v, count, 1);
        UNROLLED for (size_t i = 0; i < count; i++) store_u32(x + i * size + at, v[i]);
    }
}

/* Transform each row of the costs, and put the coefficients into their cells. */
static void fill_spectrum(const Hadamard *h, const uint32_t *costs) {
    const size_t q = h->order, size = h->length * q;
    uint32_t *coefficients = h->coefficients;
    memcpy(coefficients, costs, size * sizeof *costs);
    for (size_t at = 0; at < size; at += LANES) {
        store_u32(coefficients + at, stages_in_lanes(load_u32(coefficients + at), q));
    }
    for (size_t half = LANES; half < q; half *= 2) {
        for (size_t at = 0; at < size; at += 2 * half) join(coefficients + at, half, 2);
    }

    coefficients[0] = 0; /* the source of the empty cells */
    for (size_t cell = 0; cell < q * q; cell++) h->spectrum[cell] = coefficients[h->sources[cell]];
}

/* Return a vector of cells with the signs of slice a. */
INLINE u32_vector signed_cells(const Hadamard *h, size_t a, size_t cell) {
    const uint32_t signs = h->signs[a * (h->order * h->order / 16) + cell / 16];
    return add_or_subtract_u32(repeat_u32(0), load_u32(h->spectrum + cell), signs >> cell % 16);
}

/* Transform the group of vectors with the given number. */
INLINE void transform_group(const Hadamard *h, size_t a, size_t group) {
    const size_t start = group * GROUP * LANES;
    uint32_t *slice = h->slice + start;
    u32_vector v[GROUP];
    UNROLLED for (size_t i = 0; i < GROUP; i++) v[i] = signed_cells(h, a, start + i * LANES);
    UNROLLED for (size_t i = 0; i < GROUP; i += 2) stages_in_two(v + i);
    stages_among(v, GROUP, 2);
    UNROLLED for (size_t i = 0; i < GROUP; i++) store_u32(slice + i * LANES, v[i]);
}

/* Transform so many cells of slice a. The recursion keeps most of the work in the nearest cache. */
static void transform(const Hadamard *h, size_t a, size_t start, size_t size) {
    if (size == GROUP * LANES) {
        transform_group(h, a, start / size);
    } else if (size == LANES) {
        store_u32(h->slice + start, stages_in_lanes(signed_cells(h, a, start), LANES));
    } else {
        const size_t groups = size / (GROUP * LANES);
        const size_t parts = groups >= GROUP ? GROUP : groups >= 4 ? 4 : 2, part = size / parts;
        for (size_t i = 0; i < parts; i++) transform(h, a, start + i * part, part);
        /* Each call is compiled for its own constant. */
        if (parts == GROUP) join(h->slice + start, part, GROUP);
        if (parts == 4) join(h->slice + start, part, 4);
        if (parts == 2) join(h->slice + start, part, 2);
    }
}

/* Fill h->slice with q times the totals of the codewords whose first symbol is a. */
static void fill_slice(const Hadamard *h, const uint32_t *costs, size_t a) {
    const size_t q = h->order;
    /* Cell 0 holds what these codewords share: the cost of a, and the mean cost at the other positions. */
    uint32_t shared = (uint32_t)q * costs[a];
    for (size_t i = 1; i < h->length; i++) shared += h->coefficients[i * q];
    h->spectrum[0] = shared;
    transform(h, a, 0, q * q);
}

void VERSION(slice_totals)(const Hadamard *h, const uint32_t *costs, size_t start, size_t stop,
                           uint32_t *totals) {
    const size_t cells = h->order * h->order;
    const int degree = __builtin_ctzl(h->order);
    fill_spectrum(h, costs);
    for (size_t a = start; a < stop; a++, totals += cells) {
        fill_slice(h, costs, a);
        for (size_t cell = 0; cell < cells; cell++) totals[cell] = h->slice[cell] >> degree;
    }
}

/* Whether any of some totals, a whole number of vectors, is below the bound. */
INLINE int any_below(const uint32_t *totals, size_t count, uint32_t bound) {
    u32_vector least = load_u32(totals);
    for (size_t at = LANES; at < count; at += LANES) least = min_u32(least, load_u32(totals + at));
    return u32_below(least, repeat_u32(bound)) != 0;
}

/* Update the record with some totals, of which the first belongs to the codeword with the given number. */
INLINE void consider(TwoLeast *found, const uint32_t *totals, size_t count, size_t number) {
    for (size_t at = 0; at < count; at += LANES) {
        uint64_t lanes = u32_below(load_u32(totals + at), repeat_u32(found->second));
        for (; lanes; lanes &= lanes - 1) {
            const size_t i = at + __builtin_ctzll(lanes);
            if (totals[i] < found->least) {
                found->second = found->least;
                found->least = totals[i];
                found->number = (uint32_t)(number + i);
            } else if (totals[i] < found->second) {
                found->second = totals[i];
            }
        }
    }
}

TwoLeast VERSION(two_least)(const Hadamard *h, const uint32_t *costs) {
    const size_t q = h->order, cells = q * q, run = GROUP * LANES;
    TwoLeast found = {0, UINT32_MAX, UINT32_MAX};
    fill_spectrum(h, costs);
    for (size_t a = 0; a < q; a++) {
        fill_slice(h, costs, a);
        if (cells < run) {
            consider(&found, h->slice, cells, a * cells);
            continue;
        }
        for (size_t at = 0; at < cells; at += run) {
            const uint32_t *totals = h->slice + at;
            if (any_below(totals, run, found.second)) consider(&found, totals, run, a * cells + at);
        }
    }
    found.least /= q;
    found.second /= q;
    return found;
}
