"""
Equivalence and stabilizers of arcs.

The group is named as Sage names the equivalences of codes: ``"semilinear"`` is
PΓL(3, q), ``"linear"`` is PGL(3, q) and ``"permutational"`` is the linear maps that
permute the columns without scaling them: for an affine arc, AGL(2, q).
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arithmetic.arrays import FieldArray
from ..support.progress import progress
from ..support.protocols import Field
from .collineation import Collineation, transported, twisted
from .conics import is_on_conic, off_conic
from .projective import constant_form, inverse, locate, vector_keys

GROUPS = ("semilinear", "linear", "permutational")
#: A search takes about N⁴ steps. The limits hold with the kernel and without.
MAX_LENGTH, MAX_GENERIC_LENGTH = 258, 34
#: On a full conic no search goes far, and listing generators takes about N² steps.
MAX_CONIC_LENGTH = 2**13 + 2


def check_group(group: str) -> None:
    """Refuse an unknown name."""
    if group not in GROUPS:
        raise ValueError(f"the equivalence must be one of {', '.join(GROUPS)}, not {group!r}")


def read_equivalence(equivalence: object) -> str:
    """Return the name of a group of collineations."""
    if not isinstance(equivalence, str) or equivalence not in ("semilinear", "linear"):
        raise ValueError(f'the equivalence must be "semilinear" (PΓL) or "linear" (PGL), not {equivalence!r}')
    return equivalence


def count_twists(field: Field, group: str) -> int:
    """Return how many automorphisms of the field the group has."""
    return int(field.degree()) if group == "semilinear" else 1


def check_comparable(source: Field, target: Field, group: str) -> None:
    """Refuse a question whose answer would depend on the choice of an isomorphism of two fields."""
    is_twin = source.order() == target.order() and source.degree() > 1
    if group == "linear" and is_twin and source.modulus().list() != target.modulus().list():
        raise ValueError(
            f"the fields have the moduli {source.modulus()} and {target.modulus()}, and under PGL the "
            'answer depends on how they are identified; with equivalence="semilinear" it does not'
        )


def _frame(points: FieldArray) -> FieldArray:
    """Return the matrix that takes the standard frame to three or four points."""
    triangle = points[:, :3]
    return triangle if points.shape[1] == 3 else triangle * (inverse(triangle) @ points[:, 3])


class _Search:
    """The maps from one arc to another. Each is fixed by the images of the first ``depth`` points."""

    def __init__(self, source: FieldArray, target: FieldArray, group: str) -> None:
        self.source, self.target, self.length = source, target, source.shape[1]
        self.twists = count_twists(source.field, group)
        self.depth = 3 if group == "permutational" or self.length == 3 else 4
        if self.depth == 4:
            self._match = source.backend.matcher(source.labels, target.labels, self.twists).find
        else:
            self._coordinates, self._keys = inverse(source[:, :3]) @ source, vector_keys(target)
            self._match = self._match_unscaled

    def _match_unscaled(self, prefix: Sequence[int]) -> tuple[Sequence[int], list[int]] | None:
        thirds = np.array(prefix[2:]) if len(prefix) == 3 else np.delete(np.arange(self.length), prefix)
        known = self.target[:, list(prefix[:2])]
        for k in range(3, self.length):
            if len(thirds) == 0 or (len(thirds) == 1 and k > 3):
                break
            weights = self._coordinates[:, k]
            images = self.target[:, thirds] * weights[2] + (known @ weights[:2])[:, None]
            thirds = thirds[locate(vector_keys(images), self._keys) >= 0]
        for third in thirds:
            triangle = [*prefix[:2], int(third)]
            if (locate(vector_keys(self.target[:, triangle] @ self._coordinates), self._keys) >= 0).all():
                return triangle, list(range(self.twists))
        return None

    def maps(self, prefix: Sequence[int]) -> list[Collineation]:
        """Extend the images of the first points, and return the maps that have the first extension found."""
        if len(prefix) == 1:
            attempts = (self.maps([prefix[0], i]) for i in range(self.length) if i != prefix[0])
            return next(filter(None, attempts), [])
        images, twists = self._match(prefix) or ((), [])
        frame = self.source[:, : self.depth]
        return [
            Collineation(
                _frame(self.target[:, list(images)]) @ inverse(_frame(twisted(frame, twist))),
                twist,
                self.source,
                self.target,
            )
            for twist in twists
        ]


def _is_short(arc: FieldArray) -> bool:
    return arc.shape[1] <= (MAX_LENGTH if arc.backend.compiled else MAX_GENERIC_LENGTH)


def _full_conic(arc: FieldArray) -> FieldArray | None:
    """Return the conic, if the arc is a full conic with or without its nucleus."""
    conic = arc[:, np.delete(np.arange(arc.shape[1]), off_conic(arc))]
    return conic if conic.shape[1] == arc.backend.order + 1 else None


def _searched_part(arc: FieldArray, group: str, conic_limit: float) -> FieldArray:
    """Return the arc, or if it is long the conic that has the same symmetry."""
    if _is_short(arc):
        return arc
    if group == "permutational" and constant_form(arc) is None:
        raise ValueError(
            f"for a code without the word (1, ..., 1), the search for permutations is limited to length "
            f"{MAX_LENGTH} ({MAX_GENERIC_LENGTH} without the kernel); is_equivalent() allows scalings too"
        )
    part = _full_conic(arc)
    if part is None or arc.shape[1] > conic_limit:
        raise ValueError(
            f"the search for collineations is limited to {MAX_LENGTH} points ({MAX_GENERIC_LENGTH} without "
            f"the kernel; {MAX_CONIC_LENGTH} for a full conic or regular hyperoval), and this arc has "
            f"{arc.shape[1]}; is_on_conic() and is_complete() are invariants that cost less"
        )
    return part


def find_collineation(
    source: FieldArray, target: FieldArray, group: str, first_images: Sequence[int] = ()
) -> Collineation | None:
    """
    Return an element of the group that takes one arc to the other, if there is one.

    If the orbits of the target's stabilizer are known, ``first_images`` can be one position from each.
    """
    if source.backend.order != target.backend.order or source.shape != target.shape:
        return None
    moved = transported(source, target.field)
    if is_on_conic(moved) != is_on_conic(target):
        return None
    if not _is_short(moved) and (_full_conic(moved) is None) != (_full_conic(target) is None):
        return None
    if group == "permutational" and (constant_form(moved) is None) != (constant_form(target) is None):
        return None
    limit = MAX_CONIC_LENGTH if group == "permutational" else np.inf
    search = _Search(_searched_part(moved, group, limit), _searched_part(target, group, limit), group)
    for first in progress(first_images or range(search.length), "Matching the arcs"):
        found = search.maps([first])
        if found:
            return Collineation(*found[0].on_columns, source, target)
    return None


def _orbit(point: int, permutations: list[list[int]]) -> set[int]:
    orbit, frontier = {point}, {point}
    while frontier:
        frontier = {permutation[i] for permutation in permutations for i in frontier} - orbit
        orbit |= frontier
    return orbit


def stabilizer(arc: FieldArray, group: str) -> tuple[list[Collineation], int]:
    """Return generators and the order, as the product of the orbit lengths in a stabilizer chain."""
    check_group(group)
    part = _searched_part(arc, group, MAX_CONIC_LENGTH)
    search = _Search(part, part, group)
    fixing_frame = search.maps(range(search.depth))
    generators, order = fixing_frame[1:2], len(fixing_frame)
    permutations = [g.permutation() for g in generators]
    for level in reversed(range(search.depth)):
        orbit: set[int] = {level}
        excluded: set[int] = set()
        for image in progress(range(level + 1, search.length), "Searching the stabilizer"):
            if image in orbit or image in excluded:
                continue
            found = search.maps([*range(level), image])
            if found:
                generators.append(found[0])
                permutations.append(found[0].permutation())
                orbit = _orbit(level, permutations)
            else:
                excluded |= _orbit(image, permutations)
        order *= len(orbit)
    matrices = [(g.on_columns.matrix, g.frobenius()) for g in generators]
    if search.length == 3 and group != "permutational":
        # A triangle does not fix a frame: its vertices can still be scaled.
        scale = FieldArray.of(
            arc.field, [arc.field.multiplicative_generator(), arc.field.one(), arc.field.one()]
        )
        matrices.append(((arc * scale) @ inverse(arc), 0))
        order *= (arc.backend.order - 1) ** 2
    return [Collineation(matrix, twist, arc, arc) for matrix, twist in matrices], order


def orbits(arc: FieldArray, group: str = "semilinear") -> list[list[int]]:
    """Return the orbits of the stabilizer on the positions."""
    permutations = [g.permutation() for g in stabilizer(arc, group)[0]]
    found: list[list[int]] = []
    unseen = set(range(arc.shape[1]))
    while unseen:
        found.append(sorted(_orbit(min(unseen), permutations)))
        unseen.difference_update(found[-1])
    return found


def stabilizer_order(arc: FieldArray, group: str = "semilinear") -> int:
    """Return the order of the stabilizer."""
    q = arc.backend.order
    if not _is_short(arc) and _full_conic(arc) is not None:
        return count_twists(arc.field, group) * q * (q * q - 1)  # PΓL(2, q) or PGL(2, q)
    return stabilizer(arc, group)[1]
