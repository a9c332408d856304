"""
Arrays of field elements with NumPy's indexing and broadcasting.

They let a formula be written once and run over a million points without a Sage
object for each. Division by zero gives zero, so that a formula can run over a whole
array and its special cases be masked afterwards.

EXAMPLES::

    sage: from sage_hermcode.arithmetic.arrays import FieldArray
    sage: s = FieldArray.range(GF(7))
    sage: (s * s + 1).elements()
    [1, 2, 5, 3, 3, 5, 2]
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import prod
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix

from ..support.protocols import Element, Field, Matrix, Vector
from .backend import Backend, backend
from .saving import describe_field, load_field


class FieldArray:
    """An array over a finite field, stored as labels and never changed."""

    __slots__ = ("backend", "labels")

    def __init__(self, loops: Backend, labels: Any) -> None:
        self.backend = loops
        self.labels: np.ndarray = np.asarray(labels, loops.dtype)

    @classmethod
    def numbered(cls, field: Field, labels: Any) -> FieldArray:
        """Return the array with the given labels."""
        return cls(backend(field), labels)

    @classmethod
    def of(cls, field: Field, elements: Iterable[Element]) -> FieldArray:
        """Return the one-dimensional array of some elements of this very field."""
        return cls.numbered(field, backend(field).numbering.labels(elements))

    @classmethod
    def of_columns(cls, field: Field, columns: Iterable[Iterable[Element]], height: int) -> FieldArray:
        """Return the matrix with the given columns."""
        return cls.of(field, (x for column in columns for x in column)).reshape(-1, height).T

    @classmethod
    def of_matrix(cls, entries: Matrix) -> FieldArray:
        """Return the array of a Sage matrix."""
        return cls.of(entries.base_ring(), entries.list()).reshape(*entries.dimensions())

    @classmethod
    def range(cls, field: Field, count: int | None = None) -> FieldArray:
        """Return the first ``count`` elements by label, by default all."""
        return cls.numbered(field, np.arange(int(field.order()) if count is None else count))

    def __reduce__(self) -> tuple[object, ...]:
        return _load_array, (describe_field(self.field), self.labels.tolist())

    @property
    def field(self) -> Field:
        return self.backend.field

    @property
    def shape(self) -> tuple[int, ...]:
        return self.labels.shape

    @property
    def T(self) -> FieldArray:
        return self.like(self.labels.T)

    @property
    def zero(self) -> np.ndarray:
        """Where the entries are zero."""
        return np.asarray(self.labels == 0)

    def like(self, labels: Any) -> FieldArray:
        """Return the array with the given labels over the same field."""
        return FieldArray(self.backend, labels)

    def reshape(self, *shape: int) -> FieldArray:
        return self.like(self.labels.reshape(shape))

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, index: Any) -> FieldArray:
        return self.like(self.labels[index])

    def __iter__(self) -> Iterator[FieldArray]:
        return map(self.like, self.labels)

    def _apply(self, name: str, other: Any) -> FieldArray:
        if not isinstance(other, FieldArray):
            other = self.like(self.backend.numbering.label(self.field(other)))
        a, b = self.labels, other.labels
        shape = np.broadcast(a, b).shape
        if len(shape) > 2:
            a, b = (np.broadcast_to(x, shape).reshape(prod(shape[:-1]), shape[-1]) for x in (a, b))
        a, b = (x if x.ndim == 2 else x.reshape(1, x.size) for x in (a, b))
        return self.like(self.backend.loops.apply(name, a, b).reshape(shape))

    def __add__(self, other: Any) -> FieldArray:
        return self._apply("add", other)

    def __sub__(self, other: Any) -> FieldArray:
        return self._apply("sub", other)

    def __mul__(self, other: Any) -> FieldArray:
        return self._apply("mul", other)

    def __truediv__(self, other: Any) -> FieldArray:
        return self._apply("truediv", other)

    def __neg__(self) -> FieldArray:
        return self.like(0) - self

    def __pow__(self, exponents: Any) -> FieldArray:
        """Raise to nonnegative integer powers, given as one or as an array."""
        period = self.backend.order - 1
        if np.max(exponents) > period:
            given = np.asarray(exponents, object)
            exponents = np.asarray((given - 1) % period + 1, object) * (given > 0)
        return self._apply("pow", self.like(exponents))

    def __matmul__(self, other: FieldArray) -> FieldArray:
        a, b = self.labels, other.labels
        product = self.backend.loops.matmul(a if a.ndim == 2 else a[None], b if b.ndim == 2 else b[:, None])
        return self.like(product.reshape(a.shape[:-1] + b.shape[1:]))

    def same(self, other: FieldArray) -> bool:
        """Tell whether two arrays have the same field and entries."""
        return self.field == other.field and np.array_equal(self.labels, other.labels)

    def first_relation(self) -> FieldArray | None:
        """Return the coefficients of the shortest dependent run of leading rows, if there is one."""
        relation = self.backend.loops.first_relation(self.labels)
        return None if relation is None else self.like(relation)

    def elements(self) -> list[Element]:
        """Return the entries as Sage's elements, row after row."""
        return self.backend.numbering.elements(self.labels.ravel().tolist())

    def vector(self) -> Vector:
        """Return the entries as a Sage vector."""
        return self.backend.numbering.vector(self.labels.ravel().tolist())

    def matrix(self) -> Matrix:
        """Return an immutable Sage matrix."""
        entries = []
        for row in self.labels:  # Ctrl-C can get in between the rows
            entries += self.backend.numbering.entries(row.tolist())
        result = matrix(self.field, *self.shape, entries)
        result.set_immutable()
        return result


def _load_array(field: Any, labels: Any) -> FieldArray:
    """Rebuild a saved array. Saved files name this function."""
    return FieldArray.numbered(load_field(field), labels)


def stack(rows: Sequence[FieldArray]) -> FieldArray:
    """Stack arrays along a new first axis, after broadcasting."""
    return rows[0].like(np.stack(np.broadcast_arrays(*(row.labels for row in rows))))


def concatenate(parts: Sequence[FieldArray]) -> FieldArray:
    """Join arrays along their last axis."""
    return parts[0].like(np.concatenate([part.labels for part in parts], axis=-1))
