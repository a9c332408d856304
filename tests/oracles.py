"""Brute force and test words. Nothing here uses the package's arithmetic."""

from functools import lru_cache
from itertools import combinations, product

import numpy as np
from sage.all import GF, LinearCode, matrix, prime_powers, sample, vector

from sage_hermcode import DecodingError, HermitianMDSCode

ORDERS = [int(q) for q in prime_powers(2, 33)]
PAPER_EXPONENTS = (3, 4, 8, 15, 16, 20)

FIELDS = {
    "prime": GF(11),
    "binary": GF(16),
    "odd": GF(9),
    "own modulus": GF(16, "a", modulus=[1, 1, 1, 1, 1]),
    "own odd modulus": GF(25, "b", modulus=[2, 0, 1]),
    "ntl": GF(8, "c", impl="ntl"),
    "pari": GF(27, "d", impl="pari_ffelt"),
}


def paper_code():
    e = GF(25, "e").gen()
    return HermitianMDSCode(5, arc=[e**k for k in PAPER_EXPONENTS])


def longest(q):
    return q + 2 - q % 2


def plain(code):
    return LinearCode(matrix(code.generator_matrix()))


def label(x):
    p = int(x.parent().characteristic())
    return (
        int(x)
        if x.parent().degree() == 1
        else sum(int(c) * p**i for i, c in enumerate(x.polynomial().list()))
    )


@lru_cache(None)
def alphabet(field):
    return sorted(field, key=label)


@lru_cache(None)
def _labels_of(field):
    return {x: i for i, x in enumerate(alphabet(field))}


def labels(word):
    return [_labels_of(x.parent())[x] if x.parent().order() < 5000 else label(x) for x in word]


def word_of(field, row):
    return vector(field, [alphabet(field)[i] for i in row])


def all_words(q, length):
    return np.array(list(product(range(q), repeat=length)), np.uint8)


def is_arc(triples):
    return all(matrix(three).det() for three in combinations(triples, 3))


def damaged(codeword, positions):
    word, field = codeword.__copy__(), codeword.base_ring()
    for i in positions:
        word[i] += field._random_nonzero_element()
    return word


def noisy(codeword, errors):
    return damaged(codeword, sample(range(len(codeword)), int(errors)))


def spliced(code, pieces):
    """A word that is cut from several codewords, at scattered positions."""
    codewords, order = (
        [code.random_element() for _ in range(pieces)],
        sample(range(code.length()), code.length()),
    )
    return vector([codewords[order[i] % pieces][i] for i in range(code.length())])


def answer(decoder, word):
    try:
        return decoder.decode_to_code(word)
    except DecodingError:
        return None


def radius_by_cosets(check_matrix):
    """Grow the set of syndromes by one weight at a time, until it has all of them."""
    F, rows = check_matrix.base_ring(), check_matrix.nrows()
    subtract = np.array([labels([a - b for a in alphabet(F)]) for b in alphabet(F)])
    steps = [labels(a * column) for column in check_matrix.columns() for a in F if a]
    reached = np.zeros((int(F.order()),) * rows, bool)
    reached[(0,) * rows], radius = True, 0
    while not reached.all():
        before, radius = reached.copy(), radius + 1
        for step in steps:
            moved = before
            for axis, shift in enumerate(step):
                moved = moved.take(subtract[shift], axis) if shift else moved
            reached |= moved
    return radius


class BruteForce:
    """Compare a word with every codeword."""

    def __init__(self, code):
        self.field, self.length = code.base_field(), int(code.length())
        symbols = alphabet(self.field)
        add = np.array([labels([a + b for b in symbols]) for a in symbols], np.uint8)
        self.codewords = np.zeros((1, self.length), np.uint8)
        for row in code.generator_matrix():
            multiples = np.array([labels(a * row) for a in symbols], np.uint8)
            self.codewords = add[self.codewords[:, None], multiples].reshape(-1, self.length)

    def near(self, row, radius, erased=()):
        """The codewords within the radius, nearest first, and then by who first agrees with the word."""
        differs = self.codewords != np.asarray(row)
        differs[:, list(erased)] = False
        close = np.flatnonzero(differs.sum(axis=1) <= radius)
        return [
            self.codewords[i].tolist()
            for i in sorted(close, key=lambda i: (differs[i].sum(), differs[i].tolist()))
        ]

    def within(self, word, radius):
        return [word_of(self.field, row) for row in self.near(labels(word), radius)]

    def unique(self, word):
        return next(iter(self.within(word, (self.length - 3) // 2)), None)
