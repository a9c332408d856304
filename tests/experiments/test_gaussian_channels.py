"""The Gaussian channels, their simulation, and stopping early."""

import csv
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from math import comb

import mpmath
import numpy as np
import pytest
from oracles import labels
from sage.all import GF, QQ, RR, SR, ZZ, codes, dumps, latex, loads, set_random_seed
from sage.coding.channel import Channel
from sage.coding.decoder import Decoder
from scipy.stats import binom, binomtest, fisher_exact, nbinom, norm

from sage_hermcode import (
    BPSKChannel,
    FSKChannel,
    HermitianMDSCode,
    PlaneFitDecoder,
    SimulationResult,
    SoftDecoder,
    simulate,
    simulate_awgn,
)


def counts(result):
    return result.words, result.failures, result.wrong


def lost(result):
    return [failures + wrong for failures, wrong in zip(result.failures, result.wrong)]


def textbook_error_rate(kind, code, decibels):
    q = int(code.base_field().order())
    energy = 10 ** (decibels / 10) * np.log2(q) * 3 / int(code.length())
    if kind is BPSKChannel:
        bit = norm.sf(np.sqrt(2 * energy / np.log2(q)))
        return float(binom.sf(0, round(np.log2(q)), bit))
    with mpmath.workdps(120):
        energy = mpmath.mpf(float(energy))
        terms = (comb(q - 1, k) * mpmath.exp(-energy * k / (k + 1)) / (k + 1) for k in range(1, q))
        return float(sum(term * (-1) ** k for k, term in enumerate(terms)))


CHANNELS = [*((FSKChannel, q) for q in (2, 9, 16, 256)), *((BPSKChannel, q) for q in (2, 16, 256))]


@pytest.mark.parametrize(("kind", "q"), CHANNELS)
def test_symbol_error_rates(kind, q):
    code = HermitianMDSCode(q, min(q + 1, 12))
    for decibels in (-300, -20, 0, 5, 12, 22, 300):
        expected = textbook_error_rate(kind, code, decibels)
        assert kind(code, decibels).symbol_error_rate() == pytest.approx(expected, rel=1e-8, abs=0)
    sent = np.random.default_rng(0).integers(0, q, (1000, code.length()))
    errors = (kind(code, 3).transmit_array(sent, seed=1).argmax(axis=2) != sent).sum()
    assert binomtest(errors, sent.size, textbook_error_rate(kind, code, 3)).pvalue > 1e-4


@pytest.mark.parametrize("kind", [FSKChannel, BPSKChannel])
def test_entries_are_log_likelihoods(kind):
    """Then they are calibrated: of the symbols with a chance near x, a share x was sent."""
    code = HermitianMDSCode(8)
    sent = np.random.default_rng(0).integers(0, 8, (5000, 10))
    chances = np.exp(kind(code, 4).transmit_array(sent, seed=2))
    chances /= chances.sum(axis=2, keepdims=True)
    was_sent = sent[:, :, None] == np.arange(8)
    for low in np.arange(0, 1, 0.2):
        near = (low <= chances) & (chances < low + 0.2)
        assert was_sent[near].mean() == pytest.approx(chances[near].mean(), abs=0.015)


@pytest.mark.parametrize("kind", [FSKChannel, BPSKChannel])
def test_as_a_channel_of_sage(kind):
    code = HermitianMDSCode(8)
    channel, word = kind(code, QQ(5) / 2), code.random_element()
    assert isinstance(channel, Channel)
    assert channel.input_space() is code.ambient_space()
    assert channel.output_space() is code.decoder("Soft").input_space()
    twin = loads(dumps(channel))
    assert (twin, hash(twin), str(twin)) == (channel, hash(channel), str(channel))
    assert channel != kind(code, 3)
    assert "2.5" in latex(channel)
    set_random_seed(1)
    first, second = channel(word), channel(word)
    set_random_seed(1)
    assert np.array_equal(first, twin.transmit(list(word)))
    assert not np.array_equal(first, second)
    assert kind(code, 300)(word).argmax(axis=1).tolist() == labels(word)
    with pytest.raises(ValueError, match="length 10"):
        channel(word[:9])
    with pytest.raises(ValueError, match="at most 3355443 words"):
        channel.transmit_array(np.broadcast_to(0, (3355444, 10)))


