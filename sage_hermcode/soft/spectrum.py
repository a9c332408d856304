r"""
The total cost of every codeword of an `[N, 3]` MDS code, by a Fourier transform.

A codeword is named by its first three symbols `(a, b, c)`, and has the *number* `a q^2 + b q + c`.
Its symbol at position `i` is a `GF(p)`-linear function of their digits. So the coefficient `u` of
the costs at position `i` belongs to one frequency `(v_a, v_b, v_c)` of the whole code, and one
inverse transform of all these coefficients gives all totals.

The transform runs on one *slice* at a time, the `q^2` codewords with one `a`. There the
coefficient sits in the *cell* `(v_b, v_c)`, times the character of `v_a` at `a`. No three columns
are dependent, so no two coefficients share a cell, except in cell 0, the constant term.

Costs are small integers, and the totals are exact.

EXAMPLES::

    sage: import numpy as np
    sage: from sage_hermcode.arithmetic.arrays import FieldArray
    sage: from sage_hermcode.soft.spectrum import Codebook
    sage: book = Codebook(FieldArray.numbered(GF(2), [[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1]]))
    sage: weights = np.array([[[0, 1]] * 4], np.uint32)
    sage: book.transform.totals(weights, int(0), int(2)).tolist()
    [[0, 2, 2, 2, 2, 2, 2, 4]]
"""

from __future__ import annotations

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.arrays import FieldArray
from .fourier import Costs, FourierTransform, digits_of


class Transform(Protocol):
    """Sums tables of costs, of shape (rows, N, q), along the codewords."""

    def totals(self, costs: Costs, start: int, stop: int) -> Costs:
        """Return for each table the totals of the slices from ``start`` to ``stop - 1``."""

    def two_least(self, costs: Costs) -> tuple[Costs, Costs, Costs]:
        """Return for each table the number of the first cheapest codeword, its total, and the next."""


class Codebook:
    """The codewords by number. Once built it calls nothing of Sage's, so any thread may use it."""

    def __init__(self, systematic: FieldArray) -> None:
        """Take a generator matrix that starts with the identity."""
        self.order, self.length = systematic.backend.order, systematic.shape[1]
        #: The greatest cost of a symbol with which the totals still fit the transform's integers.
        self.max_cost = (2**32 // self.order - 1) // self.length
        self.transform = _transform(systematic)

        elements, dtype = FieldArray.range(systematic.field), systematic.backend.numbering.dtype
        self._sums = (elements[:, None] + elements).labels.astype(dtype)
        self._multiples = [(elements[:, None] * row).labels.astype(dtype) for row in systematic]

    def codewords(self, numbers: NDArray[np.integer]) -> NDArray[np.unsignedinteger]:
        """Return the codewords with the given numbers, one to a row."""
        a, b, c = np.unravel_index(numbers, (self.order,) * 3)
        first, second, third = self._multiples
        return self._sums[self._sums[first[a], second[b]], third[c]]


def _frequencies(row: FieldArray) -> NDArray[np.int64]:
    """Return v[i, u], with which the digits of any x give the dot product v·x = u·(row[i] x)."""
    p, degree = int(row.field.characteristic()), int(row.field.degree())
    digits, basis = digits_of(p, degree), p ** np.arange(degree)
    images = digits[(row[:, None] * row.like(basis)).labels]  # position, basis element, digit
    return np.einsum("ud,ibd->iub", digits, images) % p @ basis


def _transform(systematic: FieldArray) -> Transform:
    """Find for each cell the coefficient that it holds, as i q + u, and its v_a. Empty cells get 0."""
    backend, length = systematic.backend, systematic.shape[1]
    q, p, degree = backend.order, int(backend.field.characteristic()), int(backend.field.degree())
    v_a, v_b, v_c = (_frequencies(row).ravel() for row in systematic)
    sources = np.zeros(q * q, np.int64)
    sources[v_b * q + v_c] = np.arange(length * q)
    sources[0] = 0
    # A slice over GF(2) is shorter than a vector.
    if backend.compiled and p == 2 and q > 2:
        from ..kernel.soft.transform import HadamardTransform

        return HadamardTransform(backend.loops, length, sources, v_a[sources])
    return FourierTransform(p, degree, sources, v_a[sources])
