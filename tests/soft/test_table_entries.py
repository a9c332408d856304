"""What a table may hold: ratios of bits, probabilities by mistake, and numbers that floats would round."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    GF,
    QQ,
    RDF,
    SR,
    ComplexBallField,
    ComplexField,
    ComplexIntervalField,
    RealBallField,
    RealField,
    RealIntervalField,
    matrix,
    vector,
)

from sage_hermcode import HermitianMDSCode
from sage_hermcode.soft.tables import TableReader

BINARY = HermitianMDSCode(2).decoder("Soft")
OCTAL = HermitianMDSCode(8, 4).decoder("Soft")


@given(st.lists(st.integers(-128, 127), min_size=12, max_size=12), st.booleans())
def test_tables_from_llrs_are_log_likelihoods(llrs, msb_first):
    ratios = np.reshape(llrs, (4, 3)).astype(float)
    table = OCTAL.tables_from_llrs(np.array(llrs, np.int8), msb_first=msb_first)
    log_chance = {"0": -np.logaddexp(0, -ratios), "1": -np.logaddexp(0, ratios)}
    for i in range(4):
        digits = [f"{j:03b}" if msb_first else f"{j:03b}"[::-1] for j in range(8)]
        expected = np.array([sum(log_chance[d][i, b] for b, d in enumerate(bits)) for bits in digits])
        assert np.allclose(table[i], expected - expected.max())
    for form in llrs, ratios, matrix(RDF, ratios), vector(QQ, llrs):
        assert (OCTAL.tables_from_llrs(form, msb_first=msb_first) == table).all()
    assert (OCTAL.tables_from_llrs([llrs] * 2, msb_first=msb_first) == [table] * 2).all()


def test_certain_and_erased_bits():
    table = OCTAL.tables_from_llrs([np.inf, -np.inf, 0] * 4)
    assert np.flatnonzero(table[0] == 0).tolist() == [2, 6] and np.isneginf(table).sum() == 24
    assert OCTAL.tables_from_llrs(np.zeros((0, 12))).shape == (0, 4, 8)
    assert BINARY.tables_from_llrs(np.ones((4, 1))).shape == (4, 2)
    assert BINARY.tables_from_llrs(np.ones((4, 4))).shape == (4, 4, 2)


@pytest.mark.parametrize(
    ("llrs", "cause"),
    [
        (np.zeros((3, 4)), r"must end in \(12,\) or \(4, 3\)"),
        (1.5, "must end in"),
        ([0.0] * 11 + [np.nan], r"at \(11,\) is nan"),
        ([[0] * 12, [0]], "different lengths"),
        (np.zeros(12, np.uint8), "with a sign"),
        ([True] * 12, "with a sign"),
        (np.zeros(12, complex), "not a real number"),
        (vector(GF(2), 12), "not a real score"),
        (np.ma.zeros(12), "filled"),
        ("1" * 12, "not a real number"),
    ],
)
def test_bad_ratios(llrs, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        OCTAL.tables_from_llrs(llrs)


def test_ratios_need_an_even_field():
    with pytest.raises(ValueError, match=r"order 2\^h"):
        HermitianMDSCode(3).decoder("Soft").tables_from_llrs([0] * 4)


CHANCES = [[QQ(n) / 100, 1 - QQ(n) / 100] for n in (1, 40, 70, 100)]


@pytest.mark.parametrize("form", [list, matrix, lambda rows: np.array(rows, float).astype(np.float16)])
def test_probabilities_get_a_warning_and_the_same_answer(form):
    table = form(CHANCES)
    with pytest.warns(UserWarning, match=r"numpy\.log\(numpy\.array\(table, float\)\)") as caught:
        found = BINARY.code().decode_to_code(table, "Soft")
        BINARY.decode_array([table] * 20_000 if isinstance(table, np.ndarray) else [table])
    assert [warning.filename for warning in caught] == [__file__] * 2
    with warnings.catch_warnings(), np.errstate(divide="ignore"):
        warnings.simplefilter("error", UserWarning)
        assert found == BINARY.decode_to_code(np.array(table, float) - 1)
        assert list(BINARY.decode_to_code(np.log(np.array(table, float)))) == [1, 1, 0, 0]
        BINARY.decode_to_code(np.eye(2)[[0, 1, 1, 0]])
        BINARY.decode_to_code([[0.5, 0.5]] * 3 + [[0.5, 0.25]])


def _winner(low, high):
    """All codewords tie, but for the first symbol."""
    return BINARY.decode_to_code([[low, high]] + [[0, 0]] * 3)[0]


@pytest.mark.parametrize(
    "ring",
    [
        RealBallField(200),
        RealIntervalField(200),
        ComplexField(200),
        ComplexBallField(200),
        ComplexIntervalField(200),
        lambda x: SR(RealField(200)(x)),
    ],
)
def test_wide_numbers_are_not_rounded(ring):
    assert _winner(ring(1), ring(1 + QQ(2) ** -150)) == 1


@pytest.mark.parametrize(
    ("ring", "center"), [(RealBallField(200), "mid"), (RealIntervalField(200), "center")]
)
def test_a_range_is_refused(ring, center):
    low, high = ring(QQ(1) / 3), ring(QQ(1) / 3 + QQ(2) ** -150)
    with pytest.raises(ValueError, match=rf"entry \(0, 0\).*pass its {center}\(\)"):
        _winner(low, high)
    assert _winner(getattr(low, center)(), getattr(high, center)()) == 1
    with pytest.raises(TypeError, match="not a real number"):
        _winner(0, ComplexField(200)(1, 1))


def test_an_integer_just_beyond_the_floats():
    """2^53 + 1 rounds to 2^53, and then the wrong one of two codewords is ahead or level."""
    table = np.array([[2**53, 2**53 + 1]] + [[0, 0]] * 3)
    assert BINARY.decode_to_code(table)[0] == 1
    assert not TableReader(4, 2).one(table).floats()[1][0]
    assert TableReader(4, 2).one(table - 2).floats()[1][0]
