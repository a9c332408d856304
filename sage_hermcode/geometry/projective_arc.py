"""
Arcs of the projective plane, in the coordinates that they were given in.

EXAMPLES::

    sage: from sage_hermcode import ProjectiveArc
    sage: A = ProjectiveArc(7, [(1, s, s^2) for s in GF(7)]); A
    7-arc in PG(2, 7)
    sage: A.extension_points()
    [(0 : 0 : 1)]
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.coding.linear_code import AbstractLinearCode
from sage.structure.element import Matrix as SageMatrix

from ..arithmetic.arrays import FieldArray
from ..arithmetic.fields import finite_field
from ..support.protocols import Point
from .arc import SOURCES, Arc, trusted_arc
from .base_arc import BaseArc, read_arc
from .code_geometry import geometry_of, read_matrix
from .collineation import Collineation
from .projective import affine_chart, as_point, normalized


class ProjectiveArc(BaseArc):
    r"""
    An immutable, ordered set of points of `PG(2, q)`, no three of them collinear.

    Iterating gives points `(x : y : t)` of Sage's projective plane. Sage scales those, but the
    arc also remembers each triple as you wrote it, for :meth:`matrix` and :class:`ArcCode`. Two
    arcs are equal if they have the same points in the same order, however they were scaled.

    INPUT: either a field and points,

    - ``field`` -- a finite field `GF(q)`, or its order
    - ``points`` -- at least three triples, vectors or projective points. A pair is `(x : y : 1)`.

    or one source alone: a `3 \times N` matrix, for its columns; an `[N, 3]` MDS code, for the
    columns of its generator matrix; or an :class:`Arc`.

    EXAMPLES::

        sage: from sage_hermcode import ProjectiveArc
        sage: A = ProjectiveArc(matrix(GF(5), [[1, 0, 0, 1], [0, 1, 0, 2], [0, 0, 1, 3]]))
        sage: list(A)
        [(1 : 0 : 0), (0 : 1 : 0), (0 : 0 : 1), (2 : 4 : 1)]
        sage: (1, 2, 3) in A
        True
    """

    _plane = "PG"

    def __init__(self, field: Any, points: Any = None) -> None:
        if points is None:
            self.columns = read_source(field)
            return
        field = finite_field(field)
        if not isinstance(points, (SageMatrix, AbstractLinearCode)):
            self.columns, self.given_extension = read_arc(field, points)
            return
        self.columns = read_source(points)
        if self.field() is not field:
            raise TypeError(f"the columns are over {self.field()}, not {field}; leave the field out")

    def affine(self) -> tuple[Arc, Collineation]:
        """
        Return an :class:`Arc`, and the :class:`Collineation` that takes these points to it, in order.

        If no point has `t = 0`, that is the identity.

        EXAMPLES::

            sage: from sage_hermcode import ProjectiveArc
            sage: A = ProjectiveArc(7, [(1, s, s^2) for s in GF(7)])
            sage: B, g = A.affine(); B
            7-arc in AG(2, 7)
            sage: A[0], g(A[0]), B[0]
            ((1 : 0 : 0), (1 : 0 : 1), (1, 0))
        """
        arc = trusted_arc(self.columns)
        return arc, Collineation(affine_chart(self.columns), 0, self.columns, arc.columns)

    def __iter__(self) -> Iterator[Point]:
        return map(as_point, self.columns.T)

    def __getitem__(self, index: int | slice) -> Any:
        chosen = self.columns[:, index]
        return list(map(as_point, chosen.T)) if isinstance(index, slice) else as_point(chosen)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ProjectiveArc) and normalized(self.columns).same(normalized(other.columns))

    def __hash__(self) -> int:
        return hash((len(self), *normalized(self.columns[:, -8:]).labels.ravel().tolist()))

    def __reduce__(self) -> tuple[object, ...]:
        return _load_projective_arc, (self.columns,)


def read_source(source: Any) -> FieldArray:
    """Return the columns of a matrix, a code or an arc, as they are."""
    if not isinstance(source, SOURCES):
        raise TypeError(
            f"expected a 3 x N matrix, an [N, 3] MDS code or an arc, not {type(source).__name__}; "
            "for points write ProjectiveArc(field, points), and for rows matrix(field, rows)"
        )
    if isinstance(source, BaseArc):
        return source.columns
    return read_matrix(source) if isinstance(source, SageMatrix) else geometry_of(source).generator


def trusted_projective_arc(columns: FieldArray) -> ProjectiveArc:
    """Return the arc of points that are known to form one."""
    arc = ProjectiveArc.__new__(ProjectiveArc)
    arc.columns = columns
    return arc


def _load_projective_arc(columns: FieldArray) -> ProjectiveArc:
    """Rebuild a saved arc. Saved files name this function."""
    return trusted_projective_arc(columns)
