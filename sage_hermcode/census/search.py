"""
McKay's canonical augmentation, which meets each class of arcs under PΓL(3, q) or PGL(3, q) exactly once.

Each arc has a *canonical orbit* of points, chosen by a rule that collineations respect. The search
extends an arc by one point from each orbit of its stabilizer, and keeps the longer arc only if the
new point is in the canonical orbit. So each class has one parent, and nothing needs to be stored.

The rule has two steps. The *invariant* of a point is a hash of the cross-ratios of the secants through
it, and a canonical point has the greatest. That disposes of most candidates. Then each *frame* (four
points with prescribed invariants, and a field automorphism) gives coordinates to the other points:
the arc's *form* in that frame. The frames with the least *signature*, a cheap hash of the form, and among
those the least form, are canonical. Their first points are the canonical orbit, and there is one of them
for each element of the stabilizer.

This is the search without the kernel. ``kernel/geometry/census.pyx`` must accept exactly the same arcs.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from typing import NamedTuple

from .counts import Counts, add_counts
from .plane import Plane

Point = tuple[int, int]
#: How many points a search for 5-arcs lists at a time, and how many invariants are remembered.
BLOCK, MEMO_SIZE = 2**14, 2**18


class Subtree(NamedTuple):
    """The children of an arc whose new points have numbers in ``range(start, stop)``, and all below them."""

    points: tuple[int, ...]  # the numbers of the arc's points after the frame
    start: int
    stop: int


class Frame(NamedTuple):
    """Four positions in an arc, and a field automorphism as an exponent."""

    a: int
    b: int
    c: int
    d: int
    power: int


class Node(NamedTuple):
    """An arc: its points after the triangle, and the direction from each of its points to each other."""

    points: list[Point]
    direction: list[list[int]]


class Search:
    """One walk through a subtree. It lists the arcs of ``kept_length``, and only counts the others."""

    def __init__(
        self, plane: Plane, max_length: int, kept_length: int = 0, keep_only_complete: bool = False
    ) -> None:
        self.max_length, self.kept_length = max_length, kept_length
        self.keep_only_complete = keep_only_complete
        self.period, self.horizontal, self.vertical = plane.q - 1, plane.horizontal, plane.vertical
        self.automorphisms = [plane.p**k for k in range(plane.twists)]
        self.zech, self.slope = plane.zech.tolist(), plane.slope.tolist()
        self.sine, self.weight = plane.sine.tolist(), plane.weight.tolist()
        self.color = plane.color.tolist()
        self.memo: dict[tuple[int, ...], int] = {}
        self.steps_left = 0

    def number(self, point: Point) -> int:
        x, y = point
        return x * self.period + y

    def slope_between(self, first: Point, second: Point) -> int:
        (x, y), (other_x, other_y) = first, second
        return self.slope[(y - x + self.zech[other_y - y] - self.zech[other_x - x]) % self.period]

    def triangle(self) -> Node:
        flat, upright = self.horizontal, self.vertical
        return Node([], [[0, upright, flat], [upright, 0, flat], [flat, upright, 0]])

    def with_point(self, arc: Node, point: Point) -> Node:
        """Return the arc with one more point. Seen from the first two points, y and x serve as slopes."""
        x, y = point
        slopes = [self.slope[y - x], *(self.slope_between(point, other) for other in arc.points)]
        there = [self.slope[y], self.slope[x], *slopes]
        back = [self.horizontal, self.vertical, *slopes, 0]
        return Node([*arc.points, point], [*([*row, new] for row, new in zip(arc.direction, there)), back])

    def sieve(self, arc: Node, candidates: list[Point]) -> Iterator[Point]:
        """Yield the candidates that are on no secant through the last point."""
        last, taken = arc.points[-1], set(arc.direction[-1][:-1])
        return (
            (x, y)
            for x, y in candidates
            if x != last[0] and y != last[1] and self.slope_between(last, (x, y)) not in taken
        )

    def cross_ratio(self, a: int, b: int, c: int, d: int) -> int:
        """Return the logarithm of the cross-ratio of four directions."""
        return (self.sine[d - a] - self.sine[d - b] - self.sine[c - a] + self.sine[c - b]) % self.period

    def invariant(self, arc: Node, i: int) -> int:
        """Sum the weights of the cross-ratios of all quadruples of secants through point i."""
        secants = tuple(sorted(arc.direction[i][:i] + arc.direction[i][i + 1 :]))
        if secants not in self.memo:
            if len(self.memo) == MEMO_SIZE:
                self.memo.clear()
            total = sum(self.weight[self.cross_ratio(*four)] for four in combinations(secants, 4))
            self.memo[secants] = 1 + total % 2**32 % 65535
        return self.memo[secants]

    def coordinates(self, arc: Node, frame: Frame, k: int) -> tuple[int, int]:
        """Return the coordinates of point k: a cross-ratio at each of the first two points of the frame."""
        a, b, c, d, power = frame
        from_a, from_b = arc.direction[a], arc.direction[b]
        return (
            self.cross_ratio(from_a[b], from_a[c], from_a[d], from_a[k]) * power % self.period,
            self.cross_ratio(from_b[a], from_b[c], from_b[d], from_b[k]) * power % self.period,
        )

    def signature(self, arc: Node, a: int, b: int, c: int, d: int) -> int:
        """Return a hash of the form that is the same for all field automorphisms."""
        self.steps_left -= 1
        frame = Frame(a, b, c, d, 1)
        pairs = (self.coordinates(arc, frame, k) for k in range(len(arc.direction)) if k not in (a, b, c))
        return sum(self.color[x] * (self.color[y] + 1) for x, y in pairs) % 2**32

    def form(self, arc: Node, frame: Frame) -> list[tuple[int, int]]:
        self.steps_left -= 1
        others = [k for k in range(len(arc.direction)) if k not in (frame.a, frame.b, frame.c, frame.d)]
        return sorted(self.coordinates(arc, frame, k) for k in others)

    def canonical_frames(self, arc: Node) -> list[Frame]:
        """Return the canonical frames if the last point is in the canonical orbit, and else none."""
        last = len(arc.direction) - 1
        greatest = self.invariant(arc, last)
        if any(self.invariant(arc, i) > greatest for i in range(last)):
            return []
        others = [self.invariant(arc, i) for i in range(last)]
        # The rarest invariants leave the fewest frames.
        pattern = [greatest, *sorted(others, key=lambda value: (others.count(value), value))[:3]]
        invariants = [*others, greatest]
        cells = [[i for i, value in enumerate(invariants) if value == wanted] for wanted in pattern]
        cells[0].reverse()  # the last point first
        signatures = {four: self.signature(arc, *four) for four in product(*cells) if len(set(four)) == 4}
        lowest = min(signatures.values())
        frames = [
            Frame(a, b, c, d, power)
            for (a, b, c, d), signature in signatures.items()
            if signature == lowest
            for power in self.automorphisms
        ]
        forms = [self.form(arc, frame) for frame in frames]
        least = min(forms)
        canonical = [frame for frame, form in zip(frames, forms) if form == least]
        return canonical if canonical[0].a == last else []

    def is_first_of_orbit(self, child: Node, frames: list[Frame]) -> bool:
        """Tell whether the last point is the chosen one of its orbit, given the parent's canonical frames."""
        last = len(child.direction) - 1
        first = self.coordinates(child, frames[0], last)
        return all(first <= self.coordinates(child, frame, last) for frame in frames[1:])

    def added_points(self, arc: Node) -> tuple[int, ...]:
        return tuple(self.number(point) for point in arc.points[1:])

    def record(self, arc: Node, order: int, extensions: int) -> None:
        length = len(arc.direction)
        # No 5-arc is complete, and a search for them sees only a block of the plane.
        complete = extensions == 0 and length > 5
        tally = (1, int(complete), extensions if length < self.max_length else 0)
        add_counts(self.counts, {(length, order): tally})
        if length == self.kept_length and (complete or not self.keep_only_complete):
            self.kept.append(self.added_points(arc))

    def extend(self, arc: Node, frames: list[Frame], candidates: list[Point], start: int, stop: int) -> None:
        """Visit the children whose new points have numbers from ``start`` to before ``stop``."""
        for point in candidates:
            if not start <= self.number(point) < stop:
                continue
            if self.steps_left <= 0:
                self.unfinished.append(Subtree(self.added_points(arc), self.number(point), stop))
                break
            self.steps_left -= 1
            child = self.with_point(arc, point)
            child_frames = self.canonical_frames(child) if self.is_first_of_orbit(child, frames) else []
            if child_frames:
                is_leaf = len(child.direction) == self.max_length
                remaining = list(islice(self.sieve(child, candidates), 1 if is_leaf else None))
                self.record(child, len(child_frames), len(remaining))
                if not is_leaf:
                    self.extend(child, child_frames, remaining, 0, self.period**2)

    def run(
        self, points: Sequence[int], start: int, stop: int, steps: int
    ) -> tuple[Counts, list[tuple[int, ...]], list[Subtree]]:
        """Search a subtree for about so many steps. Return the counts, the kept arcs and what is left."""
        end = min(stop, start + BLOCK) if self.max_length == 5 else stop
        numbers = range(start, end) if self.max_length == 5 else range(self.period**2)
        candidates = [divmod(number, self.period) for number in numbers]
        arc = self.triangle()
        for number in (0, *points):
            point = divmod(number, self.period)
            if arc.points and point not in candidates:
                raise ValueError("the points are not an arc")
            arc = self.with_point(arc, point)
            candidates = list(self.sieve(arc, candidates))
        frames = self.canonical_frames(arc)
        if not frames or len(arc.direction) >= self.max_length:
            raise ValueError("there is no such subtree")

        self.counts: Counts = {}
        self.kept: list[tuple[int, ...]] = []
        self.unfinished: list[Subtree] = []
        self.steps_left = steps
        self.extend(arc, frames, candidates, start, end)
        if end < stop:
            self.unfinished.append(Subtree((), end, stop))
        return self.counts, self.kept, self.unfinished
