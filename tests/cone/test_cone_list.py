import pytest
from oracles import BruteForce, noisy, spliced
from sage.all import GF, codes

from sage_hermcode import ConeListDecoder, HermitianMDSCode, arcs, baer_subplane, projective_triangle
from sage_hermcode.arithmetic.backend import Backend


def check(decoder, count):
    code, radius = decoder.code(), decoder.decoding_radius()
    oracle, longest = BruteForce(code), 0
    for _ in range(count):
        near = noisy(code.random_element(), radius)
        for word in (near, code.ambient_space().random_element(), spliced(code, 2), spliced(code, 3)):
            expected = oracle.within(word, radius)
            assert decoder.decode_to_code(word) == expected
            longest = max(longest, len(expected))
    return longest


@pytest.fixture(autouse=True)
def no_plane_fitting(monkeypatch):
    monkeypatch.delattr(Backend, "planes")


@pytest.mark.parametrize(
    ("q", "length", "radius"), [(13, 14, 7), (16, 18, 11), (23, 24, 15), (25, 20, 12), (32, 34, 24)]
)
def test_linear_components(q, length, radius):
    decoder = HermitianMDSCode(q, arc=arcs.random(q, length)).decoder("ConeList")
    assert decoder.decoding_radius() == radius
    assert check(decoder, 3) >= 2


@pytest.mark.parametrize(("q", "length"), [(2, 3), (2, 4), (4, 6), (5, 6), (7, 7), (8, 10)])
def test_short_codes(q, length):
    assert check(HermitianMDSCode(q, length).decoder("ConeList"), 5)


@pytest.mark.parametrize(("q", "helper"), [(16, baer_subplane), (13, projective_triangle)])
def test_other_centers(q, helper):
    code = HermitianMDSCode(q)
    assert check(code.decoder("ConeList", centers=helper(code)), 2) >= 2


@pytest.mark.parametrize(("q", "length", "radius"), [(49, 50, 27), (53, 50, 27), (64, 65, 38), (64, 50, 27)])
def test_quadratic_components(q, length, radius):
    decoder = HermitianMDSCode(q, length).decoder("ConeList", components="quadratic")
    assert decoder.decoding_radius() == radius
    assert check(decoder, 3) >= 2
    assert len(decoder.explain(spliced(decoder.code(), 2)).centers) == 1


@pytest.mark.parametrize("q", [49, 64])
def test_two_planes_over_one_conic(q):
    """The reflection in the center takes the cone to itself, and one plane to another with the same image."""
    code, F = HermitianMDSCode(q, q + 1), GF(q)
    decoder, points = code.decoder("ConeList", components="quadratic", centers=[(1, 0, 0)]), list(code.arc())
    first = [x + F.gen() for x, _ in points]
    second = [-x - y + F.gen() for x, y in points]  # the other root x of x² + xy + νy² = 1
    word = [(first if y in F.list()[::2] else second)[i] for i, (_, y) in enumerate(points)]
    record = decoder.explain(word)
    assert record.codewords == BruteForce(code).within(word, decoder.decoding_radius())
    assert len(record.codewords) == 2
    assert len({solution.component for solution in record.attempts[0].solutions}) == 1


@pytest.mark.parametrize("center", [(0, 1, 0), (1, 0, 0), (1, 3, 1)])
def test_quadratic_components_of_a_code_of_sage(center):
    """The first center lies on the conic."""
    F = GF(53)
    code = codes.GeneralizedReedSolomonCode(F.list(), 3, [F._random_nonzero_element() for _ in F])
    assert check(ConeListDecoder(code, components="quadratic", centers=[center]), 2) >= 2


def test_smaller_radius_and_messages():
    code = HermitianMDSCode(16)
    assert check(code.decoder("ConeList", 9), 2)
    word = spliced(code, 2)
    assert list(map(code.encode, code.decode_to_message(word, "ConeList"))) == code.decode_to_code(
        word, "ConeList"
    )


@pytest.mark.parametrize(
    ("q", "options", "cause"),
    [
        (13, {"radius": 8}, "radius 7.*'List'"),
        (49, {"radius": 28, "components": "quadratic"}, "radius 27.*'List'"),
        (64, {"components": "quadratic"}, "on a conic"),
        (5, {"components": "quadratic"}, "too short"),
        (5, {"components": "cubic"}, "'linear' or 'quadratic'"),
    ],
)
def test_refusals(q, options, cause):
    with pytest.raises(ValueError, match=cause):
        HermitianMDSCode(q).decoder("ConeList", **options)
