"""Ties, long lists and every pattern of errors: the answers of brute force, in bounded memory."""

import tracemalloc
from itertools import combinations

import numpy as np
import pytest
from oracles import BruteForce, answer, damaged, noisy
from sage.all import matrix, vector

from sage_hermcode import HermitianMDSCode
from sage_hermcode.arithmetic.backend import HAS_KERNEL
from sage_hermcode.decoders import list_decoder

needs_kernel = pytest.mark.skipif(not HAS_KERNEL, reason="too slow on the generic path")


def peak_memory(work):
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def squares(code):
    return vector([x * x for x, _ in code.arc()])


@pytest.mark.parametrize("q", [13, 16])
def test_ties_in_structured_words(q, either_path):
    code = HermitianMDSCode(q)
    oracle, N = BruteForce(code), code.length()
    for word in (
        squares(code),
        vector([x * y for x, y in code.arc()]),
        vector([x**3 for x, _ in code.arc()]),
    ):
        assert code.decode_to_code(word, "MaximumLikelihood") == oracle.within(word, N - 3)[0]
        assert code.decode_to_code(word, "List", N - 4) == oracle.within(word, N - 4)


@needs_kernel
def test_millions_of_tied_planes():
    """A quadratic form meets the conic in at most four points, so the first coplanar quadruple wins."""
    code = HermitianMDSCode(1021)
    word, decoder = squares(code), code.decoder("MaximumLikelihood")
    lifted = code.generator_matrix().stack(matrix(word))
    first = next(four for four in combinations(range(1022), 4) if lifted[:, four].det() == 0)
    found, memory = peak_memory(lambda: decoder.decode_to_code(word))
    assert found in code
    assert tuple(i for i in range(1022) if found[i] == word[i]) == first
    assert memory < 2**20


@needs_kernel
def test_overlong_list_is_refused_before_it_is_built():
    code = HermitianMDSCode(4093)
    word, decoder = squares(code), code.decoder("List", 4091)

    def refused():
        with pytest.raises(ValueError, match="over 16392 codewords"):
            decoder.decode_to_code(word)

    _, memory = peak_memory(refused)
    assert memory < 2**21


def test_list_of_exactly_the_limit(monkeypatch, either_path):
    code = HermitianMDSCode(11)
    word = squares(code)
    expected = BruteForce(code).within(word, 8)
    monkeypatch.setattr(list_decoder, "MAX_SYMBOLS", 12 * len(expected))
    assert code.decode_to_code(word, "List", 8) == expected
    monkeypatch.setattr(list_decoder, "MAX_SYMBOLS", 12 * len(expected) - 1)
    with pytest.raises(ValueError, match="smaller radius"):
        code.decode_to_code(word, "List", 8)


@pytest.mark.parametrize("length", range(3, 17))
def test_every_pattern_of_errors_at_the_radius(length):
    """This covers the last block of every size, and a word whose only hope is the last three symbols."""
    code, t, random = HermitianMDSCode(256, length), (length - 3) // 2, np.random.default_rng(length)
    wrong = np.array([np.isin(range(length), pattern) for pattern in combinations(range(length), t)])
    sent = code.encode_array(random.integers(0, 256, (len(wrong), 3)))
    result = code.decode_array(sent ^ random.integers(1, 256, sent.shape, np.uint8) * wrong)
    assert (result.codewords == sent).all()
    assert (result.errors == t).all()


@pytest.mark.parametrize(("p", "length"), [(127, 128), (257, 257), (65537, 200), (1048573, 129)])
def test_vector_of_residues_is_decoded_like_its_list(p, length):
    code = HermitianMDSCode(p, length)
    decoder, t = code.decoder(), (length - 3) // 2
    for count in (0, 1, t, t + 1, length - 4, length):
        sent, other = code.random_element(), code.random_element()
        halves = vector(list(other[:count]) + list(sent[count:]))
        for word in (noisy(sent, count), damaged(sent, range(count)), halves):
            found = answer(decoder, word)
            assert found == answer(decoder, list(word))
            assert count > t or (found == sent and found.parent() is code.ambient_space())
