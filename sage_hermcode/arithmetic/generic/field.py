"""Arithmetic and linear algebra on arrays of labels."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix

from ...support.protocols import Element, Matrix
from ..fields import Numbering
from ..interfaces import Labels

Triple = Sequence[Element]


def dot(a: Triple, b: Triple) -> Element:
    """Return the dot product of two triples."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Triple, b: Triple) -> Triple:
    """Return the line through two points."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def sides(a: Triple, b: Triple, c: Triple) -> list[Triple]:
    """Return the lines bc, ca and ab."""
    return [cross(b, c), cross(c, a), cross(a, b)]


def _divide(x: Element, y: Element) -> Element:
    return x / y if y else y


OPERATIONS: dict[str, Callable[[Any, Any], Element]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "truediv": _divide,
    "pow": operator.pow,
}


class Field:
    """One finite field, of any order."""

    def __init__(self, numbering: Numbering, dtype: np.dtype) -> None:
        self.numbering, self.dtype = numbering, dtype

    def rows(self, labels: Labels) -> list[list[Element]]:
        """Return a table of labels as lists of elements."""
        return [self.numbering.elements(row) for row in labels.tolist()]

    def array(self, elements: Iterable[Element], *shape: int) -> Labels:
        """Return the labels of some elements."""
        return np.array(self.numbering.labels(elements), self.dtype).reshape(shape)

    def _matrix(self, labels: Labels) -> Matrix:
        return matrix(self.numbering.field, *labels.shape, self.numbering.elements(labels.ravel().tolist()))

    def apply(self, name: str, a: Labels, b: Labels) -> Labels:
        """Combine two arrays entry by entry."""
        a, b = np.broadcast_arrays(a, b)
        left = self.numbering.elements(a.ravel().tolist())
        right = b.ravel().tolist()
        if name != "pow":
            right = self.numbering.elements(right)
        return self.array(map(OPERATIONS[name], left, right), *a.shape)

    def matmul(self, left: Labels, right: Labels) -> Labels:
        """Multiply two matrices."""
        product = self._matrix(left) * self._matrix(right)
        return self.array(product.list(), len(left), right.shape[1])

    def first_relation(self, rows: Labels) -> Labels | None:
        """Express the first row that depends on those before it."""
        echelon = self._matrix(rows.T).echelon_form()
        first = min(set(range(len(rows) + 1)) - set(echelon.pivots()))
        if first == len(rows):
            return None
        return self.array([-echelon[i, first] for i in range(first)] + [self.numbering.field.one()], -1)
