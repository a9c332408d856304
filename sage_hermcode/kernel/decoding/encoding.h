/* Encode with a generator matrix of three rows. */

static enum batch_status encode(const struct code *code, const struct batch *batch) {
    const size_t length = code->length, width = width_of(batch);
    _Alignas(64) lane span[SPAN] = {0};
    for (size_t index = 0; index < batch->rows; index++) {
        label message[3];
        for (int r = 0; r < 3; r++) {
            message[r] = get_entry(batch->input, width, 3 * index + r);
            if (message[r] >= code->field.q) return BATCH_OUT_OF_RANGE;
        }
        const struct row output = row_of(batch->codewords, width, length, batch->rows, index);
        for (size_t start = 0; start < length; start += SPAN) {
            combine_rows(code, message, start, span_at(start, length), span);
            write_symbols(output, start, span, span_at(start, length));
        }
    }
    return BATCH_DONE;
}
