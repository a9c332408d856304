"""The geometry of an `[N, 3]` MDS code: the columns of its generator matrix are an arc."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from sage.coding.linear_code import AbstractLinearCode

from ..arithmetic.arrays import FieldArray, stack
from ..arithmetic.fields import finite_field
from ..support.protocols import Code
from .dependence import dependent_columns, listed
from .projective import affine_chart


class CodeGeometry(NamedTuple):
    """Two generator matrices of one code. For an ``ArcCode`` they are the same."""

    #: The one that encodes the code's messages.
    generator: FieldArray
    #: The one whose columns (x, y, t) are the base of the cone, in the coordinates that the user sees.
    base: FieldArray


class HasGeometry:
    """A code of this package that has dimension 3, and needs no check."""

    #: For the package's own use.
    geometry: CodeGeometry
    arc: Callable[[], Any]


def check_mds(generator: FieldArray) -> None:
    bad = dependent_columns(generator)
    if bad:
        triple = sorted((bad + [i for i in range(3) if i not in bad])[:3])
        raise ValueError(
            f"the code is not MDS: columns {listed(triple)} of its generator matrix are dependent"
        )


def geometry_of(code: Code) -> CodeGeometry:
    """Return the geometry of any of our or Sage's codes, or say why it has none."""
    if isinstance(code, HasGeometry):
        return code.geometry
    _check_dimension(code)
    generator = FieldArray.of_matrix(code.generator_matrix())
    check_mds(generator)
    # The first row of a Reed-Solomon code is constant, so it serves as t.
    t, x, y = generator
    columns = stack([x, y, t])
    return CodeGeometry(generator, affine_chart(columns) @ columns)


def _check_dimension(code: Any) -> None:
    if not isinstance(code, AbstractLinearCode):
        raise TypeError(
            f"expected a Sage linear code, not {code!r}; ArcCode() makes one of a matrix or an arc"
        )
    finite_field(code.base_field())
    if code.dimension() != 3:
        is_dual = code.dimension() == code.length() - 3
        hint = "; for three check symbols, use ArcCode(code.dual_code()).dual_code()" if is_dual else ""
        raise ValueError(f"the code must have dimension 3, not {code.dimension()}{hint}")
