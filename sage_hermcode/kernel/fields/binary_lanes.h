/* Products in a binary field by Horner's rule on the bits of one factor, for lanes of either width. */

INLINE lanes times_z(const GF *f, lanes x) {
    return (x + x) ^ (where_bit(x, f->degree - 1) & (lane)f->modulus);
}

INLINE lanes binary_dot(const GF *f, const lanes a[3], const lanes b[3]) {
    lanes sum = {0};
    for (int bit = f->degree - 1; bit >= 0; bit--) {
        const lanes terms =
            (where_bit(a[0], bit) & b[0]) ^ (where_bit(a[1], bit) & b[1]) ^ (where_bit(a[2], bit) & b[2]);
        sum = times_z(f, sum) ^ terms;
    }
    return sum;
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
