"""Arcs keep the coordinates and the field that they were given in."""

import warnings
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from oracles import FIELDS, is_arc, noisy
from sage.all import (
    GF,
    SR,
    Permutation,
    ProjectiveSpace,
    dumps,
    loads,
    matrix,
    randrange,
    sample,
    vector,
)
from strategies import generators, moved, proportional, rs_points, twist

from sage_hermcode import (
    Arc,
    HermitianMDSCode,
    ProjectiveArc,
    arcs,
    external_line,
)


@given(generators())
def test_arcs_in_the_given_coordinates(G):
    F, arc, columns = G.base_ring(), ProjectiveArc(G), G.columns()
    plane = list(map(vector, ProjectiveSpace(2, F)))
    assert arc.matrix() == G == ProjectiveArc(F, columns).matrix() == ProjectiveArc(F, G).matrix()
    assert all(map(proportional, arc, columns))
    assert len({arc, ProjectiveArc(F, list(arc)), loads(dumps(arc))}) == 1
    assert [P in arc for P in plane] == [any(proportional(P, Q) for Q in columns) for P in plane]
    secants = [P.cross_product(Q) for P, Q in combinations(columns, 2)]
    free = {tuple(P) for P in plane if all(line * P for line in secants)}
    assert set(map(tuple, arc.extension_points())) == free
    assert arc.is_complete() == (not free)
    rank = matrix([[a * b for a in P for b in P] for P in columns]).rank()
    assert arc.is_on_conic() == (rank <= 5 and len(arc) <= F.order() + 1)

    line = matrix(map(vector, external_line(arc)))
    assert (line.rank(), line.nrows()) == (2, F.order() + 1)
    assert all(P not in line.row_space() for P in columns)

    affine, g = arc.affine()
    assert all(proportional(g.matrix() * P, (*Q, 1)) for P, Q in zip(columns, affine))
    assert g.matrix().is_one() == all(P[2] for P in columns)

    H = moved(twist(G, randrange(F.degree())))[:, sample(range(len(arc)), len(arc))]
    found, g = arc.is_equivalent(ProjectiveArc(H), certificate=True)
    assert found
    images = (g.matrix() * twist(G, g.frobenius())).columns()
    assert all(proportional(P, H.column(i)) for P, i in zip(images, g.permutation()))
    assert all(map(proportional, map(g, arc), images))
    assert arc.stabilizer_order() == affine.stabilizer_order()


def test_extension_point_of_the_conic():
    assert str(ProjectiveArc(8, [*rs_points(8), (0, 0, 1)]).extension_points()) == "[(0 : 1 : 0)]"


def test_every_way_to_write_a_point():
    F, e = GF(7), GF(25, "e").gen()
    arc = Arc(7, [(s, s * s) for s in F])
    ways = [
        (2, 4),
        [2, 4, 1],
        (4, 1, 2),
        vector(F, [6, 5, 3]),
        ProjectiveSpace(2, F)(2, 4, 1),
        np.array([2, 4]),
    ]
    assert all(P in A for P in [(1, 1, 1), *ways] for A in (arc, ProjectiveArc(arc)))
    assert not any(P in arc for P in [(2, 5), (0, 0, 0), (0, 1, 0), "ab", None, 3, (1, 1, 1, 1), (1.0, 1.0)])
    assert e in Arc(5, [1, e, e**3])


@pytest.mark.parametrize("F", [FIELDS["own modulus"], GF(16, "b"), GF(16, "c", impl="ntl")], ids=str)
def test_equivalence_across_fields(F):
    for first, second in ((F, GF(16)), (GF(16), F)):
        A, B = arcs.hyperoval(first, "subiaco"), arcs.hyperoval(second, "lunelli_sce", projective=True)
        assert not A.is_equivalent(arcs.hyperoval(second))
        found, g = A.is_equivalent(B, certificate=True)
        assert found
        images = g.matrix() * twist(A.matrix().apply_map(g.field_map()), g.frobenius())
        assert all(proportional(P, B[i]) for P, i in zip(images.columns(), g.permutation()))
        assert {loads(dumps(g))((*P, 1)) for P in A} == set(B)


def test_projective_hyperovals():
    F, s = GF(32), SR.var("s")
    expected = [vector(P) for P in [*((1, x, x**6) for x in F), (0, 1, 0), (0, 0, 1)]]
    for arc in (
        arcs.hyperoval(F, "segre", projective=True),
        arcs.from_o_polynomial(F, s**6, projective=True),
    ):
        assert sorted(arc.matrix().columns()) == sorted(expected)


def test_fractional_exponents():
    s, payne = SR.var("s"), arcs.hyperoval(32, "payne")
    sixth = SR(1) / 6
    assert arcs.from_o_polynomial(32, s**sixth + s.sqrt() + s ** (5 * sixth)) == payne
    with pytest.raises(ValueError, match="not prime to q - 1"):
        arcs.from_o_polynomial(16, s**sixth)
    with pytest.raises((TypeError, ValueError), match="fractional exponents"):
        arcs.from_o_polynomial(32, lambda x: x ** (1 / 6))
    with pytest.raises(TypeError, match="not a fraction"):
        arcs.from_o_polynomial(32, s**0.5)
    with pytest.raises(TypeError, match="rational powers"):
        arcs.from_o_polynomial(32, s.sin())


def test_released_calls_warn_when_they_change_the_data():
    with pytest.warns(UserWarning, match="ProjectiveArc") as caught:
        Arc(7, rs_points(7))
    assert caught[0].filename == __file__
    scaled = [(s, s * s, 1) for s in GF(7) if s] + [(0, 0, 2)]
    for points in (rs_points(7), scaled, ProjectiveArc(7, scaled)):
        with pytest.warns(UserWarning, match="ArcCode") as caught:
            HermitianMDSCode(7, arc=points)
        assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Arc(7, scaled)
        code = HermitianMDSCode(7, arc=[(3 * s, 3 * s * s, 3) for s in GF(7)])
        loads(dumps(code)).punctured([0]).permuted_code(Permutation([2, 1, 3, 4, 5, 6]))
        arcs.hyperoval(8)


@pytest.mark.parametrize(("q", "length"), [(101, 35), (1009, 130), (65537, 300)])
def test_random_arcs_are_greedy(q, length):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        arc = arcs.random(q, length)
    assert len(arc) == length
    some = sample(arc.matrix().columns(), 14)
    assert is_arc(some)
    assert matrix([[a * b for a in P for b in P] for P in some]).rank() == 6
    assert Arc(q, list(arc)) == arc


def test_random_arc_warns_when_it_takes_a_conic():
    with pytest.warns(UserWarning, match="Reed-Solomon") as caught:
        assert arcs.random(101, 60).is_on_conic()
    assert caught[0].filename == __file__


@pytest.mark.parametrize("name", "uvwxyztX")
def test_variables_differ_from_the_generator(name):
    F = GF(4, name)
    code = HermitianMDSCode(F)
    sent = code.encode([1, F.gen(), 0])
    record = code.decoder("ConeProjection").explain(noisy(sent, 1))
    assert record.codeword == sent
    for ring in (record.curve.parent(), record.plane.parent(), external_line(code)[0].codomain()):
        assert name not in ring.variable_names()
