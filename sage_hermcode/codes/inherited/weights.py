"""Distances and weights, which for an MDS code depend only on its length, dimension and field."""

from __future__ import annotations

from collections.abc import Callable
from math import gcd
from typing import Any

from sage.coding.linear_code import LinearCode
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...arithmetic.fields import wide_ring
from ...support.protocols import Polynomial

#: The dual's weights fill about N² log₂(q) / 2 bits.
MAX_BITS = 2**32


def weights_of_dimension_three(length: int, q: int) -> dict[int, int]:
    """Count the words by weight: the lines that meet the arc twice, once or never, times q - 1."""
    secants, tangents = length * (length - 1) // 2, length * (q + 2 - length)
    lines = {length - 2: secants, length - 1: tangents, length: q * q + q + 1 - secants - tangents}
    return {0: 1, **{weight: count * (q - 1) for weight, count in lines.items() if count}}


def weights_of_redundancy_three(length: int, q: int) -> dict[int, int]:
    """Count the dual's words by weight. The usual sum is a binomial expansion less three terms."""
    if length * length * q.bit_length() // 2 > MAX_BITS:
        raise ValueError(
            f"the weights of this code would fill over {MAX_BITS // 2**23} MB, which is the limit; "
            "those of dual_code() determine them"
        )
    counts, power, supports, cube = {0: 1}, Integer(1), Integer(1), q**3
    for w in range(1, length + 1):
        power, supports = power * (q - 1), supports * (length - w + 1) // w
        missing = (1 - cube) - w * (q - cube) + w * (w - 1) // 2 * (q * q - cube)
        counts[w] = supports * (power - (-1) ** w * missing) // cube
    return {weight: count for weight, count in counts.items() if count}


class WeightMethods(LinearCode):
    """Closed forms in place of Sage's searches. The subclass counts its words by weight in ``_weights``."""

    _weights: Callable[..., dict[int, int]]

    def minimum_distance(self, algorithm: str | None = None) -> Integer:
        """
        Return `N - k + 1`. With an ``algorithm``, run Sage's generic routine instead.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(2^61 - 1, 10).minimum_distance()
            8
        """
        if algorithm is not None:
            return self._plain().minimum_distance(algorithm)
        return self.length() - self.dimension() + 1

    def weight_distribution(self, algorithm: str | None = None) -> list[Integer]:
        """
        Return the number of words of each weight. With an ``algorithm``, run Sage's generic routine.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(5).weight_distribution()
            [1, 0, 0, 0, 60, 24, 40]
        """
        if algorithm is not None:
            return self._plain().weight_distribution(algorithm)
        weights = self._weights()
        return [Integer(weights.get(w, 0)) for w in range(self.length() + 1)]

    spectrum = weight_distribution

    def weight_enumerator(
        self, names: Any = None, bivariate: bool = True, algorithm: str | None = None
    ) -> Polynomial:
        r"""
        Return `\sum A_i x^i y^{N-i}`, or `\sum A_i x^i` if ``bivariate`` is false.

        With an ``algorithm``, the weights come from Sage's generic routine.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(5).weight_enumerator()
            40*x^6 + 24*x^5*y + 60*x^4*y^2 + y^6
        """
        weights, length = self.weight_distribution(algorithm), int(self.length())
        if not bivariate:
            return PolynomialRing(ZZ, names or "x")(weights)
        return wide_ring(ZZ, 2, names or "xy", length)(
            {(w, length - w): n for w, n in enumerate(weights) if n}
        )

    def support(self) -> list[int]:
        """
        Return the weights that occur.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(5).support()
            [0, 4, 5, 6]
        """
        # Sage's own reduces the counts modulo p, and so loses weights.
        if self.dimension() > 3:
            return [0, *range(4, self.length() + 1)]
        return sorted(self._weights())

    def divisor(self) -> Integer:
        """
        Return the greatest common divisor of the weights.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(8).divisor()
            2
        """
        return Integer(gcd(*self.support()) or 1)

    def zeta_polynomial(self, name: str = "T") -> Polynomial:
        """
        Return Duursma's zeta polynomial, which is 1 for an MDS code.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(5).zeta_polynomial()
            1
        """
        return PolynomialRing(QQ, name).one()

    def zeta_function(self, name: str = "T") -> Any:
        """
        Return Duursma's zeta function, `1/((1 - T)(1 - qT))`.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: 1 / HermitianMDSCode(4).zeta_function()
            4*T^2 - 5*T + 1
        """
        # Here and in the Chinen polynomial, Sage's own takes the characteristic for q.
        T = PolynomialRing(QQ, name).gen()
        return 1 / ((1 - T) * (1 - self.base_field().order() * T))

    def chinen_polynomial(self) -> Polynomial:
        """
        Return Chinen's zeta polynomial, which combines those of the code and its dual.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(7).chinen_polynomial()
            7/8*t^2 + 1/8
        """
        excess = 2 * self.dimension() - self.length()  # the dual's distance minus this one
        weight = self.base_field().order().sqrt() ** excess
        weight = QQ(weight) if weight in QQ else weight
        t = PolynomialRing(weight.parent(), "t").gen()
        return (t ** max(-excess, 0) + weight * t ** max(excess, 0)) / (1 + weight)
