/* The total cost of every codeword, a slice at a time, by either of two methods; and what is made of it. */
#include "soft/loops.h"

#define LANES (VECTOR_BYTES / 4)
#define UNROLLED PRAGMA(GCC unroll 16)

#include "soft/hadamard.h"
#include "soft/translates.h"

/* Get ready for the slices of the table in s->costs. */
static void prepare(const struct codebook *book, struct scratch *s) {
    if (book->by_transform)
        fill_spectrum(book, s);
    else
        fill_lines(book, s);
}

/* Fill s->slice. */
static void fill_slice(const struct codebook *book, struct scratch *s, size_t a) {
    if (book->by_transform) {
        transform_slice(book, s, a, true);
        return;
    }
    add_slice(book, s, a);
    for (size_t cell = 0; cell < book->order * book->order; cell++) s->slice[cell] = s->short_slice[cell];
}

/* The least entry that fill_slice would write. */
static uint32_t least_of_slice(const struct codebook *book, struct scratch *s, size_t a) {
    return book->by_transform ? transform_slice(book, s, a, false) : add_slice(book, s, a);
}

static void totals(const struct codebook *book, struct scratch *s, const uint32_t *costs, size_t start,
                   size_t stop, uint32_t *totals) {
    const size_t cells = book->order * book->order;
    const int shift = __builtin_ctz(book->unit);
    memcpy(s->costs, costs, book->length * book->order * sizeof *costs);
    prepare(book, s);
    for (size_t a = start; a < stop; a++, totals += cells) {
        fill_slice(book, s, a);
        for (size_t cell = 0; cell < cells; cell++) totals[cell] = s->slice[cell] >> shift;
    }
}

/* The first place from `start` on whose entry is at most the bound; or one that is at least `count`. */
INLINE size_t next_within(const uint32_t *slice, size_t start, size_t count, uint32_t bound) {
    for (; start < count; start += LANES) {
        const uint64_t above = u32_below(repeat_u32(bound), load_u32(slice + start));
        if (above != (1u << LANES) - 1) return start + __builtin_ctzll(~above);
    }
    return count;
}

/* Return the number of the first codeword with the least total for s->costs. Fill s->minima, and s->slice
 * with the slice of that codeword. */
static size_t cheapest_codeword(const struct codebook *book, struct scratch *s) {
    const size_t q = book->order, cells = q * q;
    prepare(book, s);
    size_t best = 0;
    for (size_t a = 0; a < q; a++) {
        s->minima[a] = least_of_slice(book, s, a);
        if (s->minima[a] < s->minima[best]) best = a;
    }
    fill_slice(book, s, best);
    return best * cells + next_within(s->slice, 0, cells, s->minima[best]);
}

static struct two_least two_least(const struct codebook *book, struct scratch *s, const uint32_t *costs) {
    const size_t q = book->order, cells = q * q;
    memcpy(s->costs, costs, book->length * q * sizeof *costs);
    const size_t number = cheapest_codeword(book, s), best = number / cells, first = number % cells;
    const uint32_t least = s->minima[best];

    uint32_t second = s->minima[best] = s->slice[first] = UINT32_MAX;
    for (size_t cell = 0; cell < cells; cell++) second = s->slice[cell] < second ? s->slice[cell] : second;
    for (size_t a = 0; a < q; a++) second = s->minima[a] < second ? s->minima[a] : second;
    return (struct two_least){(uint32_t)number, least / book->unit, second / book->unit};
}

#include "soft/screen.h"

const struct soft_loops VERSION(soft_loops) = {totals, two_least, screen};
