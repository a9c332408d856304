"""Collineations of the plane that take one arc to another."""

from __future__ import annotations

from functools import reduce
from operator import add
from typing import TYPE_CHECKING, Any, NamedTuple

from sage.categories.morphism import Morphism, SetMorphism
from sage.structure.sage_object import SageObject

from ..arithmetic.arrays import FieldArray
from ..arithmetic.fields import numbering
from ..reading.words import read_integer
from ..support.protocols import Element, Field, Matrix, Point, PointLike
from .extension import embedding_root
from .projective import (
    as_point,
    coordinates_of,
    has_points_at_infinity,
    inverse,
    keys,
    locate,
    normalized,
    read_point,
)

if TYPE_CHECKING:
    from .base_arc import BaseArc


def twisted(points: FieldArray, frobenius: int) -> FieldArray:
    """Raise all coordinates to the power p^frobenius."""
    return points ** (int(points.field.characteristic()) ** frobenius) if frobenius else points


def transported(points: FieldArray, field: Field) -> FieldArray:
    """Take coordinates to another field of the same order, by the isomorphism of ``embedding_root``."""
    if points.field is field:
        return points
    p, root = int(field.characteristic()), embedding_root(points.field, field)
    digits = (FieldArray.numbered(field, points.labels // p**i % p) for i in range(field.degree()))
    return reduce(add, (digit * root**i for i, digit in enumerate(digits)))


class SemilinearMap(NamedTuple):
    """The map of vectors P to M P^(p^k). Vectors over a twin of the matrix's field are brought over first."""

    matrix: FieldArray
    frobenius: int

    def __call__(self, columns: FieldArray) -> FieldArray:
        return self.matrix @ self.on_scalars(columns)

    def on_scalars(self, entries: FieldArray) -> FieldArray:
        """Apply only the isomorphism of fields."""
        return twisted(transported(entries, self.matrix.field), self.frobenius)


def _generator(field: Field) -> FieldArray:
    """Return an element whose image determines an isomorphism of fields."""
    return FieldArray.of(field, [field.gen() if field.degree() > 1 else field.one()])


def _frobenius_taking(element: FieldArray, image: FieldArray) -> int:
    """Return the k for which the p^k-th power of an element, in the field of the image, is the image."""
    start = transported(element, image.field)
    return next(k for k in range(image.field.degree()) if twisted(start, k).same(image))


class Collineation(SageObject):
    r"""
    An element `P \mapsto M P^{p^k}` of `P\Gamma L(3, q)` that takes one arc to another.

    :meth:`Arc.is_equivalent` returns one as its certificate. Points are columns
    `(x, y, t)`. Calling the map on a pair gives a pair; on a triple, a projective point.
    On an arc it gives the arc of the images, in order: an :class:`Arc` for an :class:`Arc`
    whose images are all affine, and else a :class:`ProjectiveArc`.
    Between arcs over two different fields of one order, :meth:`field_map` comes first.

    ``g * h`` applies ``h`` first, ``~g`` is the inverse, and ``g^n`` is a power. Two collineations
    are equal if they move every point of the plane alike.

    EXAMPLES::

        sage: from sage_hermcode import Arc
        sage: A = Arc(GF(7), [(0, 0), (1, 0), (0, 1), (1, 1)])
        sage: B = Arc(GF(7), [(0, 0), (1, 1), (2, 4), (3, 2)])
        sage: _, g = A.is_equivalent(B, certificate=True)
        sage: [g(P) for P in A]
        [(0, 0), (1, 1), (2, 4), (3, 2)]
        sage: g(A) == B and (~g)(B) == A
        True
        sage: (g * g)((0, 1, 1)) == g(g((0, 1, 1)))
        True
    """

    def __init__(self, matrix: FieldArray, frobenius: int, source: FieldArray, target: FieldArray) -> None:
        #: The map on arrays of columns. For the package's own use.
        self.on_columns = SemilinearMap(matrix, frobenius)
        self._matrix, self._frobenius = matrix, frobenius
        self._permutation = locate(keys(self.on_columns(source)), keys(target))
        self._source, self._target = source, target

    def __reduce__(self) -> tuple[object, ...]:
        return Collineation, (self._matrix, self._frobenius, self._source, self._target)

    def _identity(self) -> tuple[object, ...]:
        entries = normalized(self._matrix.reshape(9, 1)).labels.ravel().tolist()
        return self._source.field, self._matrix.field, self._frobenius, *entries

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Collineation) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _check_field(self, field: Field, what: str) -> None:
        if field is not self._source.field:
            raise TypeError(f"the collineation acts over {self._source.field}, but {what} over {field}")

    def __mul__(self, first: Collineation) -> Collineation:
        if not isinstance(first, Collineation):
            raise TypeError(
                f"a collineation g can be multiplied by another, not by {first!r}; to apply it, write g(...)"
            )
        self._check_field(first._matrix.field, "the one to its right gives points")
        generator = _generator(first._source.field)
        image = self.on_columns.on_scalars(first.on_columns.on_scalars(generator))
        # If the first map does not end on the arc where this one starts, the product ends on a new arc.
        is_chain = set(keys(first._target).tolist()) == set(keys(self._source).tolist())
        target = self._target if is_chain else self.on_columns(first._target)
        return Collineation(
            self.on_columns(first._matrix), _frobenius_taking(generator, image), first._source, target
        )

    def __invert__(self) -> Collineation:
        generator = _generator(self._source.field)
        frobenius = _frobenius_taking(self.on_columns.on_scalars(generator), generator)
        matrix = twisted(transported(inverse(self._matrix), generator.field), frobenius)
        return Collineation(matrix, frobenius, self._target, self._source)

    def __pow__(self, exponent: Any) -> Collineation:
        exponent = read_integer(exponent, "the exponent")
        if exponent < 0:
            return (~self) ** -exponent
        if exponent == 0:
            identity = self._source.like([[1, 0, 0], [0, 1, 0], [0, 0, 1]])
            return Collineation(identity, 0, self._source, self._source)
        if exponent == 1:
            return self
        square_power = (self * self) ** (exponent // 2)
        return square_power * self if exponent % 2 else square_power

    def __call__(self, point: PointLike) -> Point | tuple[Element, Element] | BaseArc:
        # Arcs are built on collineations, so they cannot be imported at the top.
        from .arc import Arc, trusted_arc
        from .projective_arc import ProjectiveArc, trusted_projective_arc

        if not isinstance(point, (Arc, ProjectiveArc)):
            return self._image_of_point(point)
        self._check_field(point.field(), "the arc is")
        images = self.on_columns(point.columns)
        stays_affine = isinstance(point, Arc) and not has_points_at_infinity(images)
        return trusted_arc(images) if stays_affine else trusted_projective_arc(images)

    def _image_of_point(self, point: PointLike) -> Point | tuple[Element, Element]:
        field = self._source.field
        image = normalized(self.on_columns(FieldArray.of(field, read_point(field, point))))
        if len(coordinates_of(point) or ()) == 3:
            return as_point(image)
        x, y, t = image.elements()
        if not t:
            raise ValueError(f"the image of {point} is at infinity; give the point as a triple")
        return x, y

    def field_map(self) -> Morphism:
        """
        Return the isomorphism from the first arc's field to the second's; for one field, the identity.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: F.<a> = GF(8, modulus=[1, 0, 1, 1])
            sage: _, g = arcs.conic(F).is_equivalent(arcs.conic(8), certificate=True)
            sage: g.field_map()(a)
            z3 + 1
        """
        source, target = self._source.field, self._matrix.field
        if source.degree() == 1:
            return SetMorphism(source.Hom(target), lambda x: target(numbering(source).label(x)))
        return source.hom([embedding_root(source, target)], target)

    def matrix(self) -> Matrix:
        """
        Return the matrix `M`.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: A = arcs.conic(7)
            sage: A.is_equivalent(A, certificate=True)[1].matrix()
            [1 0 0]
            [0 1 0]
            [0 0 1]
        """
        return self._matrix.matrix()

    def frobenius(self) -> int:
        """
        Return `k`, where the field automorphism is the `p^k`-th power.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: A = arcs.conic(9)
            sage: A.is_equivalent(A, certificate=True)[1].frobenius()
            0
        """
        return self._frobenius

    def permutation(self) -> list[int]:
        """
        Return, for each point of the first arc, the index of its image in the second.

        EXAMPLES::

            sage: from sage_hermcode import arcs
            sage: A = arcs.conic(5)
            sage: A.is_equivalent(A, certificate=True)[1].permutation()
            [0, 1, 2, 3, 4, 5]
        """
        return self._permutation.tolist()

    def _repr_(self) -> str:
        power = f"^{self._matrix.field.characteristic() ** self._frobenius}" if self._frobenius else ""
        plane = f"PG(2, {self._matrix.backend.order})"
        return f"Collineation P |--> M P{power} of {plane}, where M is\n{self.matrix()}"
