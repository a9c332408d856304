"""Compare arcs under collineations, by their coordinates in the frames of their own points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...support.protocols import Element
from ..interfaces import Labels, Match
from .field import Field, dot, sides

Pairs = list[tuple[Element, Element]]


def _frames(points: list[list[Element]], triangle: Sequence[int]) -> Iterator[tuple[int, Pairs]]:
    """Yield each unit point, with the affine coordinates of the points off the triangle in that frame."""
    u, v, w = sides(*(points[i] for i in triangle))
    ratios = {}
    for k, point in enumerate(points):
        if k not in triangle:
            z = dot(w, point)
            ratios[k] = dot(u, point) / z, dot(v, point) / z
    for unit, (a, b) in ratios.items():
        yield unit, [(x / a, y / b) for x, y in ratios.values()]


def _twisted(field: Field, pairs: Pairs, twist: int) -> Pairs:
    exponent = field.numbering.field.characteristic() ** twist
    return [(x**exponent, y**exponent) for x, y in pairs]


class Matcher:
    """The collineations from one arc to another."""

    def __init__(self, field: Field, source: Labels, target: Labels, twists: int) -> None:
        _, pairs = next(_frames(field.rows(source.T), (0, 1, 2)))
        self._wanted = [set(_twisted(field, pairs, twist)) for twist in range(twists)]
        self._target = field.rows(target.T)

    def find(self, prefix: Sequence[int]) -> Match | None:
        """Extend the images of the first two to four points to a match."""
        for third in prefix[2:3] or set(range(len(self._target))) - set(prefix):
            triangle = (*prefix[:2], third)
            for unit, pairs in _frames(self._target, triangle):
                if len(prefix) == 4 and unit != prefix[3]:
                    continue
                twists = [twist for twist, wanted in enumerate(self._wanted) if wanted.issuperset(pairs)]
                if twists:
                    return (*triangle, unit), twists
        return None
