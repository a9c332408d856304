"""
Arcs of the affine plane.

EXAMPLES::

    sage: from sage_hermcode import Arc
    sage: A = Arc(GF(5), [(0, 0), (1, 0), (0, 1), (2, 2), (1, 2)]); A
    5-arc in AG(2, 5)
    sage: A.extension_points()
    [(2 : 1 : 1)]
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from typing import Any

from sage.coding.linear_code import AbstractLinearCode
from sage.structure.element import Matrix as SageMatrix

from ..arithmetic.arrays import FieldArray, stack
from ..arithmetic.fields import finite_field
from ..arithmetic.saving import describe_field, load_field
from ..support.protocols import Code, Element, Field, FieldLike
from .base_arc import BaseArc, read_arc
from .code_geometry import HasGeometry, geometry_of
from .projective import affine_chart, has_points_at_infinity, normalized

#: What a code or an arc can be built from without naming a field.
SOURCES = (SageMatrix, AbstractLinearCode, BaseArc)
MOVED = (
    "an Arc has no points with t = 0, so a collineation has moved all the points; "
    "ProjectiveArc(field, points) keeps your coordinates"
)


class Arc(BaseArc):
    r"""
    An immutable, ordered set of points of `AG(2, q)`, no three of them collinear: the paper's `\Lambda`.

    Iterating gives pairs of coordinates. Two arcs are equal if they have the same
    points in the same order.

    INPUT:

    - ``field`` -- a finite field `GF(q)`, or its order
    - ``points`` -- at least three points. Each is a pair over ``field``; or an element
      `x + \varepsilon y` of a field of order `q^2` with generator `\varepsilon`; or a
      projective triple `(x : y : t)`. If some `t` is 0, a collineation moves the whole
      arc off that line, with a warning. A :class:`ProjectiveArc` leaves it in place.

    EXAMPLES::

        sage: from sage_hermcode import Arc
        sage: e = GF(25).gen()
        sage: list(Arc(5, [1, e, e^3]))
        [(1, 0), (0, 1), (3, 4)]
        sage: Arc(5, [(0, 0), (1, 0), (1, 2), (2, 4)])
        Traceback (most recent call last):
        ...
        ValueError: not an arc: the points (0, 0), (1, 2) and (2, 4), at positions 0, 2 and 3, are collinear
    """

    _plane = "AG"

    def __init__(self, field: FieldLike, points: Any = None) -> None:
        if isinstance(field, SOURCES):
            raise TypeError(
                "Arc takes a finite field and points; for a matrix, a code or an arc use ProjectiveArc()"
            )
        columns, self.given_extension = read_affine_arc(finite_field(field), points)
        if has_points_at_infinity(columns):
            warnings.warn(MOVED, stacklevel=2)
        self.columns = normalized(affine_chart(columns) @ columns)

    @classmethod
    def from_code(cls, code: Code) -> Arc:
        r"""
        Return an affine arc of an `[N, 3]` MDS code, **in another basis** than its generator matrix.

        For a :class:`HermitianMDSCode` it is `\Lambda`. For one of Sage's codes, the rows of the
        generator matrix are taken as `t, x, y`. If some `t` is 0, the points are moved.
        ``ProjectiveArc(code)`` gives the columns as they are.

        EXAMPLES::

            sage: from sage_hermcode import Arc
            sage: list(Arc.from_code(codes.GeneralizedReedSolomonCode(GF(5).list(), 3)))
            [(0, 0), (1, 1), (2, 4), (3, 4), (4, 1)]
            sage: Arc.from_code(LinearCode(matrix(GF(5), [[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 0]])))
            Traceback (most recent call last):
            ...
            ValueError: the code is not MDS: columns 0, 1 and 3 of its generator matrix are dependent
        """
        if isinstance(code, HasGeometry) and isinstance(code.arc(), Arc):
            return code.arc()
        return trusted_arc(geometry_of(code).base)

    def __iter__(self) -> Iterator[tuple[Element, Element]]:
        x, y, _ = self.columns
        return zip(x.elements(), y.elements())

    def __getitem__(self, index: int | slice) -> Any:
        x, y, _ = self.columns[:, index]
        pairs = list(zip(x.elements(), y.elements()))
        return pairs if isinstance(index, slice) else pairs[0]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Arc) and self.columns.same(other.columns)

    def __hash__(self) -> int:
        return hash((len(self), *self.columns.labels[:2, -8:].ravel().tolist()))

    def __reduce__(self) -> tuple[object, ...]:
        return _load_arc, (self.columns[:2], describe_field(self.given_extension))


def read_affine_arc(field: Field, points: Any) -> tuple[FieldArray, Field | None]:
    """Read points as ``read_arc`` does, and tell a generator matrix from a list of them."""
    is_generator = isinstance(points, SageMatrix) and points.nrows() == 3 < points.ncols()
    if is_generator or isinstance(points, AbstractLinearCode):
        raise TypeError("expected a list of points; for a matrix or a code use ProjectiveArc() or ArcCode()")
    return read_arc(field, points)


def trusted_arc(columns: FieldArray, extension_field: Field | None = None) -> Arc:
    """Return the arc of points that are known to form one, moved into the affine plane if need be."""
    if has_points_at_infinity(columns):
        columns = affine_chart(columns) @ columns
    return trusted_affine_arc(normalized(columns), extension_field)


def trusted_affine_arc(columns: FieldArray, extension_field: Field | None = None) -> Arc:
    """Return the arc of columns (x, y, 1) that are known to form one."""
    arc = Arc.__new__(Arc)
    arc.columns, arc.given_extension = columns, extension_field
    return arc


def _load_arc(coordinates: FieldArray, extension_field: Any) -> Arc:
    """Rebuild a saved arc. Saved files name this function."""
    x, y = coordinates
    return trusted_arc(stack([x, y, x.like(1)]), load_field(extension_field))
