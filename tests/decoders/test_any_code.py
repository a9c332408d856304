"""The decoders on codes of dimension 3 that need not be MDS, against a comparison with every codeword."""

from contextlib import nullcontext
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from oracles import BruteForce, answer, damaged, labels, noisy, spliced, word_of
from sage.all import GF, EllipticCurve, LinearCode, matrix, randint, sample, vector
from strategies import any_generators

from sage_hermcode import (
    DecodingError,
    ErrorErasureDecoder,
    ListDecoder,
    MaximumLikelihoodDecoder,
    PlaneFitDecoder,
)


def distance_of(brute):
    return int(np.count_nonzero(brute.codewords[1:], axis=1).min())


def check_word(code, brute, word):
    F, N, d, row = code.base_field(), code.length(), distance_of(brute), labels(word)
    unique = next(iter(brute.within(word, (d - 1) // 2)), None)
    assert answer(PlaneFitDecoder(code), word) == unique
    for radius in {d - 1, randint(0, d - 1)}:
        assert ListDecoder(code, radius).decode_to_code(word) == brute.within(word, radius)
    assert labels(MaximumLikelihoodDecoder(code).decode_to_code(word)) == brute.near(row, N)[0]
    erased = sample(range(N), randint(0, d))
    close = brute.near(row, (d - 1 - len(erased)) // 2, erased)
    found = answer(ErrorErasureDecoder(code), (damaged(word, erased), set(erased)))
    assert found == (word_of(F, close[0]) if close else None)


@pytest.mark.parametrize("compiled", [True, False])
@given(G=any_generators())
def test_decoders_within_and_beyond_the_radius(G, compiled, without_kernel):
    with nullcontext() if compiled else without_kernel():
        code = LinearCode(G)
        brute = BruteForce(code)
        t = (distance_of(brute) - 1) // 2
        assert PlaneFitDecoder(code).decoding_radius() == t
        words = [noisy(code.random_element(), errors) for errors in (t, t + 1)]
        for word in [*words, spliced(code, 2), code.ambient_space().random_element()]:
            check_word(code, brute, word)


@given(any_generators(fields=[GF(3)], most=7))
def test_batches_of_all_words(G):
    code = LinearCode(G)
    brute, q, N = BruteForce(code), int(G.base_ring().order()), G.ncols()
    words = np.array(list(product(range(q), repeat=min(N, 7))))
    words = np.hstack([words, words[:, : N - words.shape[1]]])
    distances = (words[:, None] != brute.codewords).sum(axis=2).min(axis=1)
    for decoder, radius in (
        (PlaneFitDecoder(code), (distance_of(brute) - 1) // 2),
        (MaximumLikelihoodDecoder(code), N),
    ):
        result = decoder.decode_array(words, threads=2)
        assert result.errors.tolist() == np.where(distances <= radius, distances, -1).tolist()
        assert np.array_equal(decoder.encode_array(result.messages), result.codewords)
        assert np.array_equal(
            (result.codewords != words).sum(axis=1)[~result.failed], distances[~result.failed]
        )


@pytest.mark.parametrize("F", [GF(251), GF(256, "a"), GF(243, "a"), GF(1024, "a")], ids=str)
def test_bursts_in_a_long_code(F, each_instruction_set):
    code = LinearCode(matrix(F, [list(P) for P in EllipticCurve(F, [1, 0, 0, 1, F.gen()])]).transpose())
    decoder, sent, N = PlaneFitDecoder(code), code.random_element(), code.length()
    t = (N - 4) // 2
    for positions in (range(t), range(N - t, N), range(0, 2 * t, 2), sample(range(N), t)):
        assert decoder.decode_to_code(damaged(sent, positions)) == sent
    with pytest.raises(DecodingError, match=f"within distance {t} "):
        decoder.decode_to_code(noisy(sent, t + 5))
    assert MaximumLikelihoodDecoder(code).decode_to_code(noisy(sent, 3 * N // 4)) == sent


def test_a_field_beyond_the_kernel():
    F = GF(2**89 - 1)
    code = LinearCode(matrix(F, [(1, i, j) for i in range(4) for j in range(4)]).transpose())
    sent = code.random_element()
    assert PlaneFitDecoder(code).decoding_radius() == 5
    assert PlaneFitDecoder(code).decode_to_code(noisy(sent, 5)) == sent
    assert ListDecoder(code, 8).decode_to_code(noisy(sent, 8)) == [sent]


def test_a_list_ends_below_the_distance(monkeypatch, either_path):
    code = LinearCode(matrix(GF(5), [(1, i, j) for i in range(3) for j in range(3)]).transpose())
    with pytest.raises(ValueError, match="at most d - 1 = 5"):
        ListDecoder(code, 6)
    word = vector(GF(5), [0, 0, 0, 0, 0, 0, 1, 1, 1])
    size = len(BruteForce(code).within(word, 4))
    monkeypatch.setattr("sage_hermcode.decoders.list_decoder.MAX_SYMBOLS", 9 * size)
    assert len(ListDecoder(code, 4).decode_to_code(word)) == size > 0
    monkeypatch.setattr("sage_hermcode.decoders.list_decoder.MAX_SYMBOLS", 9 * size - 1)
    with pytest.raises(ValueError, match="the limit at this length"):
        ListDecoder(code, 4).decode_to_code(word)


@pytest.mark.parametrize(("p", "length"), [(19, 140), (131, 150), (251, 272), (127, 600)])
def test_long_vectors_over_a_prime_field(p, length):
    """They are decoded from a guess, whose errors are counted modulo p. Lists take the plain way."""
    F = GF(p)
    G = matrix(F, 3, length, lambda i, j: F.random_element() if j > 2 else int(i == j))
    G[:, 5], G[:, 6] = 0, G[:, 0]
    decoder = PlaneFitDecoder(LinearCode(G))
    t, sent = decoder.decoding_radius(), (F**3).random_element() * G
    for errors in (0, 1, t, t, t, t + 1, min(p, length), min(p + 1, length)):
        # The first pattern spares the symbols that a guess reads, wherever those are.
        read = Watched(sent)
        list(decoder._planes.guesses(read, int))
        others = [i for i in range(length) if i not in read.positions]
        spared = vector(F, length, dict.fromkeys(others[:errors], F(1)), sparse=False) + sent
        for word in (spared, noisy(sent, errors)):
            expected = decoder.decode_array([list(word)])
            if expected.failed[0]:
                with pytest.raises(DecodingError):
                    decoder.decode_to_code(word)
            else:
                assert decoder.decode_to_code(word) == vector(F, expected.codewords[0].tolist())
            assert errors > t or decoder.decode_to_code(word) == sent


@pytest.mark.parametrize(("p", "length"), [(3, 9), (31, 33), (31, 34), (67, 150), (251, 272)])
def test_the_errors_of_a_guess_are_counted_exactly(p, length):
    F = GF(p)
    G = matrix(F, 3, length, lambda i, j: F.random_element() if j > 2 else int(i == j))
    decoder = PlaneFitDecoder(LinearCode(G))
    for errors in range(length - 2):
        assert decoder._errors(noisy(vector(F, length), errors)) == errors


class Watched:
    def __init__(self, word):
        self.word, self.positions = word, set()

    def __getitem__(self, position):
        self.positions.add(position)
        return self.word[position]
