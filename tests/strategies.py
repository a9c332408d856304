"""Generator matrices as users have them: in any basis, scaled, and with points at infinity."""

import warnings

from hypothesis import strategies as st
from oracles import FIELDS, longest
from sage.all import (
    GF,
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
