"""
Plane curves through points. A curve is a homogeneous polynomial in `u, v, w`.

EXAMPLES::

    sage: from sage_hermcode import factor_curve, least_degree_curve
    sage: P = ProjectiveSpace(2, GF(7))
    sage: factor_curve(least_degree_curve({P(0, 0, 1): 2, P(1, 0, 1): 1, P(0, 1, 1): 1}))
    v * u
"""

from __future__ import annotations

from functools import cache, reduce
from operator import mul

import numpy as np
from numpy.typing import NDArray
from sage.rings.integer import Integer
from sage.structure.factorization import Factorization

from ..arithmetic.arrays import FieldArray, concatenate
from ..geometry.points import Images
from ..geometry.projective import IMAGE, all_points, elements_in_space, has_points_at_infinity, space
from ..support.memory import check_memory
from ..support.protocols import Element, Polynomial

#: A point is one condition and a double point is three. The matrix of all of them is square.
MAX_CONDITIONS = 2**15


def least_degree(conditions: int) -> int:
    """Return the least degree that has more monomials than there are linear conditions."""
    degree = 0
    while (degree + 1) * (degree + 2) // 2 <= conditions:
        degree += 1
    return degree


def curve_degree(length: int) -> int:
    """Return D, which bounds the degree of the curve: a double point is three conditions for two symbols."""
    return least_degree(3 * (length // 2) + length % 2)


@cache
def _exponents(degree: int) -> NDArray:
    """List the monomials of a degree, those with the highest power of w first."""
    return np.array([(d - j, j, degree - d) for d in range(degree + 1) for j in range(d + 1)])


def _monomials(points: FieldArray, exponents: NDArray) -> FieldArray:
    """Evaluate each monomial (a row) at each point (a column)."""
    if (points.labels[-1] == 1).all():
        points = points[:-1]  # affine points, the usual case: half of the products can be saved
    powers = points[:, None, :] ** np.arange(exponents.max() + 1)[:, None]
    return reduce(mul, (table[column] for table, column in zip(powers, exponents.T)))


def _solve(images: Images, degree: int) -> dict[tuple[int, ...], Element] | None:
    """Return the terms of a curve of this degree, with w to as high a power as possible as a factor."""
    exponents, double = _exponents(degree), images.columns[:, images.multiplicities > 1]
    conditions = [_monomials(images.columns, exponents)]
    # Where the curve vanishes, Euler's relation gives the partial derivative for one nonzero
    # coordinate from the other two, in every characteristic.
    chart = 2 - np.argmax(~double.zero[::-1], axis=0)
    for axis in range(3):
        if (chart != axis).any():
            lowered = np.maximum(exponents - np.eye(3, dtype=int)[axis], 0)
            factors = double.like(exponents[:, [axis]] % int(double.field.characteristic()))
            conditions.append(_monomials(double[:, chart != axis], lowered) * factors)
    relation = concatenate(conditions).first_relation()
    if relation is None:
        return None
    return dict(zip(map(tuple, exponents.tolist()), elements_in_space(relation)))


def least_degree_curve(images: object) -> Polynomial:
    """
    Return a curve of least degree through the images that is singular at each one hit twice.

    INPUT:

    - ``images`` -- a mapping from points of a projective plane to multiplicities, such
      as the result of :func:`project`; or a list of points, with repeats

    EXAMPLES::

        sage: from sage_hermcode import least_degree_curve
        sage: P = ProjectiveSpace(2, GF(7))
        sage: least_degree_curve([P(s, s^2, 1) for s in range(5)])
        u^2 - v*w
    """
    images = Images.read(images)
    if images.multiplicities.max() > 2:
        raise ValueError("a point is hit more than twice, which no projection of a cone over an arc does")
    conditions = len(images) + 2 * int(np.count_nonzero(images.multiplicities == 2))
    if conditions > MAX_CONDITIONS:
        raise ValueError(
            f"these points put {conditions} conditions on the curve, and the linear algebra is limited to "
            "2^15; the 'PlaneFit' and 'List' decoders need no curve"
        )
    # The elimination holds four copies of a square matrix of labels.
    check_memory(16 * conditions**2, "the 'PlaneFit' and 'List' decoders need no curve")
    bound = least_degree(conditions)
    terms = _solve(images, bound)
    assert terms is not None
    spare = min(k for _, _, k in terms)
    if has_points_at_infinity(images.columns):
        # A factor w may be needed for the points at infinity, so this is only a lower bound.
        terms = next(filter(None, (_solve(images, degree) for degree in range(bound - spare, bound + 1))))
        spare = 0
    ring = space(images.columns.field, IMAGE).coordinate_ring()
    return ring({(i, j, k - spare): c for (i, j, k), c in terms.items()})


def lie_on_curve(images: Images, degree: int) -> bool:
    """Tell whether some curve of the given degree contains the distinct images."""
    exponents = _exponents(degree)
    return len(exponents) > len(images) or _monomials(images.columns, exponents).first_relation() is not None


def _terms(curve: Polynomial) -> tuple[NDArray, FieldArray]:
    terms = curve.dict()
    return np.array([tuple(e) for e in terms]), FieldArray.of(curve.base_ring(), terms.values())


def _affine_coefficients(curve: Polynomial) -> FieldArray:
    """Return the square table whose entry (i, j) is the coefficient of u^i v^j when w = 1."""
    exponents, coefficients = _terms(curve)
    of_u, of_v, _ = exponents.T
    table = np.zeros((curve.degree() + 1, curve.degree() + 1), coefficients.labels.dtype)
    table[of_u, of_v] = coefficients.labels
    return coefficients.like(table)


def on_grid(curve: Polynomial, rows: int | None = None) -> NDArray[np.bool_]:
    """Flag the points (u : v : 1) of a curve: a row for each u, up to ``rows``, and a column for each v."""
    powers = FieldArray.range(curve.base_ring()) ** np.arange(curve.degree() + 1)[:, None]
    return (powers[:, :rows].T @ _affine_coefficients(curve) @ powers).zero


def rational_points(curve: Polynomial) -> FieldArray:
    """Return the points of a curve over its field."""
    plane, affine = all_points(curve.base_ring()), on_grid(curve).ravel()
    return plane[:, np.concatenate([affine, on_curve(curve, plane[:, len(affine) :])])]


def factor_curve(curve: Polynomial) -> Factorization:
    """
    Return the irreducible components of a curve, as Sage's ``Factorization``.

    EXAMPLES::

        sage: from sage_hermcode import factor_curve
        sage: u, v, w = GF(7)["u, v, w"].gens()
        sage: factor_curve(u^3 + u*v*w)
        u * (u^2 + v*w)
    """
    return curve.factor()


def on_curve(curve: Polynomial, points: FieldArray) -> NDArray:
    """Flag the points at which a form vanishes."""
    exponents, coefficients = _terms(curve)
    return (coefficients @ _monomials(points, exponents)).zero


def count_on_curve(curve: Polynomial, images: object) -> Integer:
    """
    Return the number of images on a curve, counted with multiplicity.

    EXAMPLES::

        sage: from sage_hermcode import count_on_curve
        sage: P = ProjectiveSpace(2, GF(7), "u, v, w")
        sage: count_on_curve(P.gen(1), {P(0, 0, 1): 2, P(1, 0, 1): 1, P(0, 1, 1): 1})
        3
    """
    images = Images.read(images)
    field = space(images.columns.field, IMAGE).base_ring()
    if not curve or curve.parent().ngens() != 3 or curve.base_ring() is not field:
        raise ValueError("the curve must be a nonzero form in three variables over the field of the points")
    return Integer(images.multiplicities[on_curve(curve, images.columns)].sum())
