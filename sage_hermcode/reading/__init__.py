"""Read what users pass: symbols, words, batches, and the values of other libraries."""
