"""Every instruction set against the portable loops, the generic path and the words that were sent."""

from functools import lru_cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import GF, matrix, random_matrix, set_random_seed

from sage_hermcode import HermitianMDSCode
from sage_hermcode.arithmetic import backend as backends
from sage_hermcode.arithmetic.arrays import FieldArray, stack

pytestmark = pytest.mark.skipif(not backends.HAS_KERNEL, reason="installed without a compiler")

FIELDS = [
    *map(GF, (4, 8, 16, 128, 256, 512, 2**12, 2**17, 5, 31, 251, 257, 65521, 1048573, 9, 243, 343, 3**9)),
    GF(16, "a", modulus=[1, 1, 1, 1, 1]),
    GF(256, "a", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1]),
    GF(121, "a", modulus=[1, 0, 1]),
]
# Vectors have 4, 8, 16, 32 or 64 lanes. Blocks have 6 positions, and the first 16 blocks are special.
LENGTHS = sorted({3, 6, 12, 21, 24, 27} | {n + k for n in (4, 8, 16, 32, 64, 96, 128) for k in (-1, 0, 1, 3)})


@lru_cache(None)
def paths(F):
    """The backends of a field: first the generic one, and then one for each instruction set."""
    found = []
    for name, value in [("HAS_KERNEL", False)] + [
        ("INSTRUCTION_SETS", [s]) for s in backends.INSTRUCTION_SETS
    ]:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(backends, name, value)
            found.append(backends.Backend(F))
    assert not found[0].compiled
    assert [path.loops.instruction_set for path in found[1:]] == backends.INSTRUCTION_SETS
    return found


