"""Read the points, matrices and codes that an arc is built from, as an array of columns."""

from __future__ import annotations

from sage.coding.linear_code import AbstractLinearCode
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.structure.element import Matrix as SageMatrix

from ..arithmetic.arrays import FieldArray
from ..reading.words import read_collection
from ..support.protocols import Field, Matrix
from .code_geometry import check_mds, geometry_of
from .collineation import Figure
from .dependence import check_length, dependent_columns, listed
from .extension import QuadraticExtension, find_extension_field
from .projective import coordinates_of, read_point

#: What a code or an arc can be built from without naming a field.
SOURCES = (SageMatrix, AbstractLinearCode, Figure)


def read_columns(field: Field, points: list[object], extension_field: Field | None) -> FieldArray:
    if extension_field is not None:
        plane = QuadraticExtension(field, extension_field)
        points = [coordinates_of(P) or plane.coordinates(plane.read(P)) for P in points]
    return FieldArray.of_columns(field, (read_point(field, P) for P in points), 3)


def read_arc(field: Field, points: object) -> tuple[FieldArray, Field | None]:
    """Return the columns of a user's points, and the GF(q²) that they came in; or say why they are no arc."""
    if isinstance(points, Figure) and points.columns.field is field:
        return points.columns, points.given_extension
    given = read_collection(points, "the points of an arc")
    check_length(len(given))
    extension_field = find_extension_field(field, given)
    columns = read_columns(field, given, extension_field)
    bad = dependent_columns(columns)
    if len(bad) == 2:
        raise ValueError(f"not an arc: the point {given[bad[0]]} is repeated, at positions {listed(bad)}")
    if bad:
        names = listed([given[i] for i in bad])
        raise ValueError(f"not an arc: the points {names}, at positions {listed(bad)}, are collinear")
    return columns, extension_field


def read_affine_arc(field: Field, points: object) -> tuple[FieldArray, Field | None]:
    """Read points as ``read_arc`` does, and tell a generator matrix from a list of them."""
    is_generator = isinstance(points, SageMatrix) and points.nrows() == 3 < points.ncols()
    if is_generator or isinstance(points, AbstractLinearCode):
        raise TypeError("expected a list of points; for a matrix or a code use ProjectiveArc() or ArcCode()")
    return read_arc(field, points)


def read_matrix(matrix: Matrix) -> FieldArray:
    """Return a user's generator matrix, or say why its columns are no arc."""
    if not isinstance(matrix.base_ring(), FiniteField):
        raise TypeError(
            f"the matrix must be over a finite field, not {matrix.base_ring()}; write matrix(GF(q), rows)"
        )
    if matrix.nrows() != 3:
        hint = "; the points are its columns, so transpose it" if matrix.ncols() == 3 else ""
        raise ValueError(f"the matrix must have 3 rows, not {matrix.nrows()}{hint}")
    check_length(matrix.ncols())
    generator = FieldArray.of_matrix(matrix)
    check_mds(generator)
    return generator


def read_source(source: object) -> FieldArray:
    """Return the columns of a matrix, a code or an arc, as they are."""
    if not isinstance(source, SOURCES):
        raise TypeError(
            f"expected a 3 x N matrix, an [N, 3] MDS code or an arc, not {type(source).__name__}; "
            "for points write ProjectiveArc(field, points), and for rows matrix(field, rows)"
        )
    if isinstance(source, Figure):
        return source.columns
    return read_matrix(source) if isinstance(source, SageMatrix) else geometry_of(source).generator
