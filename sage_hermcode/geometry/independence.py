"""Independent columns among points that may repeat or be collinear."""

from __future__ import annotations

import numpy as np

from ..arithmetic.arrays import FieldArray
from .conics import longest_arc_length
from .dependence import dependent_columns
from .projective import cross


def is_arc(points: FieldArray) -> bool:
    """Tell whether any three columns are independent."""
    return points.shape[1] <= longest_arc_length(points.field) and not dependent_columns(points)


def independent_columns(points: FieldArray) -> list[int]:
    """Return the first nonzero column, the first that is another point, and the first off their line."""
    first = np.flatnonzero(~points.zero.all(axis=0))[:1].tolist()
    if not first:
        return []
    lines = cross(points[:, first], points)
    second = np.flatnonzero(~lines.zero.all(axis=0))[:1].tolist()
    if not second:
        return first
    return first + second + np.flatnonzero((lines[:, second[0]] @ points).labels)[:1].tolist()