class Case:
    """A conic with scaled columns in a random basis, and ways to damage its words."""

    def __init__(self, F, length, rows, seed):
        set_random_seed(seed)
        self.random, self.q, self.rows = np.random.default_rng(seed), int(F.order()), rows
        self.length, self.paths = min(length, self.q), paths(F)
        self.dtype = self.paths[0].numbering.dtype
        s = FieldArray(self.paths[1], self.random.choice(self.q, self.length, replace=False))
        scales = s.like(self.random.integers(1, self.q, self.length))
        basis = s.like(FieldArray.of(F, random_matrix(F, 3, algorithm="unimodular").list()).labels)
        self.generator = basis.reshape(3, 3) @ (stack([s**0, s, s * s]) * scales)

    def symbols(self, width):
        return self.random.integers(0, self.q, (self.rows, width)).astype(self.dtype)

    def damaged(self, sent, redundancy, with_erasures):
        """Give each row the most errors that can be corrected, or a few more or fewer."""
        erasures = self.random.integers(0, redundancy + 2 if with_erasures else 1, (self.rows, 1))
        errors = np.maximum(0, (redundancy - erasures) // 2 + self.random.integers(-1, 3, (self.rows, 1)))
        order = self.random.permuted(np.tile(np.arange(self.length), (self.rows, 1)), axis=1)
        erased, wrong = order < erasures, order < erasures + errors
        words = np.where(wrong, (sent + self.random.integers(1, self.q, sent.shape)) % self.q, sent)
        counts = (wrong & ~erased).sum(axis=1)
        close = 2 * counts + erased.sum(axis=1) <= redundancy
        return words.astype(self.dtype), erased.view(np.uint8) if with_erasures else None, counts, close

    def decode_everywhere(self, build, words, erased, dimension):
        """Return the answer that all paths give. The slow generic path gets the first rows only."""
        answers = []
        for path in self.paths:
            rows = self.rows if path.compiled else min(self.rows, 2)
            out = self.symbols(dimension)[:rows], self.symbols(self.length)[:rows], np.empty(rows, np.int32)
            build(path).decode(words[:rows], None if erased is None else erased[:rows], *out)
            answers.append(out)
        for answer in answers:
            for theirs, portable in zip(answer, answers[1]):
                assert (theirs == portable[: len(theirs)]).all()
        return answers[1]


# A row's last vector runs on into up to 22 rows after it. The dual takes 16 or 32 rows together,
# and from 256 rows on AVX-512 leaves it to AVX2.
ROWS = st.sampled_from([1, 2, 3, 7, 21, 22, 23, 33, 64, 100, 256])
CASES = st.builds(Case, st.sampled_from(FIELDS), st.sampled_from(LENGTHS), ROWS, st.integers(0, 2**30))


@settings(max_examples=150)
@given(CASES, st.booleans())
def test_encoding_and_unique_decoding(case, with_erasures):
    G, messages = case.generator, case.symbols(3)
    sent = (G.like(messages) @ G).labels
    for path in case.paths:
        rows = case.rows if path.compiled else 1
        encoded = case.symbols(case.length)[:rows]
        path.planes(G.labels).encode(messages[:rows], encoded)
        assert (encoded == sent[:rows]).all()
    words, erased, counts, close = case.damaged(sent, case.length - 3, with_erasures)
    found, codewords, errors = case.decode_everywhere(lambda path: path.planes(G.labels), words, erased, 3)
    assert (found[close] == messages[close]).all()
    assert (errors[close] == counts[close]).all()
    assert (codewords == (G.like(found) @ G).labels).all()


@settings(max_examples=100)
@given(CASES, st.booleans())
def test_the_dual(case, with_erasures):
    H, messages = case.generator, case.symbols(case.length - 3)
    square = matrix(H.field, 3, 3, H[:, -3:].elements())
    redundancy = H.like(FieldArray.of(H.field, (-~square).list()).labels).reshape(3, 3) @ H[:, :-3]
    for path in case.paths:
        rows = case.rows if path.compiled else 1
        sent = case.symbols(case.length)[:rows]
        path.checks(redundancy.labels).append(messages[:rows], sent)
        assert (sent[:, :-3] == messages[:rows]).all()
        assert (H.like(sent) @ H.T).zero.all()
    words, erased, counts, close = case.damaged(sent, 3, with_erasures)
    heads, codewords, errors = case.decode_everywhere(
        lambda path: path.checks(H.labels), words, erased, case.length - 3
    )
    assert (codewords[close] == sent[close]).all()
    assert (errors[close] == counts[close]).all()
    assert (heads == codewords[:, :-3]).all()


@pytest.mark.parametrize("row", [0, 31, 40, 99])
def test_a_byte_that_is_no_label_is_found_in_any_row(row, each_instruction_set):
    dual = HermitianMDSCode(GF(32)).dual_code()
    words, out = np.zeros((100, 34), np.uint8), np.zeros((100, 37), np.uint8)
    words[row, 33] = 32
    checks = dual.dual_code().geometry.generator
    loops = checks.backend.checks(checks.labels)
    with pytest.raises(ValueError, match="out of range"):
        loops.append(words, out)
    with pytest.raises(ValueError, match="out of range"):
        loops.decode(words, None, np.zeros((100, 31), np.uint8), words.copy(), np.zeros(100, np.int32))


@given(CASES)
def test_row_operations(case):
    left, right = (case.random.integers(0, case.q, shape, np.uint32) for shape in ((7, 5), (5, case.length)))
    generic, *compiled = (path.loops for path in case.paths)
    product = generic.matmul(left, right)
    relation = generic.first_relation(product)
    for loops in compiled:
        assert (loops.matmul(left, right) == product).all()
        assert (loops.first_relation(product) == relation).all()


@pytest.mark.parametrize("F", [GF(256), GF(257), GF(243), GF(512)], ids=str)
@pytest.mark.parametrize("with_erasures", [False, True])
def test_words_that_offer_too_many_planes(F, with_erasures):
    """Each of the first 28 blocks lies in a plane of its own, so that only the vote can find the codeword."""
    case = Case(F, 243, 28, 0)
    G, case.rows = case.generator, 29
    codewords = (G.like(case.symbols(3)) @ G).labels.astype(case.dtype)
    sent, position = codewords[28], np.arange(243)
    # Two points of a false plane are correct, which leaves two errors in its block.
    word = sent.copy()
    for block in range(28):
        a, b, c, d = range(6 * block, 6 * block + 4)
        vanishing = FieldArray.of(F, G[:, a].vector().cross_product(G[:, b].vector()))
        shift = G.like(vanishing.labels) @ G
        word[[c, d]] = (G.like(sent) + shift).labels[[c, d]]
        word[6 * block + 4] = (int(sent[6 * block + 4]) + 1) % case.q
    words = np.tile(word, (29, 1))
    for row in range(29):
        extra = slice(243 - 22 - row, 243)
        words[row, extra] = (sent[extra].astype(int) + 1) % case.q
    erased = np.tile(position == 170, (29, 1)).view(np.uint8) if with_erasures else None
    counts = (words != sent).sum(axis=1)
    close = 2 * counts <= (239 if with_erasures else 240)
    assert 0 < close.sum() < 29
    _, found, errors = case.decode_everywhere(lambda path: path.planes(G.labels), words, erased, 3)
    assert (errors == np.where(close, counts, -1)).all()
    assert (found[close] == sent).all()


@pytest.mark.parametrize("p", [3, 251, 65521, 1048573])
def test_sums_beside_a_multiple_of_the_prime(p):
    """The quotient comes from floats, and is least sure where the remainder is 0 or p - 1."""
    random = np.random.default_rng(p)
    messages = random.integers(max(1, p - 50), p, (40, 3))
    for row, message in enumerate(messages.tolist()):
        columns = random.integers(p // 2, p, (3, 640))
        wanted = np.arange(640) % 3 - 1
        rest = (wanted - message[0] * columns[0] - message[1] * columns[1]) % p
        columns[2] = rest * pow(message[2], -1, p) % p
        for path in paths(GF(p))[1:]:
            encoded = np.empty((1, 640), path.numbering.dtype)
            path.planes(columns.astype(np.uint32)).encode(messages[[row]].astype(encoded.dtype), encoded)
            assert (encoded == wanted % p).all()
