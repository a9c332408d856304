import csv
import multiprocessing
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from math import comb

import pytest
from dask.base import tokenize
from distributed import Client, LocalCluster
from oracles import plain
from sage.all import GF, QQ, RR, codes, set_random_seed
from scipy.stats import binomtest

from sage_hermcode import HermitianMDSCode, PlaneFitDecoder, compare_with_reed_solomon, simulate


def counts(result):
    return result.words, result.failures, result.wrong


def tail(n, p, t):
    return sum(comb(n, e) * p**e * (1 - p) ** (n - e) for e in range(max(t + 1, 0), n + 1))


def assert_plausible(result, expected):
    for words, failures, wrong, rate in zip(*counts(result), expected):
        assert binomtest(failures + wrong, words, rate).pvalue > 1e-4


@pytest.mark.parametrize(("q", "length"), [(16, 18), (5, 5), (2, 4), (257, 30)])
def test_rates_agree_with_the_binomial_tail(q, length):
    rates = [0.1, 0.3, 0.45]
    result = simulate(HermitianMDSCode(q, length), rates, words=40_000, seed=1)
    expected = [tail(length, p, (length - 3) // 2) for p in rates]
    assert result.exact_rates() == pytest.approx(expected)
    assert_plausible(result, expected)
    lost = result.failures[2] + result.wrong[2]
    assert result.intervals[2] == pytest.approx(tuple(binomtest(lost, 40_000).proportion_ci()))


def test_failures_are_told_from_wrong_codewords():
    """At rate 4/5 over GF(5) the word is uniform, so it is decoded as often as the balls fill the space."""
    result = simulate(HermitianMDSCode(5), [0.8], words=50_000, seed=2)
    assert binomtest(result.wrong[0], 50_000, 124 * 25 / 5**6).pvalue > 1e-4


@pytest.mark.parametrize("dual", [False, True])
def test_erasures(dual):
    code = HermitianMDSCode(8).dual_code() if dual else HermitianMDSCode(8)
    result, d = simulate(code, [0.1], erasure_rate=0.2, words=20_000, seed=3), int(code.minimum_distance())
    expected = sum(
        comb(10, s) * 0.2**s * 0.8 ** (10 - s) * tail(10 - s, 0.1, (d - 1 - s) // 2) for s in range(11)
    )
    assert result.exact_rates() == pytest.approx([expected])
    assert_plausible(result, [expected])


def test_decoders_see_the_same_words():
    code = HermitianMDSCode(7, 7)

    def run(decoder):
        return simulate(code, [0.35], words=150, seed=4, decoder=decoder)

    unique = run(None)
    for decoder in ("ErrorErasure", "ConeProjection", "ConeList", code.decoder("List", 2)):
        assert counts(run(decoder)) == counts(unique)
    assert run(code.decoder("InformationSet", 2)).word_error_rates == unique.word_error_rates
    assert run("NearestNeighbor").failures == run("Syndrome").failures == [0]


def test_maximum_likelihood_is_better():
    unique, nearest = (
        simulate(HermitianMDSCode(16), [0.5], words=1500, seed=5, decoder=d)
        for d in (None, "MaximumLikelihood")
    )
    assert nearest.intervals[0][1] < unique.intervals[0][0] / 2


def test_codes_and_decoders_of_sage():
    code = codes.GeneralizedReedSolomonCode(GF(8).list()[1:], 3)
    expected = counts(simulate(code, [0.3], words=200, seed=6, decoder=PlaneFitDecoder(code)))
    for name in ("Gao", "BerlekampWelch", "KeyEquationSyndrome", "ErrorErasure"):
        assert counts(simulate(code, [0.3], words=200, seed=6, decoder=name)) == expected
    with_erasures = [
        simulate(code, [0.1], words=200, seed=6, erasure_rate=0.2, decoder=d)
        for d in (None, PlaneFitDecoder(code))
    ]
    # With N - 3 erasures, the decoder of Sage 9.5 returns a wrong codeword; the failures are comparable.
    assert with_erasures[0].failures == with_erasures[1].failures
    assert_plausible(with_erasures[1], with_erasures[1].exact_rates())
    assert_plausible(simulate(codes.HammingCode(GF(2), 3), [0.1], words=500, seed=7), [tail(7, 0.1, 1)])


def runs(executor):
    grs = codes.GeneralizedReedSolomonCode(GF(9).list(), 3)
    return [
        counts(simulate(HermitianMDSCode(16), [0.3, 0.4], words=70_000, seed=8, executor=executor)),
        counts(
            simulate(
                HermitianMDSCode(9), [0.3], words=70, seed=8, decoder="ConeProjection", executor=executor
            )
        ),
        counts(simulate(grs, [0.3], words=70, seed=8, decoder="Gao", executor=executor)),
    ]


def test_process_and_thread_pools():
    expected = runs(None)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert runs(pool) == expected
    with ThreadPoolExecutor(1) as pool:
        assert runs(pool) == expected


def test_dask_cluster():
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        assert runs(client.get_executor()) == runs(None)

        class Local(PlaneFitDecoder):
            """No worker can import this class."""

        def run(executor):
            code = HermitianMDSCode(16)
            return simulate(code, [0.3], words=300_000, seed=1, decoder=Local(code), executor=executor)

        class Overtaken(Executor):
            """Halfway through its own submissions, it lets an equal simulation start and be interrupted."""

            def __init__(self, rival):
                self.rival, self.inner, self.calls = rival, client.get_executor(), []

            def submit(self, function, *args):
                if len(self.calls) == 5:
                    if self.rival is None:
                        raise KeyboardInterrupt
                    assert run(self.rival).interrupted
                self.calls.append(tokenize(function, args))
                return self.inner.submit(function, *args)

        first = Overtaken(Overtaken(None))
        assert counts(run(first)) == counts(run(client)) == counts(run(None))
        assert not set(first.calls) & set(first.rival.calls)


def test_interrupt_keeps_the_counts():
    class Interrupted(Executor):
        calls = 0

        def submit(self, function, *args):
            future, self.calls = Future(), self.calls + 1
            if self.calls <= 2:
                future.set_result(function(*args))
            else:
                future.set_exception(KeyboardInterrupt())
            return future

    code, executor = HermitianMDSCode(16), Interrupted()
    result = simulate(code, [0.3, 0.4, 0.5], words=10**12, seed=9, executor=executor)
    assert result.interrupted
    assert executor.calls < 10_000
    assert result.words[0] == result.words[1] > result.words[2] == 0
    assert result.failures[:2] == simulate(code, [0.3, 0.4], words=result.words[0], seed=9).failures
    assert "interrupted" in str(result)
    assert len(result.plot()) > 0


def test_default_seed_follows_sage():
    def run(seed):
        set_random_seed(seed)
        return counts(simulate(HermitianMDSCode(7), [QQ(1) / 3, RR(0.4)], words=3000))

    assert run(1) == run(1) != run(2)


@pytest.mark.parametrize(
    ("rates", "options", "cause"),
    [
        *[([rate], {}, "between 0 and 1") for rate in (-0.1, 1.1, float("nan"))],
        *[([rate], {}, "real number") for rate in ("0.1", None, GF(5)(1), 1j)],
        ([], {}, "at least one"),
        ([0.1], {"erasure_rate": 2}, "between 0 and 1"),
        ([0.1], {"words": 0}, "at least 1"),
        ([0.1], {"seed": -1}, "at least 0"),
        ([0.1], {"executor": 2}, "executor"),
        ([0.1], {"decoder": HermitianMDSCode(7).decoder()}, "another code"),
        ([0.1], {"decoder": "ConeProjection", "erasure_rate": 0.1}, "no erasures"),
    ],
)
def test_refusals(rates, options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        simulate(HermitianMDSCode(5), rates, **options)


def test_csv_and_shared_plot(tmp_path):
    short, long = (simulate(HermitianMDSCode(16, n), [0, 0.3, 0.4], words=500, seed=1) for n in (16, 18))
    short.save(tmp_path / "rates.csv")
    with open(tmp_path / "rates.csv") as file:
        rows = list(csv.DictReader(file))
    assert [float(row["word_error_rate"]) for row in rows] == short.word_error_rates
    assert {row["decoder"] for row in rows} == {short.decoder}
    picture = short.plot(long)
    assert {"[16, 3, 14]", "[18, 3, 16]"} < {part.options().get("legend_label") for part in picture}
    assert picture.matplotlib(scale=picture._extra_kwds["scale"]).axes[0].get_yscale() == "log"
    simulate(HermitianMDSCode(16), [0], words=10).plot().save(str(tmp_path / "nothing_lost.png"))


@pytest.mark.parametrize(("q", "verdict"), [(7, "yes, extended"), (8, "no")])
def test_comparison(q, verdict):
    code = HermitianMDSCode(q)
    rows = {row[0]: row[1:] for row in compare_with_reed_solomon(code, timings=True)._rows}
    both = [plain(code), plain(codes.GeneralizedReedSolomonCode(GF(q).list(), 3))]
    assert list(rows["length"]) == [C.length() for C in both]
    assert list(rows["minimum distance"]) == [C.minimum_distance() for C in both]
    assert list(rows["words of least weight"]) == [
        C.weight_distribution()[C.minimum_distance()] for C in both
    ]
    assert list(rows["is a GRS code"]) == [verdict, "yes"]
    assert float(rows["time, Sage's Gao"][1].removesuffix(" ms")) > 0
    assert "none" in str(compare_with_reed_solomon(HermitianMDSCode(2), timings=True))