def test_reference_values():
    """The rates of 20,000 words each, decoded by brute force in another program."""
    code = codes.GeneralizedReedSolomonCode(GF(16).list()[1:], 3)
    ours = HermitianMDSCode(16, 15)
    for sender, decoder, words, reference in [
        (code, None, 8000, [0.021, 0.002]),
        (code, PlaneFitDecoder(code), 20_000, [0.748, 0.475]),
        (ours, "MaximumLikelihood", 1000, [0.228, 0.073]),
    ]:
        result = simulate_awgn(sender, [5, 6], decoder=decoder, words=words, seed=1)
        assert result.error_rates == pytest.approx([0.520, 0.426], abs=0.002)
        for count, rate in zip(lost(result), reference):
            theirs = round(rate * 20_000)
            assert fisher_exact([[count, words - count], [theirs, 20_000 - theirs]])[1] > 1e-3


@pytest.mark.parametrize(("q", "modulation"), [(9, "fsk"), (16, "bpsk"), (2**16, "bpsk")])
def test_bounded_distance_follows_its_exact_curve(q, modulation):
    code, decibels = HermitianMDSCode(q, 9), [3, 7]
    result = simulate_awgn(code, decibels, modulation=modulation, decoder="PlaneFit", words=5000, seed=2)
    kind = FSKChannel if modulation == "fsk" else BPSKChannel
    expected = [binom.sf(3, 9, textbook_error_rate(kind, code, x)) for x in decibels]
    assert result.exact_rates() == pytest.approx(expected)
    assert all(binomtest(count, 5000, rate).pvalue > 1e-4 for count, rate in zip(lost(result), expected))


@pytest.mark.parametrize("modulation", ["fsk", "bpsk"])
def test_every_decoder_gets_the_same_noise(modulation):
    code = codes.GeneralizedReedSolomonCode(GF(8).list(), 3)

    class Mine(Decoder):
        _decoder_type = {"soft-decision"}

        def __init__(self, decode):
            super().__init__(code, None, "EvaluationVector")
            self.decode_to_code = decode

    def run(decoder):
        return counts(simulate_awgn(code, [2, 4], modulation=modulation, decoder=decoder, words=40, seed=3))

    plane, soft = PlaneFitDecoder(code), SoftDecoder(code)
    likeliest = Mine(lambda table: plane.decode_to_code(table.argmax(axis=1)))
    assert run("Gao") == run("ErrorErasure") == run(plane) == run(likeliest)
    listed = Mine(lambda table: [word for word, _ in soft.most_likely(table, 2)][::-1])
    assert run(None) == run("Soft") == run(listed) != run(plane)


def test_stop_after_ends_at_the_very_word():
    code, decoded = HermitianMDSCode(16), []

    class Spy(PlaneFitDecoder):
        def decode_array(self, words, erasures=None):
            decoded.append(super().decode_array(words, erasures))
            return decoded[-1]

    result = simulate(code, 0.15, words=1e15, seed=4, stop_after=200, decoder=Spy(code))
    failed = np.concatenate([batch.failed for batch in decoded])
    assert len(decoded) > 1
    assert counts(result) == ([np.flatnonzero(failed)[199] + 1], [200], [0])
    assert result.words[0] > len(failed) - len(decoded[-1].failed)
    assert not result.interrupted


def test_executors_stop_alike():
    code = HermitianMDSCode(16)

    def runs(executor):
        options = {"seed": 5, "executor": executor, "stop_after": 30}
        return [
            simulate(code, [0.5, 0.12, 0.01], words=10**5, **options).rows(),
            simulate(code, [0.6, 0.7], words=1000, decoder="MaximumLikelihood", **options).rows(),
            simulate_awgn(code, [2, 5, 9], words=7000, **options).rows(),
            simulate_awgn(code, [0, 2], modulation="bpsk", words=1e4, **options).rows(),
        ]

    expected = runs(None)
    assert [row["words"] == 7000 for row in expected[2]] == [False, False, True]
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        assert runs(pool) == expected


def interval(words, losses, planned, stop_after):
    totals = [(words, losses, 0)]
    return SimulationResult(None, "", [0.1], totals, 0, 0, planned, stop_after).intervals[0]


