/* Products in a binary field by Horner's rule on the bits of one factor, for lanes of either width. */

INLINE lanes times_z(const GF *f, lanes x) {
    return (x + x) ^ (where_bit(x, f->degree - 1) & (lane)f->modulus);
}

/* Labels are moved to the top of their lanes, since the top bit is the quickest to test. No bit leaves its
 * lane, so the shifts may treat lanes of any width as u32. */
INLINE lanes binary_dot(const GF *f, const lanes a[3], const lanes b[3]) {
    const int shift = 8 * (int)sizeof(lane) - f->degree;
    const lanes modulus = (lanes)((u32_vector)repeat_lane(f->modulus & (f->q - 1)) << shift);
    lanes bits[3], factors[3], sum = {0};
    for (int k = 0; k < 3; k++) {
        bits[k] = (lanes)((u32_vector)a[k] << shift);
        factors[k] = (lanes)((u32_vector)b[k] << shift);
    }
    for (int step = 0; step < f->degree; step++) {
        lanes terms = {0};
        for (int k = 0; k < 3; k++) {
            terms ^= where_top_bit(bits[k]) & factors[k];
            bits[k] += bits[k];
        }
        sum = (sum + sum) ^ terms ^ (where_top_bit(sum) & modulus);
    }
    return (lanes)((u32_vector)sum >> shift);
}

/* The word is read once for each bit, so it is taken a span at a time. */
INLINE void binary_syndrome(const struct code *code, const lane *word, label syndrome[3]) {
    const GF *f = &code->field;
    lanes totals[3] = {{0}, {0}, {0}};
    for (size_t start = 0; start < code->length; start += SPAN) {
        const size_t stop = start + span_at(start, code->length);
        lanes sums[3] = {{0}, {0}, {0}};
        for (int bit = f->degree - 1; bit >= 0; bit--) {
            for (int r = 0; r < 3; r++) sums[r] = times_z(f, sums[r]);
            for (size_t i = start; i < stop; i += LANES) {
                const lanes chosen = where_bit(load_lanes(word + i), bit);
                for (int r = 0; r < 3; r++) sums[r] ^= chosen & load_lanes((const lane *)code->rows[r] + i);
            }
        }
        for (int r = 0; r < 3; r++) totals[r] ^= sums[r];
    }
    for (int r = 0; r < 3; r++) syndrome[r] = xor_of_lanes(totals[r]);
}
