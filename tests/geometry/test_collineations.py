"""Collineations as maps of the plane, against their action on all its points."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import GF, GL, Permutation, ProjectiveSpace, dumps, loads, matrix, set_random_seed, vector

from sage_hermcode import Collineation, ProjectiveArc, arcs

FIELDS = [GF(2), GF(3), GF(4), GF(5), GF(8, "b", modulus=[1, 0, 1, 1]), GF(9)]
CYCLE = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]


def invertible(F):
    while True:
        # Many zeros give the unipotent and diagonal elements, which are rare otherwise.
        M = matrix(F, 3, 3, lambda i, j: F.random_element() * GF(3).random_element().is_unit())
        if M.det():
            return M


@given(st.sampled_from(FIELDS), st.integers(-3, 3), st.integers(0, 2**30))
def test_action_and_order(F, k, seed):
    set_random_seed(seed)
    M, plane, power = invertible(F), ProjectiveSpace(2, F), F.characteristic() ** (k % F.degree())
    g, points = Collineation(M, k), list(plane)
    images = [plane(list(M * vector([c**power for c in P]))) for P in points]
    assert [tuple(g(P)) for P in points[:9]] == [tuple(P) for P in images[:9]]
    number = {P: i + 1 for i, P in enumerate(points)}
    assert g.order() == Permutation([number[P] for P in images]).to_permutation_group_element().order()
    assert g ** g.order() == g * ~g == Collineation(M**0)
    assert loads(dumps(g)) == g


def test_small_order_over_a_huge_field():
    assert Collineation(matrix(GF(2**1279 - 1, proof=False), CYCLE)).order() == 3


def test_element_of_a_matrix_group():
    assert Collineation(GL(3, 5)(CYCLE)) == Collineation(matrix(GF(5), CYCLE))


def test_products_with_a_certificate_between_two_fields():
    A, B = (ProjectiveArc(arcs.conic(F)) for F in (FIELDS[4], GF(8)))
    _, g = A.is_equivalent(B, certificate=True)
    before, after = Collineation(invertible(A.field()), 1), Collineation(invertible(B.field()), 2)
    assert (after * g * before)(A) == after(g(before(A)))
    assert (g * before).permutation() == g.permutation()
    with pytest.raises(TypeError, match="no order"):
        g.order()


def test_only_a_certificate_has_a_permutation():
    A = arcs.conic(7)
    certificate = A.stabilizer_generators()[0]
    g = Collineation(certificate.matrix())
    with pytest.raises(ValueError, match="no certificate") as error:
        g.permutation()
    assert eval(str(error.value).partition("write ")[2], {"A": A, "g": g}) == certificate.permutation()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([matrix(GF(5), 3, 3)], "singular"),
        ([matrix(GF(5), 2, 2, 1)], "3 x 3"),
        ([matrix(CYCLE)], "finite field"),
        ([matrix(GF(4), CYCLE), 0.5], "integer"),
        ([matrix(GF(5), CYCLE), 0, arcs.conic(5)], "no arcs"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        Collineation(*arguments)
