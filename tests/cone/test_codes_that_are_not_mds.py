"""Cone projection for codes with collinear points, repeated points and zero columns."""

from contextlib import nullcontext

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import BruteForce, all_words, answer, damaged, noisy, spliced, word_of
from sage.all import GF, LinearCode, ProjectiveSpace, latex, matrix, vector
from strategies import any_generators

from sage_hermcode import (
    ConeListDecoder,
    ConeProjectionDecoder,
    ListDecoder,
    PlaneFitDecoder,
    baer_subplane,
    count_on_curve,
    external_line,
    factor_curve,
    least_degree_curve,
    lift,
    plane_through,
    project,
    projective_triangle,
    section,
)
from sage_hermcode.cone import shortcuts


def code_of(F, columns):
    return LinearCode(matrix(F, [list(column) for column in columns]).T)


def hermitian_curve(q):
    F = GF(q * q)
    return code_of(F, [P for P in ProjectiveSpace(2, F) if sum(x ** (q + 1) for x in P) == 0])


def near_pencil(q):
    """All but one point on the line t = 0, which is the line of centers."""
    return code_of(GF(q), [*((s, 1, 0) for s in GF(q)), (1, 0, 0), (0, 0, 1)])


def degenerate():
    """Zero columns at 0 and 7, and a point at infinity three times."""
    conic = [(s, s * s, 1) for s in range(5)]
    return code_of(
        GF(5), [(0, 0, 0), (1, 0, 0), (2, 0, 0), (1, 0, 0), *conic[:3], (0, 0, 0), *conic, *conic[3:]]
    )


def codes(**options):
    return any_generators(**options).map(LinearCode)


def radius_of(oracle):
    return (int((oracle.codewords[1:] != 0).sum(axis=1).min()) - 1) // 2


def some_words(code, radius):
    near = [noisy(code.random_element(), radius + extra) for extra in (0, 0, 1)]
    return [*near, noisy(code.zero(), radius), noisy(code.gens()[0], radius), spliced(code, 2)]


def check(code, centers=None, words=None):
    decoder, oracle = ConeProjectionDecoder(code, centers), BruteForce(code)
    radius = radius_of(oracle)
    assert decoder.decoding_radius() == radius
    for word in words or some_words(code, radius):
        assert answer(decoder, word) == next(iter(oracle.within(word, radius)), None), word


@given(codes(), st.booleans())
def test_against_brute_force(code, skip_centers):
    """Large fields skip centers and factor in full; so does every field above ``SMALL_ORDER``."""
    with pytest.MonkeyPatch.context() as patch:
        if skip_centers:
            patch.setattr(shortcuts, "SMALL_ORDER", 1)
        check(code)


@settings(max_examples=12)
@given(code=codes(most=10))
def test_generic_path(without_kernel, code):
    with without_kernel():
        check(code)


@settings(max_examples=20)
@given(codes())
def test_every_center_in_the_plane_finds_it(code):
    """The theorem itself, by the public steps and with no shortcut."""
    G, radius, sent = code.generator_matrix(), radius_of(BruteForce(code)), code.random_element()
    word = noisy(sent, radius)
    lifted, on_plane = lift(code, word), lift(code, sent)
    agreement = sum(P == Q for P, Q in zip(lifted, on_plane))
    assert len(lifted) == sum(column != 0 for column in G.columns())
    span = matrix([list(P) for P in on_plane]).row_space()
    centers = [P for P in ProjectiveSpace(2, G.base_ring()) if vector([P[0], P[1], 0, P[2]]) in span]
    for center in centers[:10]:
        images = project(lifted, center)
        lines = [f for f, _ in factor_curve(least_degree_curve(images)) if f.degree() == 1]
        [line] = [f for f in lines if count_on_curve(f, images) >= agreement]
        assert count_on_curve(line, images) == agreement
        assert section(code, plane_through(center, line)) == sent


@pytest.mark.parametrize(
    "code",
    [
        *(code_of(GF(q), ProjectiveSpace(2, GF(q))) for q in (2, 3, 4, 5)),
        *map(hermitian_curve, (2, 3, 4)),
        *map(near_pencil, (2, 9)),
        code_of(GF(2), [(1, 0, 0), (0, 1, 0), (0, 0, 1)] * 9),
        degenerate(),
    ],
    ids=str,
)
def test_special_point_sets(code):
    check(code)


def test_every_word():
    code = code_of(GF(2), [*ProjectiveSpace(2, GF(2)), (0, 0, 0), (1, 0, 0)])
    check(code, words=[word_of(GF(2), row) for row in all_words(2, 9)])


def test_skipping_centers_allows_for_collinear_triples():
    """Each three consecutive positions are one point, so blocks of three would span no codeword."""
    code = code_of(GF(1031), [(1, s, s * s) for s in range(4) for _ in range(3)])
    decoder = ConeProjectionDecoder(code)
    for sent in (code.zero(), *code.gens(), *(code.random_element() for _ in range(5))):
        assert decoder.decode_to_code(noisy(sent, 2)) == sent
    assert len(decoder.explain(code.ambient_space().random_element()).centers) < 250


