import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
from oracles import (
    FIELDS,
    ORDERS,
    BruteForce,
    all_words,
    answer,
    damaged,
    longest,
    noisy,
    paper_code,
    spliced,
    word_of,
)
from sage.all import (
    GF,
    ProjectiveSpace,
    codes,
    latex,
    matrix,
    randrange,
    sample,
    vector,
)

from sage_hermcode import (
    Arc,
    ConeProjectionDecoder,
    HermitianMDSCode,
    arcs,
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
from sage_hermcode.cone.curves import curve_degree


def check(code, words, decoder=None):
    decoder, oracle = decoder or ConeProjectionDecoder(code), BruteForce(code)
    for word in words:
        assert answer(decoder, word) == oracle.unique(word), word


def around_the_radius(code, count):
    t = (code.length() - 3) // 2
    return [noisy(code.random_element(), t + extra) for _ in range(count) for extra in (0, 0, 1)]


@pytest.mark.parametrize(
    ("q", "length"), [(q, n) for q in (2, 3, 4) for n in range(3, longest(q) + 1)] + [(5, 5)]
)
def test_every_word(q, length):
    check(HermitianMDSCode(q, length), [word_of(GF(q), row) for row in all_words(q, length)])


@pytest.mark.parametrize("q", [8, 9, 11])
def test_length_nine(q):
    code = HermitianMDSCode(q, arc=arcs.random(q, 9))
    check(code, around_the_radius(code, 100))


@pytest.mark.parametrize("F", [*map(GF, ORDERS[3:]), *FIELDS.values()], ids=str)
def test_special_positions(F):
    code = HermitianMDSCode(F)
    N, t = int(code.length()), int(code.decoder().decoding_radius())
    # The first three points are the frame; the last two are the point 1 and the nucleus.
    bursts = [[(start + i) % N for i in range(t)] for start in (0, 1, 2, N - 2, N - 1)]
    sent = [code.random_element() for _ in bursts]
    words = [*map(damaged, sent, bursts), damaged(code.zero(), bursts[0]), noisy(code.gens()[0], t), sent[0]]
    check(code, [*words, spliced(code, 2), *around_the_radius(code, 1)])


@pytest.mark.parametrize("F", [GF(7, impl="givaro"), GF(2, impl="ntl")], ids=str)
def test_prime_fields_with_unusual_back_ends(F):
    code = HermitianMDSCode(F)
    sent = code.random_element()
    word = noisy(sent, code.decoder().decoding_radius())
    record = code.decoder("ConeProjection", centers=external_line(code)).explain(word)
    assert record.codeword.base_ring() is F
    assert record.codeword == code.decode_to_code(word) == sent == code.encode(record.message, "Hermitian")
    assert len(record.plot()) > 0


def test_generic_path(without_kernel):
    with without_kernel():
        for q in (5, 8, 9):
            code = HermitianMDSCode(q)
            check(code, around_the_radius(code, 4))


@pytest.mark.parametrize("q", [7, 16, 27, 64])
def test_agrees_with_gao(q):
    F = GF(q)
    code = codes.GeneralizedReedSolomonCode(F.list(), 3, [F._random_nonzero_element() for _ in F])
    ours, gao = ConeProjectionDecoder(code), code.decoder("Gao")
    for word in around_the_radius(code, 2):
        expected = None
        with suppress(ValueError):  # beyond the radius, Sage's decoder may fail in this way
            expected = answer(gao, word)
        assert answer(ours, word) == expected
        if expected is not None:
            assert code.encode(ours.decode_to_message(word)) == expected
            assert (
                code.encode(ours.decode_to_message(word, "EvaluationPolynomial"), "EvaluationPolynomial")
                == expected
            )


@pytest.mark.parametrize("name", ["ConeProjection", "PlaneFit", "ErrorErasure", "MaximumLikelihood"])
@pytest.mark.parametrize("encoder", [None, "GeneratorMatrix", "Systematic", "Hermitian"])
def test_messages_and_error_positions(name, encoder):
    code = HermitianMDSCode(8)
    message = code.encoder(encoder).message_space().random_element()
    word = damaged(code.encode(message, encoder), [9, 0, 4])
    assert code.decode_to_message(word, name, encoder_name=encoder) == message
    assert code.decoder(name).decode_to_message(word, encoder) == message
    assert code.decoder(name).error_positions(word) == [0, 4, 9]


def least_degree_by_sage(images):
    R = next(iter(images)).codomain().coordinate_ring()
    for degree in range(1, 12):
        monomials = [R({(i, j, degree - i - j): 1}) for i in range(degree + 1) for j in range(degree + 1 - i)]
        rows = [[m(*P) for m in monomials] for P in images]
        rows += [[m.derivative(x)(*P) for m in monomials] for P in images if images[P] == 2 for x in R.gens()]
        if matrix(rows).rank() < len(monomials):
            return degree


@pytest.mark.parametrize("q", [4, 5, 9])
def test_steps_against_sage(q):
    F, code = GF(q), HermitianMDSCode(q)
    space, base = ProjectiveSpace(3, F, "x,y,z,t"), set(code.arc())
    centers = [space(x, y, 0, t) for x, y, t in ProjectiveSpace(2, F) if not t or (x, y) not in base]
    for center in sample(centers, 12):
        word = noisy(code.random_element() * randrange(2), randrange(q))
        lifted = lift(code, word)
        assert list(lifted) == [space(x, y, r, 1) for (x, y), r in zip(code.arc(), word)]
        images = project(list(lifted), center)
        rays = [matrix([list(P), list(center)]).row_space() for P in lifted]
        assert sorted(images.values()) == sorted(map(rays.count, set(rays)))
        curve = least_degree_curve(dict(images))
        assert curve.degree() == least_degree_by_sage(images)
        assert all(curve(*P) == 0 for P in images)
        assert all(g(*P) == 0 for g in curve.gradient() for P in images if images[P] == 2)
        for line in (f for f, _ in factor_curve(curve) if f.degree() == 1):
            plane = plane_through(center, line)
            assert plane(*center) == 0
            assert count_on_curve(line, images) == sum(plane(*P) == 0 for P in lifted)
            if plane(0, 0, 1, 0):
                assert all(plane(*P) == 0 for P in lift(code, section(code, plane)))


@pytest.mark.parametrize(
    ("q", "helper", "size"),
    [
        (7, external_line, 8),
        (4, baer_subplane, 7),
        (9, baer_subplane, 13),
        (5, projective_triangle, 9),
        (9, projective_triangle, 15),
    ],
)
def test_blocking_sets(q, helper, size):
    code = HermitianMDSCode(q)
    centers = helper(code)
    assert len(set(centers)) == size
    assert not {(x, y) for x, y, t in centers if t} & set(code.arc())
    assert all(any(vector(line) * vector(P) == 0 for P in centers) for line in ProjectiveSpace(2, GF(q)))
    check(code, around_the_radius(code, 15), code.decoder("ConeProjection", centers=centers))


def test_every_line_as_centers():
    code, plane = paper_code(), ProjectiveSpace(2, GF(5))
    for line in map(list, plane):
        form = sum(c * x for c, x in zip(line, plane.gens()))
        for centers in (line, form, plane.subscheme(form), [P for P in plane if form(*P) == 0]):
            if all(form(x, y, 1) for x, y in code.arc()):
                check(code, around_the_radius(code, 1), code.decoder("ConeProjection", centers=centers))
            else:
                with pytest.raises(ValueError, match="meet the base"):
                    code.decoder("ConeProjection", centers=centers)


def test_all_points_off_a_conic_as_centers():
    """They include the nucleus, which lies on no external line."""
    code = HermitianMDSCode(4, 5)
    centers = [P for P in ProjectiveSpace(2, GF(4)) if not P[2] or tuple(P)[:2] not in set(code.arc())]
    check(code, around_the_radius(code, 30), ConeProjectionDecoder(code, centers))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda C: ConeProjectionDecoder(C, external_line(C)[1:]), "miss the line"),
        (lambda C: ConeProjectionDecoder(C, []), "empty"),
        (lambda C: ConeProjectionDecoder(C, [0, 0, 0]), "not a line"),
        (lambda C: ConeProjectionDecoder(C, [(1, 0, 1, 0)]), "z = 0"),
        (lambda C: ConeProjectionDecoder(C, GF(8)["x,y,t"].gen() ** 2), "not a linear form"),
        (lambda C: ConeProjectionDecoder(C, 3), "iterable"),
        (baer_subplane, "square"),
        (projective_triangle, "odd"),
        (lambda C: project(lift(C, C.zero())[:1], C.arc()[0]), "the only point"),
        (lambda C: section(C, GF(8)["x,y,z,t"].gen()), "vertex"),
        (lambda C: least_degree_curve([ProjectiveSpace(2, GF(8))(0, 0, 1)] * 256), "32896 conditions"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        call(HermitianMDSCode(8))


@pytest.mark.parametrize(("name", "q"), [("ConeProjection", 5), ("ConeProjection", 32), ("ConeList", 16)])
def test_explanation(name, q):
    code = HermitianMDSCode(q)
    decoder, sent = code.decoder(name), code.random_element()
    errors = sorted(sample(range(code.length()), int(code.decoder().decoding_radius())))
    record = decoder.explain(damaged(sent, errors))
    assert (record.codeword, record.error_positions) == (sent, errors)
    assert code.encode(record.message, "Hermitian") == sent == section(code, record.plane)
    assert record.center in record.centers
    assert record.images == project(record.lifted, record.center)
    assert record.factors.value() == record.curve
    assert dict(record.counts)[record.component] == code.length() - len(errors)

    words = (code.ambient_space().random_element() for _ in range(100))
    failure = next(r for r in map(decoder.explain, words) if r.codeword is None)
    assert len(set(failure.centers)) == q + 1
    assert failure.plane is failure.message is failure.error_positions is None
    assert failure.factors.value() == failure.curve
    for shown in (record, failure):
        lines = str(shown).splitlines()
        assert len(lines) <= 24
        assert max(map(len, lines)) <= 100
        assert latex(shown).count("{") == latex(shown).count("}") > 0
        assert shown.plot3d().bounding_box()[1][2] >= q - 1


def test_picture_marks_each_symbol(tmp_path):
    code = HermitianMDSCode(13)
    record = code.decoder("ConeProjection").explain(damaged(code.random_element(), [1, 6, 13]))
    picture = record.plot()
    layers = {part.options().get("legend_label"): part for part in picture}

    def places(positions):
        return {tuple(map(int, P))[:2] for P in project([record.lifted[i] for i in positions], record.center)}

    assert set(layers["error, with its position"]) == places([1, 6, 13])
    assert set(layers["correct symbol"]) == places(set(range(14)) - {1, 6, 13}) <= set(layers["winning line"])
    rest = record.curve // record.component
    assert set(layers["rest of the curve"]) == {
        (u, v) for u in range(13) for v in range(13) if rest(u, v, 1) == 0
    }
    assert sorted(part.string for part in picture if hasattr(part, "string")) == ["1", "13", "6"]
    picture.save(str(tmp_path / "picture.png"))
    assert (tmp_path / "picture.png").stat().st_size > 10_000


def test_picture_of_a_failure_shows_the_curve():
    record = HermitianMDSCode(13).decoder("ConeProjection").explain([n**3 for n in range(14)])
    layers = {part.options().get("legend_label"): set(part) for part in record.plot()}
    curve = {(u, v) for u in range(13) for v in range(13) if record.curve(u, v, 1) == 0}
    assert layers["received symbol"] <= layers[f"the curve, of degree {record.curve.degree()}"] == curve


def test_record_says_why_centers_failed():
    record = HermitianMDSCode(13).decoder("ConeProjection").explain([n**3 for n in range(14)])
    assert "14 tried: 14 had no linear factor through 9 of the 14 symbols\n" in str(record)
    for center in record.centers:
        images = project(record.lifted, center)
        factors = factor_curve(least_degree_curve(images))
        assert all(count_on_curve(f, images) < 9 for f, _ in factors if f.degree() == 1)


def test_explanation_for_a_code_of_sage():
    code = codes.GeneralizedReedSolomonCode(GF(7).list(), 3, [1, 2, 3, 4, 5, 6, 1])
    record = ConeProjectionDecoder(code).explain(noisy(code.encode(vector(GF(7), [1, 2, 3])), 2))
    assert list(record.message) == [1, 2, 3]
    assert [tuple(P)[:2] for P in record.lifted] == list(Arc.from_code(code))
    assert np.array_equal(ConeProjectionDecoder(code).decode_array([record.word]).messages, [[1, 2, 3]])


def test_radii_that_the_manual_states():
    for length in range(3, 3000):
        t, degree = (length - 3) // 2, curve_degree(length)
        assert degree < length - t
        assert length < 38 or length - 2 * degree - 1 >= t


def test_record_is_typeset_by_the_formatter_of_a_notebook():
    program = """
from sage_hermcode import HermitianMDSCode
from sage.repl.interpreter import get_test_shell

formatter = get_test_shell().display_formatter
formatter.active_types = formatter.format_types
record = HermitianMDSCode(5).decoder("ConeProjection").explain([1, 1, 4, 1, 1, 1])
print(formatter.format(record)[0]["text/latex"])
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert r"\text{plane} & z - t = 0" in run.stdout
