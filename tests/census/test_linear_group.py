"""Classes and stabilizers under PGL(3, q)."""

import pickle
from itertools import combinations, permutations
from pathlib import Path

import pytest
from oracles import FIELDS
from sage.all import GF, diagonal_matrix, matrix

from sage_hermcode import ProjectiveArc, arcs
from sage_hermcode.census import classification

PUBLISHED = {4: 1, 5: 4, 6: 61, 7: 454, 8: 2633}


def linear_maps(A, B):
    """The permutations by which an element of PGL takes A to B, from the images of a frame."""

    def frame(M):
        return M[:, :3] * diagonal_matrix(M[:, :3].solve_right(M.column(3)))

    def key(P):
        return tuple(P / P[P.nonzero_positions()[0]])

    coordinates = frame(A.matrix()).solve_right(A.matrix())
    places = {key(P): i for i, P in enumerate(B.matrix().columns())}
    for four in permutations(range(len(B)), 4):
        images = [places.get(key(P)) for P in (frame(B.matrix()[:, four]) * coordinates).columns()]
        if None not in images:
            yield images


def test_the_published_counts():
    result = arcs.census(FIELDS["own modulus"], 8, equivalence="linear")
    assert result.classes == PUBLISHED
    assert "under PGL(3, 16)" in str(result)
    assert "under PΓL(3, 16)" in str(arcs.census(16, 5))
    assert pickle.loads(pickle.dumps(result)) == result
    assert arcs.census(11, equivalence="linear").classes == arcs.census(11).classes


def test_both_paths_list_the_classes(either_path):
    found = arcs.classify(9, 6, equivalence="linear")
    # A class under PΓL splits in two unless some element of its stabilizer is not linear.
    whole = [any(g.frobenius() for g in A.stabilizer_generators()) for A in arcs.classify(9, 6)]
    assert len(found) == 2 * len(whole) - sum(whole) > len(whole)
    assert not any(A.is_equivalent(B, equivalence="linear") for A, B in combinations(found, 2))
    assert len(arcs.classify(16, 5, equivalence="linear")) == 4


def test_against_brute_force():
    found = arcs.classify(16, 5, equivalence="linear") + arcs.classify(8, 6, equivalence="linear")[:2]
    for A in found:
        maps = list(linear_maps(A, A))
        assert A.stabilizer_order(equivalence="linear") == len(maps)
        assert A.stabilizer(equivalence="linear").order() == len(maps)
        assert set(map(tuple, A.orbits(equivalence="linear"))) == {tuple(sorted({*x})) for x in zip(*maps)}
        assert not any(g.frobenius() for g in A.stabilizer_generators(equivalence="linear"))
        B = ProjectiveArc(matrix(A.matrix()).apply_map(lambda x: x**2))
        assert A.is_equivalent(B)
        assert A.is_equivalent(B, equivalence="linear") == any(linear_maps(A, B))
    assert sum(A.is_equivalent(B) for A, B in combinations(found[:4], 2)) == 1
    assert arcs.conic(512).stabilizer_order(equivalence="linear") == 512 * (512**2 - 1)


def test_bad_groups():
    A = arcs.conic(8)
    for call in (A.orbits, A.stabilizer, A.stabilizer_order, lambda **group: arcs.census(8, **group)):
        with pytest.raises(ValueError, match=r'"semilinear".*"linear"'):
            call(equivalence="permutational")
    with pytest.raises(ValueError, match="moduli"):
        A.is_equivalent(arcs.conic(GF(8, "b", modulus=[1, 0, 1, 1])), equivalence="linear")
    assert A.is_equivalent(arcs.conic(GF(8, "b")), equivalence="linear")


def test_checkpoints(tmp_path, monkeypatch):
    saved, name = Path(__file__).parents[1] / "saved", tmp_path / "census"
    for file, other in (("1.1.0-format-1.census", "linear"), ("1.2.0-format-2.census", "semilinear")):
        name.write_bytes((saved / file).read_bytes())
        with pytest.raises(ValueError, match="other group"):
            arcs.census(16, 8, checkpoint=name, equivalence=other)
        assert name.read_bytes() == (saved / file).read_bytes()
    monkeypatch.setattr(classification.State, "initial", None)
    assert arcs.census(16, 8, checkpoint=name, equivalence="linear").classes == PUBLISHED