def test_interval_after_a_stop_is_the_negative_binomial_one():
    low, high = interval(400, 10, 10**6, 10)
    assert (nbinom.cdf(390, 10, low), nbinom.sf(389, 10, high)) == pytest.approx((0.025, 0.025))
    assert interval(400, 9, 400, 10) == pytest.approx(tuple(binomtest(9, 400).proportion_ci()))
    assert interval(1, 1, 9, 1) == pytest.approx((0.025, 1))


@pytest.mark.parametrize("stop", [1, 5])
def test_each_end_of_the_interval_misses_at_most_once_in_forty(stop):
    """Sum over every way in which a run of at most 60 words can end."""
    ends = [(words, stop) for words in range(stop, 61)] + [(60, losses) for losses in range(stop)]
    low, high = np.array([interval(words, losses, 60, stop) for words, losses in ends]).T
    for rate in np.linspace(0.005, 0.995, 100):
        chances = np.append(
            nbinom.pmf(np.arange(61 - stop), stop, rate), binom.pmf(np.arange(stop), 60, rate)
        )
        assert chances.sum() == pytest.approx(1)
        assert max(chances[low > rate].sum(), chances[high < rate].sum()) <= 0.025 + 1e-12


@pytest.mark.parametrize("words", [1e3, RR(1000), np.float64(1000), ZZ(1000), QQ(1000)], ids=type)
def test_words_as_people_type_them(words):
    code = HermitianMDSCode(4)
    assert simulate(code, SR(1) / 10, words=words).words == [1000]
    assert simulate_awgn(code, np.arange(2), words=words).words == [1000, 1000]


@pytest.mark.parametrize(
    ("q", "decibels", "options", "cause"),
    [
        *[(4, x, {}, "between -300 and 300") for x in (float("nan"), float("inf"), -301)],
        (4, ["3"], {}, "real number"),
        (4, [], {}, "at least one"),
        (4, 3, {"modulation": "qam"}, "'fsk' or 'bpsk'"),
        (5, 3, {"modulation": "bpsk"}, r"order 2\^h"),
        *[(4, 3, {"words": x}, "must be an integer") for x in (2.5, float("inf"), "9", True, GF(5)(1))],
        (4, 3, {"stop_after": 0}, "at least 1"),
        (1024, 3, {}, "decoder=.*q <= 512"),
        (4096, 3, {"decoder": "PlaneFit"}, r"2\^24"),
    ],
)
def test_refusals(q, decibels, options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        simulate_awgn(HermitianMDSCode(q), decibels, **options)


def test_largest_table():
    assert simulate_awgn(HermitianMDSCode(4096, 4096), 60, decoder="PlaneFit", words=1).failures == [0]


def test_hard_simulation_refuses_the_soft_decoder():
    for code in (HermitianMDSCode(5), codes.GeneralizedReedSolomonCode(GF(5).list(), 3)):
        for decoder in ("Soft", SoftDecoder(code)):
            with pytest.raises(ValueError, match="simulate_awgn"):
                simulate(code, [0.1], decoder=decoder)


def test_rows_csv_saving_and_plot(tmp_path):
    code = HermitianMDSCode(16)
    soft = simulate_awgn(code, [2, 4, 9], words=500, seed=1, stop_after=20)
    hard = simulate_awgn(code, [4, 9], words=500, seed=1, decoder="PlaneFit")
    symmetric = simulate(code, [0.3], words=50, stop_after=5)
    assert [row["ebn0_db"] for row in soft.rows()] == soft.ebn0_db == [2, 4, 9]
    assert [(row["low"], row["high"]) for row in soft.rows()] == soft.intervals
    for result in (soft, hard, symmetric):
        twin = loads(dumps(result))
        assert (twin.rows(), str(twin)) == (result.rows(), str(result))
        result.save(tmp_path / "rates.csv")
        with open(tmp_path / "rates.csv") as file:
            assert list(csv.DictReader(file)) == [
                {k: str(v) for k, v in row.items()} for row in result.rows()
            ]
    assert "Eb/N0" in str(soft)

    picture = soft.plot(hard)
    (curve,) = (part for part in picture if "exact" in (part.options()["legend_label"] or ""))
    expected = binom.sf(7, 18, textbook_error_rate(FSKChannel, code, curve.xdata[70]))
    assert curve.ydata[70] == pytest.approx(expected)
    with pytest.raises(ValueError, match="cannot share"):
        soft.plot(symmetric)
