"""The entries of a table of scores, as Python's numbers, and as the exact costs that the search takes."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from math import inf, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.rings.infinity import InfinityElement
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Element as SageElement

from ..arithmetic.fields import INTEGERS

#: The most bits in a table, once its entries are integers on one scale. Any table of floats fits.
MAX_BITS = 2**30

TOO_WIDE = "the entries of the table need over 2^30 bits on a common denominator; round them to floats"


class WideFloat(Fraction):
    """The value of a floating-point number that is no ``float``."""


def read_entry(value: object) -> int | Fraction | float:
    """Return the very same number. Only an irrational one, such as ``log(2)``, is rounded."""
    if isinstance(value, (float, np.float32, np.float16, InfinityElement)):
        return float(value)
    if isinstance(value, (*INTEGERS, np.bool_)):
        return int(value)
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Rational):
        return Fraction(int(value.numerator()), int(value.denominator()))
    if isinstance(value, RealNumber):
        return _read_mpfr(value)
    if isinstance(value, np.longdouble):
        return WideFloat(*value.as_integer_ratio()) if np.isfinite(value) else float(value)
    if isinstance(value, Decimal):
        return WideFloat(value) if value.is_finite() else float(value)
    if isinstance(value, SageElement):
        if value.parent().characteristic() != 0:
            raise TypeError(f"{value} is a symbol of {value.parent()}, not a real score")
        try:
            return _read_other_real(value)
        except TypeError:
            pass
    raise TypeError(f"{value!r} is not a real number")


def _read_mpfr(value: RealNumber) -> Fraction | float:
    rounded = float(value)
    if value.is_NaN() or value.is_infinity():
        return rounded
    if value.prec() <= 53 and 1e-300 < abs(rounded) < inf:
        return rounded
    _, _, exponent = value.sign_mantissa_exponent()
    if value != 0 and abs(exponent) > 2**20:
        raise ValueError(f"{value} has too large an exponent")
    exact = value.exact_rational()
    return WideFloat(int(exact.numerator()), int(exact.denominator()))


def _read_other_real(value: SageElement) -> int | Fraction | float:
    """Read a symbolic, algebraic or complex number, a ball or an interval, or a number of RDF."""
    is_symbolic = value.parent() is _symbolic_ring()
    if is_symbolic and value.is_numeric():
        return read_entry(value.pyobject())
    if is_symbolic or value.parent().is_exact():
        try:
            return read_entry(Rational(value))
        except (TypeError, ValueError):
            return float(value)
    if hasattr(value, "endpoints") and hasattr(value, "upper"):
        return _read_interval(value)
    if hasattr(value, "imag") and value.imag().parent() is not value.parent():
        if not value.imag().is_zero():
            raise TypeError
        return read_entry(value.real())
    return float(value)


def _read_interval(value: SageElement) -> Fraction | float:
    """Read a ball or an interval that holds one number. With any other, no order of scores is certain."""
    is_ball = hasattr(value, "mid")
    if not value.is_exact():
        center = "mid" if is_ball else "center"
        raise ValueError(f"{value} is a range of numbers, and a score is one; pass its {center}()")
    return _read_mpfr(value.mid() if is_ball else value.lower())


def _symbolic_ring() -> object:
    from sage.symbolic.ring import SR

    return SR


class ExactTable:
    """A table as integers. ``costs`` is how far each entry is below the best of its row."""

    def __init__(self, entries: NDArray[Any]) -> None:
        allowed = np.asarray(entries != -inf, bool)
        values = entries[allowed].tolist()
        self._has_floats = any(issubclass(kind, (float, WideFloat)) for kind in set(map(type, values)))
        scores = np.zeros(entries.shape, object)
        if entries.dtype.kind == "f":
            scores[allowed], self._denominator = _floats_on_one_scale(entries[allowed].astype(float))
        else:
            scores[allowed], self._denominator = _on_one_scale(values)

        tops = np.where(allowed, scores, scores.min()).max(axis=1)
        self._best_sum = tops.sum()
        self.costs = np.where(allowed, tops[:, None] - scores, 0)
        #: The cost of a symbol that is excluded: more than any total without one.
        self.excluded = self.costs.max(axis=1).sum() + 1
        self.costs[~allowed] = self.excluded

    def score(self, total: int) -> Integer | Rational | float:
        """Return the score of a codeword with the given total cost."""
        numerator = self._best_sum - total
        if self._has_floats:
            try:
                return numerator / self._denominator
            except OverflowError:
                return inf if numerator > 0 else -inf
        if self._denominator == 1:
            return Integer(numerator)
        return Integer(numerator) / Integer(self._denominator)


def _floats_on_one_scale(values: NDArray[np.float64]) -> tuple[NDArray[np.object_], int]:
    """Return the numerators on a common power of two, and that denominator."""
    mantissas, exponents = np.frexp(values)
    integers, exponents = np.ldexp(mantissas, 53).astype(np.int64), exponents - 53
    least = int(exponents.min(initial=0))
    return integers.astype(object) << (exponents - least).astype(object), 1 << -least


def _on_one_scale(values: list[int | Fraction | float]) -> tuple[NDArray[np.object_], int]:
    """Return the numerators on the least common denominator, and that denominator."""
    ratios = [value.as_integer_ratio() for value in values]
    widest = max((numerator.bit_length() for numerator, _ in ratios), default=0)
    common = 1
    for denominator in {denominator for _, denominator in ratios}:
        common = lcm(common, denominator)
        if (widest + common.bit_length()) * len(values) > MAX_BITS:
            raise ValueError(TOO_WIDE)
    return np.array(
        [numerator * (common // denominator) for numerator, denominator in ratios], object
    ), common