@pytest.mark.parametrize("helper", [baer_subplane, projective_triangle, lambda code: (1, 1, 1)])
@pytest.mark.parametrize("small_order", [1, 1024])
def test_other_centers(helper, small_order, monkeypatch):
    monkeypatch.setattr(shortcuts, "SMALL_ORDER", small_order)
    code = hermitian_curve(3)
    check(code, helper(code))


def test_the_base_as_centers():
    code = hermitian_curve(2)
    check(code, code.generator_matrix().columns())
    with pytest.raises(ValueError, match="miss the line"):
        ConeProjectionDecoder(code, code.generator_matrix().columns()[1:])


def test_external_line():
    code = degenerate()
    centers = external_line(code)
    assert len(set(centers)) == 6
    assert matrix(map(list, centers)).rank() == 2
    assert all(vector(P).cross_product(Q) for P in centers for Q in code.generator_matrix().columns() if Q)
    with pytest.raises(ValueError, match=r"every line meets.*centers=\(0, 0, 1\)"):
        external_line(hermitian_curve(2))
    check(hermitian_curve(2), centers=(0, 0, 1))


def taylor_terms(form, point, below):
    """The coefficients of the terms of low degree, after the point is moved to the origin."""
    R = form.parent()
    moved = form(*(c + x for c, x in zip(point, R.gens())))
    return [moved[i, j, k] for i in range(below) for j in range(below - i) for k in range(below - i - j)]


@pytest.mark.parametrize("q", [2, 3, 4])
@pytest.mark.parametrize("generic", [False, True])
def test_multiplicities_beyond_the_characteristic(q, generic, without_kernel):
    plane = ProjectiveSpace(2, GF(q), "u,v,w")
    images = {plane(1, 1, 1): 4, plane(0, 1, 1): 1, plane(1, 1, 0): 3, plane(1, 0, 0): 3, plane(0, 0, 1): 2}
    with without_kernel() if generic else nullcontext():
        curve = least_degree_curve(images)
    assert not any(any(taylor_terms(curve, P, m)) for P, m in images.items())
    lower, R = curve.degree() - 1, curve.parent()
    monomials = [R({(i, j, lower - i - j): 1}) for i in range(lower + 1) for j in range(lower + 1 - i)]
    rows = [[c for P, m in images.items() for c in taylor_terms(f, P, m)] for f in monomials]
    assert matrix(rows).rank() == len(monomials)


def test_record_and_pictures_keep_the_positions():
    code = degenerate()
    sent = code.generator_matrix()[1]  # 0 at the point at infinity, which so is the center
    record = ConeProjectionDecoder(code).explain(damaged(sent, [0, 2]))
    assert (record.codeword, record.error_positions) == (sent, [0, 2])
    assert code.encode(record.message) == sent
    assert (list(record.center), record.images.at_center, len(record.centers)) == ([1, 0, 0, 0], 2, 1)
    assert "the zero columns, with 1 wrong symbol, at positions [0, 7]" in str(record)
    assert "2 symbols at the center" in str(record)
    assert dict(record.counts)[record.component] == 12
    assert latex(record).count("{") == latex(record).count("}")
    assert sorted(part.string for part in record.plot() if hasattr(part, "string")) == ["2"]
    picture = record.plot3d()
    scene = picture.threejs_repr(picture.default_render_params())
    assert {data["text"] for kind, data in scene if kind == "text" and data["color"] == "#d55e00"} == {"2"}


@settings(max_examples=15)
@given(codes())
def test_record_agrees_with_the_decoder(code):
    decoder = ConeProjectionDecoder(code)
    for word in some_words(code, decoder.decoding_radius())[1:4]:
        record = decoder.explain(word)
        assert record.codeword == answer(decoder, word)
        assert record.factors.value() == record.curve
        assert ("failure" in str(record)) == (record.codeword is None)
        assert len(record.plot()) > 0


def test_more_errors_at_zero_columns_than_the_radius():
    F = GF(1031)
    code = code_of(F, [(1, s, s * s) for s in range(5)] + [(0, 0, 0)] * 40)
    word, decoder = vector(F, [0] * 5 + [1] * 40), ConeProjectionDecoder(code)
    assert answer(decoder, word) is decoder.explain(word).codeword is None


def test_cone_lists_need_an_mds_code():
    code = hermitian_curve(2)
    with pytest.raises(ValueError, match=r"not MDS; ListDecoder\(code, radius\)"):
        ConeListDecoder(code)
    word = spliced(code, 2)
    assert ListDecoder(code, 4).decode_to_code(word) == BruteForce(code).within(word, 4)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (near_pencil(257), "32768 conditions on a curve, and 259 points with 258 on a line"),
        (code_of(GF(1021), [(1, s, s * s) for s in range(5)] * 30), r"m equal points count as m\(m \+ 1\)/2"),
    ],
)
def test_limits(code, cause):
    with pytest.raises(ValueError, match=f"limited to .*{cause}.*'PlaneFit'"):
        ConeProjectionDecoder(code)
    sent, decoder = code.random_element(), PlaneFitDecoder(code)
    assert decoder.decode_to_code(noisy(sent, decoder.decoding_radius())) == sent
