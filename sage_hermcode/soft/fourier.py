r"""
The total cost of every codeword, by SciPy's FFT. This serves every field and every code.

The symbol of the message `(a, b, c)` at a position is a `GF(p)`-linear function of its digits. So
the Fourier coefficient `u` of the costs at that position belongs to one frequency `(v_a, v_b, v_c)`
of the whole code, and one inverse transform of all these coefficients gives all totals.

The transform runs on one slice at a time. There the coefficient sits in the *cell* `(v_b, v_c)`,
times the character of `v_a` at `a`. Two positions share cells if their points lie on a line
through `(1, 0, 0)`. In an MDS code that never happens, except in cell 0, the constant term.

The totals are integers below `2^{32} / q`, so a slice of `q^2` of them has a norm below `2^{32}`. At most
`q` coefficients share a cell. The error of their sum and of an FFT is a thousand units of `2^{-53}` of
that norm at most, and rounding to integers removes it.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.arrays import FieldArray

Costs = NDArray[np.uint32]
Indices = NDArray[np.intp]
Spectra = NDArray[np.complex128]

#: Totals that one call of the FFT computes, if a slice is not larger. They should fit the cache.
CHUNK = 2**16


def digits_of(p: int, degree: int) -> NDArray[np.int64]:
    """Return the digits in base p of each element's number, the lowest first."""
    return np.arange(p**degree)[:, None] // p ** np.arange(degree) % p


def _frequencies(elements: FieldArray, p: int, degree: int) -> Indices:
    """Return v[g, u], with which the digits of any x give the dot product v·x = u·(g x)."""
    digits, basis = digits_of(p, degree), p ** np.arange(degree)
    images = digits[(elements[:, None] * elements.like(basis)).labels]  # g, basis element, digit
    return np.einsum("ud,gbd->gub", digits, images) % p @ basis


class _Folding:
    """
    Add up the rows of a table whose columns are one point, so that each point has one row.

    The first point is (1, 0, 0). A zero column counts as zero times that point.
    """

    def __init__(self, generator: FieldArray) -> None:
        q, (x, y, z) = generator.backend.order, generator.labels
        factors = generator.like(np.where(z != 0, z, np.where(y != 0, y, x)))
        is_zero = factors.labels == 0
        points = (generator / generator.like(factors.labels + is_zero)).labels.astype(np.intp)
        points[0, is_zero] = 1
        keys = (points[2] * q + points[1]) * q + points[0]
        positions = np.argsort(keys, kind="stable")
        _, self._starts = np.unique(keys[positions], return_index=True)
        self.points: Indices = points[:, positions[self._starts]]
        symbols = factors[positions][:, None] * FieldArray.range(generator.field)
        self._entries = positions[:, None] * q + symbols.labels

    def __call__(self, costs: Costs) -> Costs:
        rows = costs.reshape(len(costs), -1).take(self._entries, axis=1)
        if len(self._starts) == len(self._entries):
            return rows
        return np.add.reduceat(rows, self._starts, axis=1, dtype=np.uint32)


class FourierTransform:
    """The transform of the code with a given generator matrix, in reduced echelon form."""

    def __init__(self, generator: FieldArray) -> None:
        p, degree = int(generator.field.characteristic()), int(generator.field.degree())
        q = self._order = p**degree
        self._digit_axes, self._fold = (p,) * degree, _Folding(generator)
        digits = digits_of(p, degree)
        self._characters = np.exp(2j * np.pi / p * (digits @ digits.T % p))

        # Coefficient u of point i has the number i q + u.
        frequencies = _frequencies(FieldArray.range(generator.field), p, degree)
        v_a, v_b, v_c = (frequencies[row].ravel() for row in self._fold.points)
        # The totals are real, so half of the last axis determines the rest. Cell 0 is filled apart.
        cells, half = v_b * q + v_c, p // 2 + 1
        numbers = np.flatnonzero((cells != 0) & (cells % p < half))
        places = cells[numbers] // p * half + cells[numbers] % p

        # Each cell has a first coefficient, or else number 0. The further ones are sorted by their cells.
        self._size = q * q // p * half
        firsts = np.zeros(self._size, np.intp)
        firsts[places] = numbers
        further = np.flatnonzero(firsts[places] != numbers)
        further = further[np.argsort(places[further], kind="stable")]
        self._shared_cells, self._shared_starts = np.unique(places[further], return_index=True)
        self._sources = np.concatenate([firsts, numbers[further]])
        self._first_frequencies = v_a[self._sources]

    def _spectra(self, folded: Costs) -> Spectra:
        """Return the coefficients of each table, in the order of the sources, without the first point's."""
        from scipy.fft import fftn

        by_digits = folded.astype(float).reshape(*folded.shape[:2], *self._digit_axes)
        # The transform of a row lacks a factor 1/q, and the inverse transform of a slice divides by q^2.
        coefficients = self._order * fftn(by_digits, axes=range(2, by_digits.ndim)).reshape(folded.shape)
        coefficients[:, 0] = 0
        spectra = coefficients.reshape(len(folded), -1)[:, self._sources]
        spectra[:, 0] = self._order * folded[:, 1:].sum(axis=(1, 2), dtype=np.int64)
        return spectra

    def _slices(self, folded: Costs, spectra: Spectra, start: int, stop: int) -> Costs:
        from scipy.fft import irfftn

        terms = spectra[:, None] * self._characters[start:stop].take(self._first_frequencies, axis=1)
        cells, further = terms[:, :, : self._size], terms[:, :, self._size :]
        if further.size:
            cells[:, :, self._shared_cells] += np.add.reduceat(further, self._shared_starts, axis=2)
        cells[:, :, 0] += folded[:, 0, start:stop] * float(self._order**2)
        shape = self._digit_axes * 2
        totals = irfftn(cells.reshape(*cells.shape[:2], *shape[:-1], -1), shape, overwrite_x=True)
        return np.rint(totals, out=totals).astype(np.uint32).reshape(len(folded), -1)

    def _ranges(self, rows: int, start: int, stop: int) -> list[tuple[int, int]]:
        step = max(1, CHUNK // (rows * max(self._order**2, len(self._sources))))
        return [(first, min(first + step, stop)) for first in range(start, stop, step)]

    def totals(self, costs: Costs, start: int, stop: int) -> Costs:
        """Return for each table the totals of the slices from ``start`` to ``stop - 1``."""
        folded = self._fold(costs)
        spectra = self._spectra(folded)
        return np.hstack(
            [self._slices(folded, spectra, *part) for part in self._ranges(len(costs), start, stop)]
        )

    def two_least(self, costs: Costs) -> tuple[Costs, Costs, Costs]:
        """Return for each table the number of the first cheapest codeword, its total, and the next."""
        folded = self._fold(costs)
        spectra, rows, infinity = self._spectra(folded), np.arange(len(costs)), 2**32 - 1
        numbers = np.zeros(len(costs), np.uint32)
        least, second = np.full((2, len(costs)), infinity, np.uint32)
        for start, stop in self._ranges(len(costs), 0, self._order):
            totals = self._slices(folded, spectra, start, stop)
            places = totals.argmin(axis=1)
            lowest = totals[rows, places]
            totals[rows, places] = infinity
            second = np.min([second, totals.min(axis=1), np.maximum(least, lowest)], axis=0)
            better = lowest < least
            numbers[better] = start * self._order**2 + places[better]
            least[better] = lowest[better]
        return numbers, least, second
