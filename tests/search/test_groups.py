"""The groups that the search tries, against permutation groups that Sage makes from their action."""

import pytest
from sage.all import (
    GF,
    PSL,
    SL,
    AlternatingGroup,
    CyclicPermutationGroup,
    DihedralGroup,
    PermutationGroup,
    SymmetricGroup,
    vector,
)

from sage_hermcode import Collineation, arcs
from sage_hermcode.search.groups import catalog


def as_permutations(field, generators):
    """Return the action on the orbits of a few points, which is faithful since they span the plane."""
    z, p = field.multiplicative_generator(), field.characteristic()
    points = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1), (1, z, z)]
    places = {point: i for i, point in enumerate(dict.fromkeys(tuple(map(field, P)) for P in points))}
    points, images = list(places), [[] for _ in generators]
    maps = [(g.matrix(), p ** g.frobenius()) for g in generators]
    for point in points:
        for (matrix, exponent), permutation in zip(maps, images):
            image = matrix * vector([x**exponent for x in point])
            image = tuple(image / next(x for x in image if x))
            if image not in places:
                places[image] = len(points)
                points.append(image)
            permutation.append(places[image] + 1)
    return PermutationGroup(images)


def on_vectors(group):
    """Return the action of a matrix group. For SL(2, 3), as_permutation_group gives GL(2, 3) in Sage 9.5."""
    vectors = list(group.base_ring() ** group.degree())
    return PermutationGroup([[vectors.index(g.matrix() * v) + 1 for v in vectors] for g in group.gens()])


@pytest.mark.parametrize("field", [GF(2), GF(13), GF(8), GF(9, "i", modulus=[1, 0, 1])], ids=str)
def test_each_group_has_the_order_that_the_search_listed(field):
    groups = arcs.groups(field)
    assert all(
        isinstance(g, Collineation) and g.matrix().base_ring() is field for G in groups.values() for g in G
    )
    orders = [as_permutations(field, generators).order() for generators in groups.values()]
    assert orders == sorted(orders) == [len(group.elements) for group in catalog(field).values()]


@pytest.mark.parametrize(
    ("q", "name", "expected"),
    [
        (79, "C16", CyclicPermutationGroup(16)),
        (79, "D10", DihedralGroup(10)),
        (79, "D13", DihedralGroup(13)),
        (79, "A4", AlternatingGroup(4)),
        (79, "S4", SymmetricGroup(4)),
        (79, "A5", AlternatingGroup(5)),
        (79, "A6", AlternatingGroup(6)),
        (79, "PSL(2,7)", PSL(2, 7)),
        (79, "SL(2,3)", on_vectors(SL(2, 3))),
        (79, "3^2:Q8", 72),
        (79, "3^2:4", 36),
        (79, "Singer 7:3", 21),
        (79, "D3", SymmetricGroup(3)),
        (64, "A4 fixing a point", AlternatingGroup(4)),
        (64, "S4 fixing a line", SymmetricGroup(4)),
        (64, "E8", 8),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_group_is_what_its_name_says(q, name, expected):
    group = as_permutations(GF(q), arcs.groups(q)[name])
    if isinstance(expected, int):
        assert group.order() == expected
    else:
        assert group.is_isomorphic(expected)


def test_the_dictionary_is_the_users_own():
    arcs.groups(7)["trivial"].clear()
    assert len(arcs.groups(7)["trivial"]) == 1
