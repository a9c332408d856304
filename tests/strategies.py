"""Generator matrices as users have them: in any basis, scaled, and with points at infinity."""

import warnings

from hypothesis import strategies as st
from oracles import FIELDS, longest
from sage.all import (
    GF,
    ProjectiveSpace,
    choice,
    diagonal_matrix,
    matrix,
    randrange,
    sample,
    set_random_seed,
    vector,
)

from sage_hermcode import (
    arcs,
)

SMALL = [GF(3), GF(4, "w"), GF(5), GF(7), GF(8), GF(9, "t", modulus=[1, 0, 1]), FIELDS["own modulus"]]


def moved(G):
    """A random collineation and scaling. It puts none, one or two of the points at infinity."""
    F = G.base_ring()
    while True:
        M = matrix(F, 3, 3, lambda i, j: F.random_element())
        P, Q = sample(G.columns(), 2)
        M[2] = [M[2], P.cross_product(M[2]), P.cross_product(Q)][randrange(3)]
        if M.det():
            return M * G * diagonal_matrix([F._random_nonzero_element() for _ in range(G.ncols())])


@st.composite
def generators(draw, fields=SMALL, most=18):
    F = draw(st.sampled_from(fields))
    length = draw(st.integers(3, min(most, longest(int(F.order())))))
    set_random_seed(draw(st.integers(0, 2**30)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return moved(arcs.random(F, length).matrix())


def twist(G, k):
    return G.apply_map(lambda a: a ** (G.base_ring().characteristic() ** k))


def proportional(P, Q):
    return vector(P).cross_product(vector(Q)) == 0


def rs_points(q):
    return [(1, s, s * s) for s in GF(q)]


SHAPES = ["random", "repeats", "zeros", "line and a point", "triangle", "whole plane", "arc", "all of these"]


def _columns_of_shape(F, shape, length):
    space = F**3
    if shape == "whole plane":
        return [vector(P) for P in ProjectiveSpace(2, F)]
    if shape == "arc":
        return arcs.random(F).matrix().columns()
    units, random = list(space.basis()), [space.random_element() for _ in range(length)]
    pool = {
        "random": [P for P in random if P],
        "repeats": random[:3],
        "zeros": [*random, *[space.zero()] * 3],
        "line and a point": [units[0], *(P - P[0] * units[0] for P in random if P[1:])],
        "triangle": units,
        "all of these": [*random[:2], sum(random[:2]), sum(units), space.zero()],
    }[shape] or units
    return units + [choice(pool) for _ in range(length - 3)]


@st.composite
def any_generators(draw, fields=SMALL[:6], most=12):
    """A matrix of rank 3, degenerate more often than not."""
    shape, length = draw(st.sampled_from(SHAPES)), draw(st.integers(3, most))
    small = [F for F in [GF(2), *fields] if shape != "whole plane" or F.order() ** 2 <= most + 4]
    F = draw(st.sampled_from(small[::-1]))
    set_random_seed(draw(st.integers(0, 2**30)))
    columns = _columns_of_shape(F, shape, length)
    G = matrix([P * F._random_nonzero_element() for P in sample(columns, len(columns))]).transpose()
    M = matrix(F, 3, 3, 1 if draw(st.booleans()) else 0)
    while not M.det():
        M = M.parent().random_element()
    return M * G
