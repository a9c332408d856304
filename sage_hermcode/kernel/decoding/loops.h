/* The vector loops, as the rest of the kernel calls them. None needs the GIL or changes a code. */
#ifndef HERMCODE_LOOPS_H
#define HERMCODE_LOOPS_H

#include "decoding/blocks.h"
#include "decoding/locator.h"

/* Contiguous arrays with one row for each word. A function uses those that it needs. */
struct batch {
    size_t rows;
    size_t width;          /* the bytes of a symbol: 1 if the lanes are bytes, and else 1, 2 or 4 */
    const void *input;     /* messages to encode, or words to decode */
    const uint8_t *erased; /* a flag for each symbol of the words, or NULL */
    void *messages, *codewords;
    int32_t *errors; /* -1 for a failure, whose message and codeword are zeros */
};

enum batch_status { BATCH_DONE, BATCH_OUT_OF_MEMORY, BATCH_OUT_OF_RANGE };

/* Long rows are worked on this many symbols at a time, which stay in the first cache. */
enum { SPAN = 384 };

static inline size_t span_at(size_t start, size_t length) {
    return length - start < SPAN ? length - start : SPAN;
}

struct loops {
    /* y += c x, for `count` lanes. With byte lanes, that serves for labels of any width too. */
    void (*add_multiple)(const GF *f, void *y, label c, const void *x, size_t count);
    /* The code with this generator matrix. */
    enum batch_status (*encode)(const struct code *code, const struct batch *batch);
    enum batch_status (*decode)(const struct code *code, const struct blocks *blocks,
                                const struct batch *batch);
    /* Append to each row its product with the matrix. */
    enum batch_status (*append_checks)(const struct code *code, const struct batch *batch);
    /* The code with this parity-check matrix. A message is a codeword without its last three symbols. */
    enum batch_status (*decode_dual)(const struct code *code, const struct locator *locator,
                                     const struct batch *batch);
};

DECLARE_VERSIONS(const struct loops, byte_loops);
DECLARE_VERSIONS(const struct loops, wide_loops);

static inline const struct loops *loops_for(const GF *f) {
    if (gf_lane_bytes(f) == 1) return VERSION_FOR(byte_loops, f->instruction_set);
    return VERSION_FOR(wide_loops, f->instruction_set);
}

/* For append_checks and decode_dual. Where across.h applies, AVX2 is faster than AVX-512 along the rows. */
static inline const struct loops *dual_loops_for(const GF *f, const struct batch *batch) {
    enum { MANY_ROWS = 256 };
    const bool goes_across = gf_lane_bytes(f) == 1 && !batch->erased && batch->rows >= MANY_ROWS;
    return goes_across && f->instruction_set == AVX512 ? VERSION_FOR(byte_loops, AVX2) : loops_for(f);
}

#endif
