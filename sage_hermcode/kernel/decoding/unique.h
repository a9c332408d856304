/* Unique decoding of an [N, 3] MDS code, with or without erasures.
 *
 * A codeword within the radius agrees with over half of the symbols, and so with four in some block of six.
 * Hence it is enough to try the planes of the coplanar quadruples of the blocks. One exception remains: a
 * last block of three symbols, all of them correct. A word that keeps offering new planes goes to a vote.
 */
#include "decoding/trial.h"

#include "decoding/voting.h"

/* A vector tests a part of a block, or one block, or several. */
enum { PATTERN = LANES > (int)TESTS_PER_BLOCK ? LANES : (int)TESTS_PER_BLOCK };

/* The steps for one short word each wait for the last, and branch unpredictably. So a tile of words takes
 * each step together, which lets the processor overlap them. */
enum { MAX_TILE = 32, TILE_BYTES = 2048 };

struct workspace {
    const struct code *code;
    lane corners[4][PATTERN]; /* corner_of for the first tests. From any block on, it repeats */
    size_t tile;
    struct search searches[MAX_TILE];
    struct blocks kept_blocks; /* the blocks of the positions that are not erased */
    lane *kept_symbols;
};

/* The entry is written in any case, and & stands for &&, so that there is no branch to mispredict. */
INLINE void append_if(struct search **list, size_t *count, struct search *search, bool condition) {
    list[*count] = search;
    *count += condition ? 1 : 0;
}

INLINE bool is_open(const struct search *search) {
    return (search->verdict == UNDECIDED) & (search->tries < REMEMBERED_PLANES);
}

/* One bit for each of the tests from `first` on: whether its quadruple is coplanar, with nothing erased. */
INLINE uint64_t coplanar_quadruples(const struct workspace *space, const struct blocks *blocks, size_t first,
                                    const struct search *search) {
    const GF *f = &space->code->field;
    const size_t start = BLOCK * (first / TESTS_PER_BLOCK);
    const lane *window = search->block_symbols + start, *corners[4], *coefficients[3];
    for (int k = 0; k < 4; k++) corners[k] = space->corners[k] + first % TESTS_PER_BLOCK;
    for (int k = 0; k < 3; k++) coefficients[k] = (const lane *)blocks->coefficients[k] + first;

    const lanes fourth = pick_lanes(window, load_lanes(corners[3]));
    const uint64_t unused = equal_lanes(load_lanes(coefficients[0]), repeat_lane(as_coefficient(f, 0)));
    const uint64_t coplanar = equal_lanes(dot_picked(f, coefficients, window, corners), fourth) & ~unused;
    if (!search->block_kept) return coplanar;
    lanes whole = ~(lanes){0};
    for (int k = 0; k < 4; k++) whole &= pick_lanes(search->block_kept + start, load_lanes(corners[k]));
    return coplanar & nonzero_lanes(whole);
}

INLINE void try_next_hit(const struct code *code, const struct blocks *blocks, size_t first,
                         struct search *search) {
    /* Neighboring hits come first: five correct symbols give them, and chance seldom does. */
    const uint64_t neighbors = search->hits & search->hits >> 1;
    const int bit = __builtin_ctzll(neighbors ? neighbors : search->hits);
    const size_t test = first + bit;
    search->hits ^= (uint64_t)1 << bit;
    label symbols[3], message[3];
    for (int k = 0; k < 3; k++) symbols[k] = search->block_symbols[corner_of(test, k)];
    plane_of_test(blocks, code, test, symbols, message);
    try_plane(code, search, message);
}

/* Try the planes of the hits of some words, one for each word in turn. */
INLINE void try_hits(const struct code *code, const struct blocks *blocks, size_t first, struct search **busy,
                     size_t count) {
    while (count > 0) {
        for (size_t i = 0; i < count; i++) try_next_hit(code, blocks, first, busy[i]);
        size_t left = 0;
        for (size_t i = 0; i < count; i++)
            append_if(busy, &left, busy[i], is_open(busy[i]) & (busy[i]->hits != 0));
        count = left;
    }
}

/* Try the plane of each coplanar quadruple of each word, until it is decided or has offered too many. */
static void try_quadruples(const struct workspace *space, struct blocks *blocks, struct search **open,
                           size_t count) {
    size_t first = 0;
    while (first < TESTS_PER_BLOCK * block_count(blocks->length) && count > 0) {
        if (first == TESTS_PER_BLOCK * blocks->prepared) prepare_block(blocks, space->code);
        const size_t ready = TESTS_PER_BLOCK * blocks->prepared - first;
        const size_t tests = ready < LANES ? ready : LANES;

        struct search *busy[MAX_TILE];
        size_t busy_count = 0, left = 0;
        for (size_t i = 0; i < count; i++) {
            open[i]->hits = coplanar_quadruples(space, blocks, first, open[i]) & UINT64_MAX >> (64 - tests);
            append_if(busy, &busy_count, open[i], open[i]->hits != 0);
        }
        try_hits(space->code, blocks, first, busy, busy_count);
        for (size_t i = 0; i < count; i++) append_if(open, &left, open[i], is_open(open[i]));
        count = left;
        first += tests;
    }
}

