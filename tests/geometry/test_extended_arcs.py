"""The points of an arc, and arcs with more points."""

import pytest
from sage.all import GF, matrix

from sage_hermcode import Arc


def test_points_and_longer_arcs():
    A = Arc(5, [(s, s * s) for s in range(4)])
    assert [tuple(P) for P in A.points()] == [(x, y, 1) for x, y in A]
    assert A.extended((4, 1)) == Arc(5, [*A, (4, 1)])
    assert A.extended("(0 : 2 : 0)").matrix() == A.matrix().augment(matrix(GF(5), [[0], [2], [0]]))
    assert A.extended() == A
    with pytest.raises(ValueError, match="positions 0, 1 and 4, are collinear"):
        A.extended((2, 2))
    e = GF(25, "e").gen()
    assert e**15 in Arc(5, [e**3, e**4, e**8]).extended(e**15)
