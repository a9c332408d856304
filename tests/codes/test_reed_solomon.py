"""Conversion to Reed-Solomon codes, and covering radii."""

import pytest
from oracles import FIELDS, longest, noisy, plain, radius_by_cosets
from sage.all import GF, codes

from sage_hermcode import HermitianMDSCode, arcs


def all_codes(q, lengths):
    return [HermitianMDSCode(q, arc=arc) for length in lengths for arc in arcs.classify(q, length)]


@pytest.mark.parametrize("F", [GF(3), GF(4), GF(5), *FIELDS.values()], ids=str)
def test_conversion_to_reed_solomon(F):
    for length in sorted({3, 4, 5, F.order()} & set(range(F.order() + 1))):
        code = HermitianMDSCode(F, length)
        converted = code.to_generalized_reed_solomon()
        assert isinstance(converted, codes.GeneralizedReedSolomonCode)
        assert converted.generator_matrix().row_space() == code.generator_matrix().row_space()
    sent = code.random_element()
    assert converted.decode_to_code(noisy(sent, (length - 3) // 2), "Gao") == sent


def test_codes_that_sage_lacks():
    complete = next(arc for arc in arcs.classify(7, 6) if arc.is_complete())
    for code, is_grs, cause in (
        (HermitianMDSCode(7), True, r"extended.*q \+ 1 = 8"),
        (HermitianMDSCode(8), False, r"q \+ 2 = 10"),
        (HermitianMDSCode(8).punctured([0]), False, r"not lie on a conic.*q \+ 1"),
        (HermitianMDSCode(7, arc=complete), False, "not lie on a conic"),
    ):
        assert code.is_generalized_reed_solomon() == is_grs
        with pytest.raises(ValueError, match=cause):
            code.to_generalized_reed_solomon()


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 11])
def test_covering_radii_against_all_cosets(q):
    for code in all_codes(q, range(4, min(longest(q), 7 if q == 11 else 8 if q == 9 else 10) + 1)):
        assert code.covering_radius() == radius_by_cosets(plain(code).parity_check_matrix())
        assert code.dual_code().covering_radius() == radius_by_cosets(code.generator_matrix())


@pytest.mark.parametrize(
    ("q", "length", "radii"),
    [
        (3, 4, (1, 2)),
        (4, 5, (1, 3)),
        (5, 6, (2, 2)),
        (7, 8, (4, 2)),
        (8, 9, (5, 3)),
        (4, 6, (2, 2)),
        (8, 10, (6, 2)),
        (4099, 4099, (4096, 3)),
    ],
)
def test_known_covering_radii(q, length, radii):
    code = HermitianMDSCode(q, length)
    assert (code.covering_radius(), code.dual_code().covering_radius()) == radii


def test_covering_radius_is_refused_without_a_theorem():
    with pytest.raises(ValueError, match=r"limited.*at most 62"):
        HermitianMDSCode(64).covering_radius()
