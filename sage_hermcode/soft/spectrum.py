r"""
The codewords of an `[N, 3]` code by number, and the total cost of each.

The codeword that the reduced echelon form gives to the message `(a, b, c)` has the *number*
`a q^2 + b q + c`. Its symbols at the three pivots are `a`, `b` and `c`, and a symbol before a pivot
depends only on the pivots before it. So of two codewords, the one with the lower number has the
lower symbol at their first difference. A *slice* is the `q^2` codewords with one `a`.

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
from .fourier import Costs, FourierTransform, frequencies_of


class Transform(Protocol):
    """Sums tables of costs, of shape (rows, N, q), along the codewords."""

    def totals(self, costs: Costs, start: int, stop: int) -> Costs:
        """Return for each table the totals of the slices from ``start`` to ``stop - 1``."""

    def two_least(self, costs: Costs) -> tuple[Costs, Costs, Costs]:
        """Return for each table the number of the first cheapest codeword, its total, and the next."""


class Codebook:
    """The codewords by number. Once built it calls nothing of Sage's, so any thread may use it."""

    def __init__(self, echelon_form: FieldArray) -> None:
        """Take a generator matrix in reduced echelon form."""
        self.order, self.length = echelon_form.backend.order, echelon_form.shape[1]
        #: The greatest cost of a symbol with which the totals still fit the transform's integers.
        self.max_cost = (2**32 // self.order - 1) // self.length
        self.transform = _transform(echelon_form)

        elements, dtype = FieldArray.range(echelon_form.field), echelon_form.backend.numbering.dtype
        self._sums = (elements[:, None] + elements).labels.astype(dtype)
        self._multiples = [(elements[:, None] * row).labels.astype(dtype) for row in echelon_form]

    def codewords(self, numbers: NDArray[np.integer]) -> NDArray[np.unsignedinteger]:
        """Return the codewords with the given numbers, one to a row."""
        a, b, c = np.unravel_index(numbers, (self.order,) * 3)
        first, second, third = self._multiples
        return self._sums[self._sums[first[a], second[b]], third[c]]


def _transform(echelon_form: FieldArray) -> Transform:
    backend, length = echelon_form.backend, echelon_form.shape[1]
    q, p, degree = backend.order, int(backend.field.characteristic()), int(backend.field.degree())
    # A slice over GF(2) is shorter than a vector.
    if backend.compiled and p == 2 and q > 2 and length <= q + 2:
        from ..kernel.soft.transform import HadamardTransform

        table = frequencies_of(FieldArray.range(backend.field), p, degree)
        v_a, v_b, v_c = (table[row].ravel() for row in echelon_form.labels)
        sources = np.zeros(q * q, np.int64)
        sources[v_b * q + v_c] = np.arange(length * q)
        sources[0] = 0
        # The kernel needs a cell for each coefficient, and the first pivot at position 0.
        if echelon_form.labels[0, 0] and np.count_nonzero(sources) == (length - 1) * (q - 1):
            return HadamardTransform(backend.loops, length, sources, v_a[sources])
    return FourierTransform(echelon_form)
