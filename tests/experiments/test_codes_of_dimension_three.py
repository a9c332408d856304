"""Simulations and comparisons of codes that are not MDS."""

from math import comb

import pytest
from hypothesis import given, settings
from sage.all import GF, EllipticCurve, LinearCode, matrix
from strategies import any_generators
from test_message_rates import assert_agrees_with_every_word

from sage_hermcode import FSKChannel, SoftDecoder, compare_with_reed_solomon, simulate, simulate_awgn


def elliptic_code(q):
    return LinearCode(matrix([list(P) for P in EllipticCurve(GF(q), [1, 6])]).transpose())


@settings(max_examples=15)
@given(any_generators(most=8))
def test_against_the_list_of_codewords(generator):
    code, length = LinearCode(generator), generator.ncols()
    weights = [word.hamming_weight() for word in generator.row_space() if word]
    distance = min(weights)
    expected = sum(
        comb(length, e) * 0.2**e * 0.8 ** (length - e) for e in range((distance + 1) // 2, length + 1)
    )
    result, erased = (simulate(code, 0.2, words=4000, seed=1, erasure_rate=rate) for rate in (0, 0.1))
    assert result.exact_rates() == pytest.approx([expected])
    for run in result, erased, simulate_awgn(code, 6, words=4000, seed=1, decoder="PlaneFit"):
        assert run.word_error_rates == pytest.approx(run.exact_rates(), abs=0.035)
    assert any("exact" in (part.options()["legend_label"] or "") for part in result.plot())
    assert simulate_awgn(code, 40, words=20).word_error_rates == [0]
    sent = code.random_element()
    assert SoftDecoder(code).decode_to_code(FSKChannel(code, 40)(sent)) == sent

    rows = {row[0]: row[1] for row in compare_with_reed_solomon(code)._rows}
    assert (rows["minimum distance"], rows["decoding radius"]) == (distance, (distance - 1) // 2)
    assert rows["words of least weight"] == weights.count(distance)
    assert distance == length - 2 or rows["is a GRS code"] == "no"


def test_the_message_stands_at_the_first_independent_columns():
    columns = [(0, 0, 0), (1, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 0), (0, 0, 1), (1, 1, 1), (0, 1, 1)]
    assert_agrees_with_every_word(LinearCode(matrix(GF(2), columns).transpose()), 0.15, words=200_000)


def test_a_plain_code_needs_no_table_and_no_list_of_words():
    result = simulate(elliptic_code(11), [0.2], words=100)
    assert result.decoder == "Plane-fitting decoder for [13, 3] linear code over GF(11)"
    long = simulate(elliptic_code(1009), [0.5], words=100, seed=1)
    assert long.intervals[0][0] < long.exact_rates()[0] < long.intervals[0][1]
    rows = {row[0]: row[1] for row in compare_with_reed_solomon(elliptic_code(11), timings=True)._rows}
    assert (rows["minimum distance"], rows["words of least weight"]) == (10, 220)
    assert rows["time, PlaneFit"].endswith(" ms")
