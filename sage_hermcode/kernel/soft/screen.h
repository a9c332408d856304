/* The best codeword for a table of floats, where that is quick to prove. soft/rounding.py takes the rest.
 *
 * The cost of a symbol is its distance below the best of its row. Scale the costs and round them down: the
 * total of a codeword is then a lower bound for its scaled cost. So only the few codewords whose total is
 * not above the scaled cost of the leader can beat it, and those are priced in floating point.
 *
 * No cost is negative, so a price has a relative error below N 2^-52. MARGIN covers that many times over.
 * Prices that are closer than that decide only if none of them was rounded.
 */
#include <math.h>

static const double MARGIN = 1 + 0x1p-28;

/* Fill s->tops and s->costs, and return the scale; or zero if the table has no spread that floats can scale. */
static double round_down(const struct codebook *book, struct scratch *s, const double *table) {
    const size_t q = book->order;
    double spread = 0;
    for (size_t i = 0; i < book->length; i++) {
        const double *row = table + i * q;
        double top = row[0], bottom = row[0];
        for (size_t j = 1; j < q; j++) {
            top = top > row[j] ? top : row[j];
            bottom = bottom < row[j] ? bottom : row[j];
        }
        if (bottom == -INFINITY) {
            bottom = top;
            for (size_t j = 0; j < q; j++)
                if (row[j] > -INFINITY && row[j] < bottom) bottom = row[j];
        }
        s->tops[i] = top;
        spread = spread > top - bottom ? spread : top - bottom;
    }
    if (!(spread > 1e-280 && spread < 1e280)) return 0;

    const double most = book->max_cost, scale = most / spread;
    for (size_t i = 0; i < book->length; i++) {
        const double top = s->tops[i], *row = table + i * q;
        uint32_t *costs = s->costs + i * q;
        for (size_t j = 0; j < q; j++) {
            const double cost = (top - row[j]) * scale;
            costs[j] = (uint32_t)(int32_t)(cost < most ? cost : most);
        }
    }
    return scale;
}

static void write_codeword(const struct codebook *book, size_t number, uint16_t *restrict codeword) {
    const uint32_t q = (uint32_t)book->order, ab = (uint32_t)number / q, c = (uint32_t)number % q;
    const uint16_t *third = book->multiples[2] + c * book->length;
    for (size_t i = 0; i < book->length; i++)
        codeword[i] = book->sums[symbol_before_c(book, ab / q, ab % q, i) * q + third[i]];
}

/* Return x + y, and note whether it was rounded. One of the two differences is always computed exactly. */
INLINE double add_and_check(double x, double y, bool *is_exact) {
    const double sum = x + y;
    *is_exact &= (sum - x == y) & (sum - y == x);
    return sum;
}

/* The codewords that have been priced. */
struct race {
    size_t leader;
    double least, second; /* the price of the leader, and the least of the others */
    bool is_exact;        /* no price was rounded */
    uint32_t bound;       /* a codeword with a greater entry in its slice is worse than the leader */
};

/* Price a codeword. `symbols` is room for it. */
static void enter(struct race *race, const struct codebook *book, const struct scratch *s, const double *table,
                  double scale, size_t number, uint16_t *symbols) {
    write_codeword(book, number, symbols);
    double price = 0;
    bool is_exact = true;
    for (size_t i = 0; i < book->length; i++) {
        const double cost = add_and_check(s->tops[i], -table[i * book->order + symbols[i]], &is_exact);
        price = add_and_check(price, cost, &is_exact);
    }
    race->is_exact &= is_exact;
    if (price < race->least || (price == race->least && number < race->leader)) {
        const double bound = price * scale * MARGIN * book->unit;
        *race = (struct race){number, price, race->least, race->is_exact, UINT32_MAX};
        if (bound >= 0 && bound < UINT32_MAX) race->bound = (uint32_t)bound;
    } else if (price < race->second) {
        race->second = price;
    }
}

static int32_t screen(const struct codebook *book, struct scratch *s, const double *table, uint16_t *codeword) {
    const size_t q = book->order, cells = q * q;
    const double scale = round_down(book, s, table);
    if (scale == 0) return -1;
    const size_t favorite = cheapest_codeword(book, s), best = favorite / cells;
    struct race race = {0, INFINITY, INFINITY, true, UINT32_MAX};
    enter(&race, book, s, table, scale, favorite, codeword);

    /* With more rivals than this, the finer rounding of the next stage is quicker. */
    size_t patience = 32 + q * cells / (16 * book->length);
    for (size_t step = 0; step < q; step++) {
        const size_t a = best + step - (best + step < q ? 0 : q);
        if (s->minima[a] > race.bound) continue;
        if (a != best) fill_slice(book, s, a);
        for (size_t cell = 0; (cell = next_within(s->slice, cell, cells, race.bound)) < cells; cell++) {
            if (--patience == 0) return -1;
            if (a * cells + cell != favorite) enter(&race, book, s, table, scale, a * cells + cell, codeword);
        }
    }
    if (!(race.least < INFINITY && (race.is_exact || race.second > race.least * MARGIN))) return -1;

    int32_t departures = 0;
    write_codeword(book, race.leader, codeword);
    for (size_t i = 0; i < book->length; i++) departures += table[i * q + codeword[i]] < s->tops[i];
    return departures;
}
