/* The vector loops for soft decisions. None needs the GIL or changes a codebook. */
#ifndef HERMCODE_SOFT_LOOPS_H
#define HERMCODE_SOFT_LOOPS_H

#include "soft/codebook.h"

/* The memory of one thread. */
struct scratch {
    double *tops;      /* the greatest entry of each row of the table */
    uint32_t *costs;   /* N q */
    uint32_t *minima;  /* the least total of each slice */
    uint32_t *slice;   /* the q^2 totals of one slice, times the unit */
    uint32_t *coefficients, *spectrum;
    uint32_t mean; /* q times the mean total of the moving positions */
    uint16_t *lines, *short_slice;
    uint32_t *offsets;
};

/* Zeros that start at a cache line, with room for a vector to start at any of them. */
static inline void *new_zeros(size_t count, size_t width, bool *succeeded) {
    void *memory;
    if (posix_memalign(&memory, 64, count * width + 64) == 0) return memset(memory, 0, count * width + 64);
    *succeeded = false;
    return NULL;
}

/* Returns false for lack of memory. Call free_scratch in either case. */
static inline bool allocate_scratch(struct scratch *s, const struct codebook *book) {
    const size_t q = book->order, length = book->length;
    bool succeeded = true;
    *s = (struct scratch){.tops = new_zeros(length, 8, &succeeded)};
    s->costs = new_zeros(length * q, 4, &succeeded);
    s->minima = new_zeros(q, 4, &succeeded);
    s->slice = new_zeros(q * q, 4, &succeeded);
    if (book->by_transform) {
        s->coefficients = new_zeros(length * q, 4, &succeeded);
        s->spectrum = new_zeros(q * q, 4, &succeeded);
    } else {
        s->lines = new_zeros(book->translates.lines * book->translates.stride, 2, &succeeded);
        s->short_slice = new_zeros(q * q, 2, &succeeded);
        s->offsets = new_zeros(length * q, 4, &succeeded);
    }
    return succeeded;
}

static inline void free_scratch(struct scratch *s) {
    void *arrays[] = {s->tops,     s->costs, s->minima,      s->slice,  s->coefficients,
                      s->spectrum, s->lines, s->short_slice, s->offsets};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++) free(arrays[k]);
}

struct two_least {
    uint32_t number; /* of the first codeword with the least total */
    uint32_t least;
    uint32_t second; /* the least total of the others */
};

/* Tables have shape (N, q). Costs are at most max_cost. */
struct soft_loops {
    /* Write the totals of the slices from start to before stop. */
    void (*totals)(const struct codebook *book, struct scratch *s, const uint32_t *costs, size_t start,
                   size_t stop, uint32_t *totals);
    struct two_least (*two_least)(const struct codebook *book, struct scratch *s, const uint32_t *costs);
    /* If the first codeword of greatest score can be proved so, write it and return at how many positions
     * another symbol has a greater score. Else return -1. */
    int32_t (*screen)(const struct codebook *book, struct scratch *s, const double *table, uint16_t *codeword);
};

DECLARE_VERSIONS(const struct soft_loops, soft_loops);

static inline const struct soft_loops *soft_loops_for(const GF *f) {
    /* Fewer than 16 totals fit in a vector of AVX2, and wider loads would only cross more cache lines. */
    const bool prefers_avx2 = f->instruction_set == AVX512 && f->p != 2 && f->q < 16;
    return VERSION_FOR(soft_loops, prefers_avx2 ? AVX2 : f->instruction_set);
}

#endif
