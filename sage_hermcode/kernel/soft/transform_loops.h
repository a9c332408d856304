/* The total cost of every codeword over GF(2^h), by the Walsh-Hadamard transform.
 *
 * A slice is the q^2 codewords with one first symbol. All sums are modulo 2^32, and give q times the
 * total, so they are exact for totals below 2^32 / q. arithmetic/soft_spectrum.py has the method.
 */
#ifndef HERMCODE_SOFT_LOOPS_H
#define HERMCODE_SOFT_LOOPS_H

#include <stddef.h>
#include <stdint.h>

#include "fields/sets.h"

/* The lanes of the widest vector. A slice has at least so many cells. */
#define MAX_LANES 16

typedef struct {
    size_t order, length;
    const uint32_t *sources; /* for each of the q^2 cells, its place among the coefficients */
    const uint16_t *signs;   /* bit cell % 16 of signs[a][cell / 16] is set if slice a negates the cell */
    uint32_t *coefficients;  /* scratch: N * q + MAX_LANES */
    uint32_t *spectrum;      /* scratch: q^2 */
    uint32_t *slice;         /* scratch: q^2 */
} Hadamard;

typedef struct {
    uint32_t number; /* of the first codeword with the least total */
    uint32_t least;
    uint32_t second; /* the least total of the others */
} TwoLeast;

/* Write the totals of the slices from start to before stop. The costs have shape (N, q). */
typedef void slice_totals_function(const Hadamard *h, const uint32_t *costs, size_t start, size_t stop,
                                   uint32_t *totals);
DECLARE_VERSIONS(slice_totals_function, slice_totals);

/* Search all slices. */
typedef TwoLeast two_least_function(const Hadamard *h, const uint32_t *costs);
DECLARE_VERSIONS(two_least_function, two_least);

static inline void slice_totals(int set, const Hadamard *h, const uint32_t *costs, size_t start, size_t stop,
                                uint32_t *totals) {
    VERSION_FOR(slice_totals, set)(h, costs, start, stop, totals);
}

static inline TwoLeast two_least(int set, const Hadamard *h, const uint32_t *costs) {
    return VERSION_FOR(two_least, set)(h, costs);
}

#endif