/* Cut the symbols that are not erased into new blocks. Words with the same erasures share the work. */
static void close_gaps(struct workspace *space, struct search *search) {
    const struct word *word = &search->word;
    struct blocks *blocks = &space->kept_blocks;
    bool same = blocks->length == search->kept;
    size_t count = 0;
    for (size_t i = 0; count < search->kept; i += LANES)
        for (uint64_t kept = nonzero_lanes(load_lanes(word->kept + i)); kept; kept &= kept - 1, count++) {
            const uint32_t position = (uint32_t)i + __builtin_ctzll(kept);
            same &= blocks->positions[count] == position;
            blocks->positions[count] = position;
            space->kept_symbols[count] = word->symbols[position];
        }
    blocks->length = count;
    if (!same) blocks->prepared = 0;
    search->block_symbols = space->kept_symbols;
    search->block_kept = NULL;
}

/* Finish a word that the code's own blocks have left undecided. If it stays so, it has no close codeword. */
static void finish_search(struct workspace *space, struct blocks *blocks, struct search *search) {
    if (search->word.erasures > 0) {
        /* Those blocks usually find the codeword of such a word too, but they prove nothing about it. */
        close_gaps(space, search);
        blocks = &space->kept_blocks;
        if (is_open(search)) try_quadruples(space, blocks, (struct search *[]){search}, 1);
        if (search->verdict != UNDECIDED) return;
    }
    if (search->tries == REMEMBERED_PLANES) {
        vote(space->code, search, blocks->positions);
    } else if (blocks->length % BLOCK == 3) {
        label message[3];
        plane_of_positions(space->code, &search->word, blocks->positions + blocks->length - 3, message);
        try_plane(space->code, search, message);
    }
}

INLINE void start_search(const struct code *code, struct search *search, bool with_erasures) {
    search->kept = code->length - search->word.erasures;
    search->radius = (search->kept - 3) / 2;
    search->verdict = search->kept < 3 ? FAILED : UNDECIDED;
    search->tries = 0;
    search->block_symbols = search->word.symbols;
    search->block_kept = with_erasures ? search->word.kept : NULL;
}

INLINE void write_answer(const struct code *code, const struct search *search, const struct batch *batch,
                         size_t index) {
    const size_t length = code->length, width = width_of(batch);
    const struct row output = row_of(batch->codewords, width, length, batch->rows, index);
    const label mask = search->verdict == DECODED ? UINT32_MAX : 0;
    const lane *codeword = search->word.codeword;
    for (size_t i = 0; i < length; i += LANES)
        store_into(output, i, load_lanes(codeword + i) & repeat_lane(mask));
    for (int r = 0; r < 3; r++) set_entry(batch->messages, width, 3 * index + r, search->message[r] & mask);
    batch->errors[index] = mask ? (int32_t)search->errors : -1;
}

static enum batch_status decode_tile(struct workspace *space, struct blocks *blocks,
                                     const struct batch *batch, size_t start, size_t size) {
    const struct code *code = space->code;
    struct search *searches = space->searches, *open[MAX_TILE];
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        if (!read_word(&searches[i].word, code, batch, start + i)) return BATCH_OUT_OF_RANGE;
        start_search(code, &searches[i], batch->erased != NULL);
        append_if(open, &count, &searches[i], is_open(&searches[i]));
    }
    try_quadruples(space, blocks, open, count);
    for (size_t i = 0; i < size; i++) {
        if (searches[i].verdict == UNDECIDED) finish_search(space, blocks, &searches[i]);
        write_answer(code, &searches[i], batch, start + i);
    }
    return BATCH_DONE;
}

/* Call free_workspace even if this returns false. */
static bool allocate_workspace(struct workspace *space, const struct code *code, const struct batch *batch) {
    space->code = code;
    space->kept_blocks = (struct blocks){0};
    space->kept_symbols = NULL;
    for (int k = 0; k < 4; k++)
        for (int test = 0; test < PATTERN; test++) space->corners[k][test] = (lane)corner_of(test, k);

    const size_t fitting = 1 + TILE_BYTES / (code->length * sizeof(lane));
    for (space->tile = 0; space->tile < MAX_TILE && space->tile < fitting && space->tile < batch->rows;) {
        struct search *search = &space->searches[space->tile++];
        *search = (struct search){0};
        if (!allocate_word(&search->word, code->length)) return false;
    }
    if (!batch->erased) return true;
    space->kept_symbols = new_lanes(&code->field, code->length);
    return space->kept_symbols && allocate_blocks(&space->kept_blocks, &code->field, code->length);
}

static void free_workspace(struct workspace *space) {
    for (size_t i = 0; i < space->tile; i++) free_word(&space->searches[i].word);
    free_blocks(&space->kept_blocks);
    free(space->kept_symbols);
}

static enum batch_status decode(const struct code *code, const struct blocks *shared,
                                const struct batch *batch) {
    struct blocks blocks = *shared; /* they are all prepared, so nothing is written to them */
    struct workspace space;
    enum batch_status status = allocate_workspace(&space, code, batch) ? BATCH_DONE : BATCH_OUT_OF_MEMORY;
    for (size_t start = 0; start < batch->rows && status == BATCH_DONE; start += space.tile) {
        const size_t left = batch->rows - start;
        status = decode_tile(&space, &blocks, batch, start, left < space.tile ? left : space.tile);
    }
    free_workspace(&space);
    return status;
}
