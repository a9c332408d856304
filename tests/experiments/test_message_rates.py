"""The error rates of messages and bits, against closed forms and against every possible word."""

import csv
from itertools import product
from math import erfc, sqrt

import numpy as np
import pytest
from sage.all import GF, codes, dumps, loads
from scipy.stats import binom, binomtest

from sage_hermcode import HermitianMDSCode, PlaneFitDecoder, SimulationResult, simulate, simulate_awgn


def test_the_closed_form_on_bpsk():
    """Wrong codewords are too rare to matter: a word is lost if 7 of its 15 symbols are wrong."""
    bit = erfc(sqrt(10**0.6 * 3 / 15)) / 2
    symbol = 1 - (1 - bit) ** 4
    message_rate = binom.sf(6, 15, symbol) - (1 - symbol) ** 3 * binom.sf(6, 12, symbol)
    bit_rate = bit * binom.sf(5, 14, symbol)
    assert (message_rate, bit_rate) == pytest.approx((0.232, 0.0385), rel=3e-3)
    code, words = HermitianMDSCode(16, 15), 100_000
    result = simulate_awgn(code, 6, modulation="bpsk", decoder="PlaneFit", words=words, seed=1)
    assert binomtest(round(result.message_error_rates[0] * words), words, message_rate).pvalue > 1e-4
    assert result.bit_error_rates == pytest.approx([bit_rate], rel=0.025)


def assert_agrees_with_every_word(code, rate, **options):
    """Send zero through every pattern of errors. For q = 2^h the wrong bits do not depend on the word."""
    q, length = int(code.base_field().order()), int(code.length())
    number = {element: n for n, element in enumerate(sorted(code.base_field(), key=lambda x: x.polynomial()))}
    book = np.array([[number[x] for x in word] for word in code])
    radius = (min(np.count_nonzero(word) for word in book if word.any()) - 1) // 2
    words = np.array(list(product(range(q), repeat=length)))
    chances = np.where(words, rate / (q - 1), 1 - rate).prod(axis=1)
    distances = (words[:, None] != book).sum(axis=2)
    delivered = np.where(distances.min(axis=1)[:, None] <= radius, book[distances.argmin(axis=1)], words)
    messages = delivered[:, list(code.generator_matrix().pivots())]
    share = np.unpackbits(messages.astype(np.uint8), axis=1).sum(axis=1) / (messages.shape[1] * np.log2(q))
    result = simulate(code, rate, seed=2, **options)
    for found, values in (result.message_error_rates, share > 0), (result.bit_error_rates, share):
        mean = chances @ values
        assert abs(found[0] - mean) < 4 * sqrt(chances @ (values - mean) ** 2 / result.words[0])


def test_wrong_codewords_count_with_their_own_bits():
    assert_agrees_with_every_word(HermitianMDSCode(4, 5), 0.3, words=100_000)
    assert_agrees_with_every_word(HermitianMDSCode(4).dual_code(), 0.3, words=100_000)
    assert_agrees_with_every_word(codes.HammingCode(GF(2), 3), 0.2, words=1000)


def test_every_way_of_decoding_counts_alike():
    code = codes.GeneralizedReedSolomonCode(GF(8).list()[1:], 3)
    slow, fast = (simulate(code, 0.4, words=100, seed=3, decoder=d) for d in ("Gao", PlaneFitDecoder(code)))
    assert (slow.message_error_rates, slow.bit_error_rates) == (
        fast.message_error_rates,
        fast.bit_error_rates,
    )
    assert 0 < fast.bit_error_rates[0] < fast.message_error_rates[0] < fast.word_error_rates[0]


def test_a_stop_counts_no_later_word():
    """At rate 1 the first word is lost, and each symbol of its message has a wrong bit."""
    result = simulate(HermitianMDSCode(16), [1], words=1000, stop_after=1, seed=4)
    assert (
        result.words == [1] and result.message_error_rates == [1] and 3 / 12 <= result.bit_error_rates[0] <= 1
    )


def test_rates_are_saved_and_written_where_there_are_any(tmp_path):
    even, odd = (simulate(HermitianMDSCode(q), [0.4], words=300, seed=5) for q in (8, 7))
    old = SimulationResult(even.code, even.decoder, [0.4], [(300, 5, 1)], 0, 5, 300)
    assert odd.bit_error_rates is old.bit_error_rates is old.message_error_rates is None
    for result, added in (even, 2), (odd, 1), (old, 0):
        assert loads(dumps(result)).rows() == result.rows()
        result.to_csv(tmp_path / "rates.csv")
        with open(tmp_path / "rates.csv", newline="") as file:
            header = next(csv.reader(file))
        assert header[9:] == ["decoder", "message_error_rate", "bit_error_rate"][: 1 + added]
    with pytest.raises(ValueError, match="simulate it again"):
        old.plot(rate="message")
    with pytest.raises(ValueError, match="rate='message'"):
        odd.plot(rate="bit")
    assert len(odd.plot(rate="message"))
