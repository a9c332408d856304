/* Decide any word in O(N), however many of its quadruples are coplanar.
 *
 * Each triple in each block of five positions votes for its plane. A plane within the radius gets over a
 * twentieth of the votes; the manual's page on decoders has the proof. The method of Misra and Gries finds
 * such planes with a fixed number of counters.
 */

enum { COUNTERS = 32 }; /* they keep every plane with over 1/33 of the votes */

struct tally {
    size_t used;
    size_t cancelled; /* how many votes each plane may have lost */
    uint64_t planes[COUNTERS + 1];
    size_t votes[COUNTERS + 1];
};

/* When the counters overflow, cancel one vote of each plane. */
static void cancel_votes(struct tally *tally) {
    size_t left = 0;
    for (size_t i = 0; i < tally->used; i++)
        if (tally->votes[i] > 1) {
            tally->planes[left] = tally->planes[i];
            tally->votes[left] = tally->votes[i] - 1;
            left++;
        }
    tally->used = left;
    tally->cancelled++;
}

static void add_vote(struct tally *tally, uint64_t plane) {
    for (size_t i = 0; i < tally->used; i++)
        if (tally->planes[i] == plane) {
            tally->votes[i]++;
            return;
        }
    tally->planes[tally->used] = plane;
    tally->votes[tally->used] = 1;
    tally->used++;
    if (tally->used > COUNTERS) cancel_votes(tally);
}

/* `positions` lists those that are not erased. */
static void vote(const struct code *code, struct search *search, const uint32_t *positions) {
    struct tally tally = {0};
    label message[3];
    size_t blocks = 0;
    for (size_t start = 0; start < search->kept; start += 5, blocks++) {
        const size_t stop = start + 5 < search->kept ? start + 5 : search->kept;
        for (size_t i = start; i < stop; i++)
            for (size_t j = i + 1; j < stop; j++)
                for (size_t k = j + 1; k < stop; k++) {
                    const uint32_t triple[3] = {positions[i], positions[j], positions[k]};
                    plane_of_positions(code, &search->word, triple, message);
                    add_vote(&tally, key_of_plane(message));
                }
    }
    /* A block with k correct symbols gives the right plane at least k - 2 votes. */
    const size_t needed = search->kept - search->radius;
    for (size_t i = 0; i < tally.used && search->verdict == UNDECIDED; i++) {
        if (tally.votes[i] + tally.cancelled + 2 * blocks < needed) continue;
        plane_of_key(tally.planes[i], message);
        try_plane(code, search, message);
    }
}
