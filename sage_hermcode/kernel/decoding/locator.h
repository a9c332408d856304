/* Find a point of an arc from any multiple of its column.
 *
 * Each line through the first point holds at most one other, so a table of those q + 1 lines finds it.
 */
#ifndef HERMCODE_LOCATOR_H
#define HERMCODE_LOCATOR_H

#include "decoding/code.h"

struct locator {
    label axes[2][3];    /* two lines through the first point */
    uint32_t *positions; /* for each slope the other point on that line, or else 0 */
};

/* The slope of the line from the first point to another: a label, or q for the second axis. The first point
 * itself gets q + 1. */
static inline size_t slope_of(const struct locator *locator, const GF *f, const label point[3]) {
    const label rise = gf_dot(f, locator->axes[0], point), run = gf_dot(f, locator->axes[1], point);
    if (run) return gf_div(f, rise, run);
    return rise ? f->q : f->q + 1;
}

/* The one position whose column can be a multiple of the point. */
static inline size_t locate(const struct locator *locator, const GF *f, const label point[3]) {
    return locator->positions[slope_of(locator, f, point)];
}

/* The code has at least three columns. Returns false for lack of memory. */
static inline bool build_locator(struct locator *locator, const struct code *code) {
    const GF *f = &code->field;
    locator->positions = calloc(f->q + 2, sizeof(uint32_t));
    if (!locator->positions) return false;
    for (int k = 0; k < 2; k++) gf_cross(f, code->columns[0], code->columns[k + 1], locator->axes[k]);
    for (size_t i = 1; i < code->length; i++)
        locator->positions[slope_of(locator, f, code->columns[i])] = (uint32_t)i;
    return true;
}

static inline void free_locator(struct locator *locator) { free(locator->positions); }

#endif
