/* A map of bytes that is linear over GF(2), such as multiplication by a constant in GF(256). */
#ifndef HERMCODE_BYTE_MAP_H
#define HERMCODE_BYTE_MAP_H

#include <stdint.h>

struct byte_map {
    uint8_t low[16], high[16]; /* the images of the two halves of a byte */
    uint64_t matrix;           /* as GFNI takes it: byte 7 - i is the row that gives bit i */
};

static inline uint8_t map_byte(const struct byte_map *map, uint8_t x) {
    return map->low[x & 15] ^ map->high[x >> 4];
}

/* The map that takes 2^j to images[j]. */
static inline struct byte_map byte_map_of(const uint8_t images[8]) {
    struct byte_map map = {{0}, {0}, 0};
    for (int half = 0; half < 16; half++)
        for (int j = 0; j < 4; j++)
            if (half >> j & 1) {
                map.low[half] ^= images[j];
                map.high[half] ^= images[4 + j];
            }
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; j++)
            if (images[j] >> i & 1) map.matrix |= (uint64_t)1 << (8 * (7 - i) + j);
    return map;
}

#endif
