"""
The total cost of every codeword, by SciPy's FFT. The twin of ``kernel/soft.pyx``, for every field.

The totals are integers below 2^32 / q, so a slice of q^2 of them has a norm below 2^32. The error
of an FFT is a few hundred units of 2^-53 of that norm at most, and rounding to integers removes it.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Costs = NDArray[np.uint32]

#: Totals that one call of the FFT computes, if a slice is not larger. They should fit the cache.
CHUNK = 2**16


def digits_of(p: int, degree: int) -> NDArray[np.int64]:
    """Return the digits in base p of each element's number, the lowest first."""
    return np.arange(p**degree)[:, None] // p ** np.arange(degree) % p


class FourierTransform:
    """The transform of one code. ``soft_spectrum.py`` explains the slices and their cells."""

    def __init__(
        self, p: int, degree: int, sources: NDArray[np.int64], first_frequencies: NDArray[np.int64]
    ) -> None:
        self._order, self._digit_axes = p**degree, (p,) * degree
        # The totals are real, so half of the last axis determines the rest.
        self._sources = sources.reshape(-1, p)[:, : p // 2 + 1].ravel()
        self._first_frequencies = first_frequencies.reshape(-1, p)[:, : p // 2 + 1].ravel()
        digits = digits_of(p, degree)
        self._characters = np.exp(2j * np.pi / p * (digits @ digits.T % p))

    def _spectra(self, costs: Costs) -> NDArray[np.complex128]:
        """Return the cells for each table, without the cost at position 0."""
        from scipy.fft import fftn

        by_digits = costs.astype(float).reshape(*costs.shape[:2], *self._digit_axes)
        # The transform of a row lacks a factor 1/q, and the inverse transform of a slice divides by q^2.
        coefficients = self._order * fftn(by_digits, axes=range(2, by_digits.ndim)).reshape(costs.shape)
        coefficients[:, 0] = 0
        spectra = coefficients.reshape(len(costs), -1)[:, self._sources]
        spectra[:, 0] = coefficients[:, :, 0].sum(axis=1)
        return spectra

    def _slices(self, costs: Costs, spectra: NDArray[np.complex128], start: int, stop: int) -> Costs:
        from scipy.fft import irfftn

        cells = spectra[:, None] * self._characters[start:stop].take(self._first_frequencies, axis=1)
        cells[:, :, 0] += costs[:, 0, start:stop] * float(self._order**2)
        shape = self._digit_axes * 2
        totals = irfftn(cells.reshape(*cells.shape[:2], *shape[:-1], -1), shape, overwrite_x=True)
        return np.rint(totals, out=totals).astype(np.uint32).reshape(len(costs), -1)

    def _ranges(self, rows: int, start: int, stop: int) -> list[tuple[int, int]]:
        step = max(1, CHUNK // (rows * self._order**2))
        return [(first, min(first + step, stop)) for first in range(start, stop, step)]

    def totals(self, costs: Costs, start: int, stop: int) -> Costs:
        """Return for each table the totals of the slices from ``start`` to ``stop - 1``."""
        spectra = self._spectra(costs)
        return np.hstack(
            [self._slices(costs, spectra, *part) for part in self._ranges(len(costs), start, stop)]
        )

    def two_least(self, costs: Costs) -> tuple[Costs, Costs, Costs]:
        """Return for each table the number of the first cheapest codeword, its total, and the next."""
        spectra, rows, infinity = self._spectra(costs), np.arange(len(costs)), 2**32 - 1
        numbers = np.zeros(len(costs), np.uint32)
        least, second = np.full((2, len(costs)), infinity, np.uint32)
        for start, stop in self._ranges(len(costs), 0, self._order):
            totals = self._slices(costs, spectra, start, stop)
            places = totals.argmin(axis=1)
            lowest = totals[rows, places]
            totals[rows, places] = infinity
            second = np.min([second, totals.min(axis=1), np.maximum(least, lowest)], axis=0)
            better = lowest < least
            numbers[better] = start * self._order**2 + places[better]
            least[better] = lowest[better]
        return numbers, least, second
