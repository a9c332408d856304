"""What the two kinds of arc share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

from sage.rings.integer import Integer

from ..arithmetic.arrays import concatenate
from ..support.completion import HidesInternals
from ..support.progress import progress
from ..support.protocols import Field, Matrix, Point, PointLike, Polynomial
from . import completeness, lines, ovals
from .collineation import Collineation, Figure
from .conics import is_on_conic
from .equivalence import (
    check_comparable,
    find_collineation,
    orbits,
    read_equivalence,
    stabilizer,
    stabilizer_order,
)
from .other_systems import ForOtherSystems
from .projective import as_point, cross
from .sources import Given, checked, read_columns

if TYPE_CHECKING:
    from sage.groups.perm_gps.permgroup import PermutationGroup_generic
    from sage.plot.graphics import Graphics


class BaseArc(ForOtherSystems, Figure, HidesInternals):
    """An immutable, ordered set of points of `PG(2, q)`, no three of them collinear."""

    #: The name of the plane.
    _plane: str
    known_to_be_an_arc = True

    def field(self) -> Field:
        """
        Return the field of the coordinates.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: arcs.conic(7).field()
            Finite Field of size 7
        """
        return self.columns.field

    def matrix(self) -> Matrix:
        """
        Return the `3 \\times N` matrix whose columns `(x, y, t)` are the points.

        A :class:`ProjectiveArc` keeps each column as it was given, and an :class:`Arc` has `t = 1`.

        EXAMPLES::

            sage: from sage_hermcode import ProjectiveArc
            sage: ProjectiveArc(5, [(1, s, s^2) for s in GF(5)]).matrix()
            [1 1 1 1 1]
            [0 1 2 3 4]
            [0 1 4 4 1]
        """
        return self.columns.matrix()

    def __len__(self) -> int:
        return self.columns.shape[1]

    def __contains__(self, point: object) -> bool:
        try:
            self._position(point)
        except (TypeError, ValueError):
            return False
        return True

    def _repr_(self) -> str:
        return f"{len(self)}-arc in {self._plane}(2, {self.field().order()})"

    def _latex_(self) -> str:
        return rf"{len(self)}\text{{-arc in }}\mathrm{{{self._plane}}}(2, {self.field().order()})"

    def points(self) -> list[Point]:
        """
        Return the points `(x : y : t)` of Sage's projective plane. Sage scales each to end in 1.

        EXAMPLES::

            sage: from sage_hermcode import Arc
            sage: Arc(5, [(0, 0), (1, 0), (2, 3)]).points()
            [(0 : 0 : 1), (1 : 0 : 1), (2 : 3 : 1)]
        """
        return [as_point(point) for point in progress(self.columns.T, "Listing the points")]

    def extended(self, *points: PointLike) -> BaseArc:
        """
        Return the arc with more points at its end, or raise a ``ValueError`` if they make none.

        It is of the same kind, except that an :class:`Arc` with a point at infinity becomes
        a :class:`ProjectiveArc`.

        EXAMPLES::

            sage: from sage_hermcode import ProjectiveArc
            sage: A = ProjectiveArc(8, [(1, s, s^2) for s in GF(8)])
            sage: A.extended((0, 0, 1)), A.extended(*A.extension_points())
            (9-arc in PG(2, 8), 10-arc in PG(2, 8))
        """
        added = read_columns(self.field(), list(points), self.given_extension)
        longer = self._with_columns(checked(Given(concatenate([self.columns, added]))).columns)
        longer.given_extension = self.given_extension
        return cast(BaseArc, longer)

    def is_on_conic(self) -> bool:
        """
        Return whether a nonsingular conic contains the arc.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: arcs.conic(8).is_on_conic(), arcs.hyperoval(8).is_on_conic()
            (True, False)
        """
        return is_on_conic(self.columns)

    def is_complete(self) -> bool:
        """
        Return whether no point of `PG(2, q)` can be added to the arc.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: arcs.conic(7).is_complete(), arcs.conic(8).is_complete()
            (True, False)
        """
        return completeness.is_complete(self.columns)

    def extension_points(self) -> list[Point]:
        """
        Return the points `(x : y : t)` of `PG(2, q)` that can each be added to the arc.

        EXAMPLES::

            sage: from sage_hermcode import ProjectiveArc
            sage: A = ProjectiveArc(8, [(1, s, s^2) for s in GF(8)] + [(0, 0, 1)])
            sage: A.extension_points()
            [(0 : 1 : 0)]
            sage: A.extended((0, 1, 0))
            10-arc in PG(2, 8)
        """
        points = completeness.extension_points(self.columns).T
        return [as_point(point) for point in progress(points, "Listing the points")]

    def _position(self, point: object) -> int:
        column = read_columns(self.field(), [point], self.given_extension)
        is_equal = cross(column, self.columns).zero.all(axis=0)
        if not is_equal.any():
            raise ValueError(f"{point} is not a point of the arc")
        return int(is_equal.argmax())

    def secants(self, point: PointLike | None = None) -> list[Polynomial]:
        """
        Return the lines through two points of the arc, as linear forms in `x, y, t`.

        They come in the order of the pairs of positions `(0, 1), (0, 2), \\dots, (1, 2), \\dots`

        INPUT:

        - ``point`` -- (optional) a point of the arc, to get only the secants through it

        EXAMPLES::

            sage: from sage_hermcode import Arc
            sage: Arc(5, [(0, 0), (1, 0), (0, 1)]).secants()
            [y, x, x + y - t]
        """
        if point is None:
            return lines.as_forms(lines.secants(self.columns))
        return lines.as_forms(lines.secants_at(self.columns, self._position(point)))

    def tangents(self, point: PointLike | None = None) -> list[Polynomial]:
        """
        Return the lines through just one point of the arc, as linear forms in `x, y, t`.

        Each point has `q + 2 - N` of them, and they come point by point.

        INPUT:

        - ``point`` -- (optional) a point of the arc, to get only the tangents at it

        EXAMPLES::

            sage: from sage_hermcode import Arc
            sage: A = Arc(5, [(s, s^2) for s in GF(5)])
            sage: len(A.tangents()), A.tangents((0, 0))
            (10, [x, y])
        """
        if point is None:
            return lines.as_forms(lines.tangents(self.columns))
        return lines.as_forms(lines.tangents_at(self.columns, self._position(point)))

    def external_lines(self) -> list[Polynomial]:
        """
        Return the lines that miss the arc, as linear forms in `x, y, t`.

        EXAMPLES::

            sage: from sage_hermcode import ProjectiveArc
            sage: ProjectiveArc(identity_matrix(GF(2), 3)).external_lines()
            [x + y + t]
        """
        return lines.as_forms(lines.external_lines(self.columns))

    def conic(self) -> Polynomial:
        """
        Return the quadratic form in `x, y, t` that is zero on an arc of five or more points.

        If there is none, raise a ``ValueError``.

        EXAMPLES::

            sage: from sage_hermcode import ProjectiveArc
            sage: ProjectiveArc(7, [(1, s, s^2) for s in GF(7)]).conic()
            y^2 - x*t
        """
        return ovals.conic_form(self.columns)

    def nucleus(self) -> Point:
        """
        Return the point where the tangents of an oval meet, for even `q`. An oval has `q + 1` points.

        EXAMPLES::

            sage: from sage_hermcode import ProjectiveArc
            sage: ProjectiveArc(8, [(1, s, s^2) for s in GF(8)] + [(0, 0, 1)]).nucleus()
            (0 : 1 : 0)
        """
        return as_point(ovals.nucleus(self.columns))

    def o_polynomial(self, certificate: bool = False) -> Polynomial | tuple[Polynomial, Collineation]:
        """
        Return an o-polynomial `f` of a hyperoval, with `f(0) = 0` and `f(1) = 1`.

        The points `(1 : s : f(s))`, `(0 : 1 : 0)` and `(0 : 0 : 1)` are equivalent to the hyperoval. They
        are its own points if it contains `(1 : 0 : 0)`, `(1 : 1 : 1)`, `(0 : 1 : 0)` and `(0 : 0 : 1)`.
        Otherwise its first two and its last two points are moved to those four.

        INPUT:

        - ``certificate`` -- boolean (default: ``False``); whether to return a pair: `f`, and the
          :class:`Collineation` that moves the points

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: arcs.hyperoval(32, "payne").o_polynomial()
            s^26 + s^16 + s^6
        """
        polynomial, collineation = ovals.o_polynomial(self.columns)
        return (polynomial, collineation) if certificate else polynomial

    def families(self) -> list[str]:
        """
        Return the names for which :func:`arcs.hyperoval <sage_hermcode.arcs.hyperoval>` gives an
        equivalent hyperoval.

        A regular hyperoval counts as ``"translation"`` only over a field that has no other of that family.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: arcs.from_o_polynomial(32, x^4).families()
            ['translation', 'glynn1', 'glynn2']
        """
        return ovals.families(self.columns)

    def is_equivalent(
        self, other: BaseArc, certificate: bool = False, *, equivalence: str = "semilinear"
    ) -> bool | tuple[bool, Collineation | None]:
        r"""
        Return whether an element of `P\Gamma L(3, q)` takes this arc to ``other``, in any order.

        INPUT:

        - ``other`` -- an arc of either kind. Its field may have another modulus or name: the
          answer is the same for every isomorphism of the two fields.
        - ``certificate`` -- boolean (default: ``False``); whether to return a pair: the
          answer, and a :class:`Collineation` or ``None``
        - ``equivalence`` -- (default: ``"semilinear"``) or ``"linear"``, for `PGL(3, q)`. Then
          the two fields need the same modulus.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: A, B = arcs.hyperoval(16, "lunelli_sce"), arcs.hyperoval(16, "subiaco")
            sage: A.is_equivalent(arcs.hyperoval(16))
            False
            sage: answer, g = A.is_equivalent(B, certificate=True)
            sage: {g(P) for P in A} == set(B)
            True
        """
        if not isinstance(other, BaseArc):
            raise TypeError(
                f"expected an arc, not {other!r}; ProjectiveArc() and Arc.from_code() give the arc of a code"
            )
        check_comparable(self.field(), other.field(), read_equivalence(equivalence))
        found = find_collineation(self.columns, other.columns, equivalence)
        return (found is not None, found) if certificate else found is not None

    def stabilizer_order(self, *, equivalence: str = "semilinear") -> Integer:
        r"""
        Return the order of the stabilizer of the arc in `P\Gamma L(3, q)`.

        With ``equivalence="linear"`` it is the one in `PGL(3, q)`. The semilinear, or the linear,
        automorphism group of the code is `q - 1` times as large.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: A = arcs.hyperoval(32, "segre")
            sage: A.stabilizer_order(), A.stabilizer_order(equivalence="linear")
            (465, 93)
        """
        return Integer(stabilizer_order(self.columns, read_equivalence(equivalence)))

    def stabilizer_generators(self, *, equivalence: str = "semilinear") -> list[Collineation]:
        r"""
        Return collineations that generate the stabilizer of the arc in `P\Gamma L(3, q)`.

        With ``equivalence="linear"`` they generate the one in `PGL(3, q)`.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: A = arcs.hyperoval(32, "cherowitzo", projective=True)
            sage: [(g.frobenius(), set(g(A)) == set(A)) for g in A.stabilizer_generators()]
            [(1, True)]
        """
        return stabilizer(self.columns, read_equivalence(equivalence))[0]

    def stabilizer(self, *, equivalence: str = "semilinear") -> PermutationGroup_generic:
        r"""
        Return the group of the permutations of the positions `0` to `N - 1` that collineations induce.

        Its order is :meth:`stabilizer_order`, unless a collineation other than the identity fixes every
        point. That takes a triangle, or an arc within a subplane. With ``equivalence="linear"`` only
        the elements of `PGL(3, q)` count.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: G = arcs.hyperoval(32, "payne").stabilizer()
            sage: G.order(), sorted(len(orbit) for orbit in G.orbits())
            (10, [1, 1, 2, 10, 10, 10])
        """
        from sage.groups.perm_gps.permgroup import PermutationGroup

        permutations = [g.permutation() for g in self.stabilizer_generators(equivalence=equivalence)]
        return PermutationGroup(permutations, domain=range(len(self)), canonicalize=False)

    def orbits(self, *, equivalence: str = "semilinear") -> list[list[int]]:
        """
        Return the orbits of the :meth:`stabilizer` on the positions, sorted.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: arcs.hyperoval(8).orbits()
            [[0, 1, 2, 3, 4, 5, 6, 7, 9], [8]]
        """
        return orbits(self.columns, read_equivalence(equivalence))

    def plot(self, *, orbits: bool = False, **options: Any) -> Graphics:
        """
        Draw the arc on the grid of `GF(q)^2`. The options go to Sage's ``show``.

        A point `(1 : y : 0)` at infinity stands to the right of the grid, and `(0 : 1 : 0)` above those.
        With ``orbits=True`` each orbit of the stabilizer has its own color, and each size of orbit its shape.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: arcs.conic(7).plot().save(tmp_filename(ext=".png"))
            sage: arcs.hyperoval(32, "payne").plot(orbits=True).save(tmp_filename(ext=".png"))
        """
        from .pictures import plot_arc, plot_orbits

        if orbits:
            return plot_orbits(self.columns, self.orbits(), repr(self), options)
        return plot_arc(self.columns, repr(self), options)
