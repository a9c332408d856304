from itertools import combinations

import numpy as np
import pytest
from oracles import BruteForce, all_words, answer, damaged, labels, noisy, plain
from sage.all import GF, channels, codes

from sage_hermcode import ArcSyndromeDecoder, HermitianMDSCode


@pytest.mark.parametrize(("q", "length"), [(2, 4), (3, 3), (3, 4), (4, 5), (4, 6), (5, 5)])
def test_every_word_with_every_erasure_pattern(q, length):
    code, words = HermitianMDSCode(q, length).dual_code(), all_words(q, length)
    codewords = BruteForce(code).codewords
    differs = words[:, None] != codewords
    for erased in (pattern for size in range(length + 1) for pattern in combinations(range(length), size)):
        mask = np.isin(np.arange(length), erased)
        distances = (differs & ~mask).sum(axis=2)
        close = 2 * distances.min(axis=1) + len(erased) <= 3
        result = code.decode_array(words, mask)
        assert (result.errors == np.where(close, distances.min(axis=1), -1)).all()
        assert (result.codewords == codewords[distances.argmin(axis=1)] * close[:, None]).all()
        assert (code.encode_array(result.messages) == result.codewords).all()


@pytest.mark.parametrize("q", [9, 256, 4099])
def test_corrects_one_error_and_detects_two(q, either_path):
    code = HermitianMDSCode(q).dual_code()
    message = code.encoder().message_space().random_element()
    sent, decoder = code.encode(message), code.decoder()
    assert code.dual_code().generator_matrix() * sent == 0
    for position in (0, 5, code.length() - 1):
        assert decoder.error_positions(damaged(sent, [position])) == [position]
    assert answer(decoder, noisy(sent, 2)) is None
    for errors, erasures in ((1, 0), (1, 1), (0, 3)):
        assert (
            code.decode_to_message(channels.ErrorErasureChannel(code.ambient_space(), errors, erasures)(sent))
            == message
        )
    assert answer(decoder, channels.ErrorErasureChannel(code.ambient_space(), 1, 2)(sent)) is None


@pytest.mark.parametrize(("q", "length"), [(2, 4), (3, 4), (4, 5), (4, 6), (5, 6), (7, 8), (8, 9), (11, 7)])
def test_weights(q, length):
    code = HermitianMDSCode(q, length).dual_code()
    assert code == plain(HermitianMDSCode(q, length)).dual_code()
    assert code.weight_distribution() == plain(code).weight_distribution()
    assert code.minimum_distance() == plain(code).minimum_distance() == 4


def test_zero_code():
    code = HermitianMDSCode(5, 3).dual_code()
    assert code.list() == [code.zero()] == [code.encode([])]
    assert code.weight_distribution() == [1, 0, 0, 0]
    assert code.covering_radius() == 3


def test_code_of_sage():
    code = codes.GeneralizedReedSolomonCode(GF(11).list(), 8)
    message = (GF(11) ** 8).random_element()
    word = noisy(code.encode(message), 1)
    assert ArcSyndromeDecoder(code).decode_to_message(word) == message
    assert ArcSyndromeDecoder(code).decode_array([word]).messages.tolist() == [labels(message)]


def test_punctured_dual_decodes():
    code = HermitianMDSCode(16).dual_code().punctured([3])
    sent = code.random_element()
    assert code.decode_to_code(noisy(sent, 1)) == sent
