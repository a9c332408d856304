"""
Unique decoding by fitting planes.

EXAMPLES::

    sage: from sage_hermcode import HermitianMDSCode
    sage: C = HermitianMDSCode(4099)
    sage: sent = C.random_element()
    sage: C.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 2048)(sent)) == sent
    True
"""

from __future__ import annotations

from functools import cache, cached_property
from itertools import islice
from typing import Any

import numpy as np
from sage.arith.misc import factor
from sage.modules.vector_modn_dense import Vector_modn_dense

from ..arithmetic.fields import numbering
from ..reading.words import read_word
from ..support.protocols import Code, Vector
from .base import PlaneFitter

#: From this length on, a guess costs much less than reading a whole vector over a prime field.
LEAST_LENGTH_TO_GUESS = 128
GUESSES = 3
#: Checking a guess takes a pass over the word for each p positions. It pays up to so many.
MOST_PASSES = 8


class PlaneFitDecoder(PlaneFitter):
    r"""
    The default decoder, ``"PlaneFit"``: the codeword within `t = \lfloor (d - 1)/2 \rfloor`.

    It uses no randomness, and a failure proves that there is no such codeword. For an MDS code it takes
    time `O(N)`. For any other it takes that for random errors, and `O(N^2)` at worst.

    INPUT:

    - ``code`` -- any Sage linear code of dimension 3

    EXAMPLES::

        sage: from sage_hermcode import PlaneFitDecoder
        sage: PlaneFitDecoder(codes.GeneralizedReedSolomonCode(GF(7).list(), 3))
        Plane-fitting decoder for [7, 3, 5] Reed-Solomon Code over GF(7)
    """

    _title = "Plane-fitting"
    _decoder_type = {"hard-decision", "always-succeed"}

    def __init__(self, code: Code) -> None:
        super().__init__(code)
        self._numbering, self._space = numbering(self._field), code.ambient_space()
        self._vector = self._space.element_class
        self._holds_residues = self._vector is Vector_modn_dense
        is_long = LEAST_LENGTH_TO_GUESS <= self._length <= MOST_PASSES * self._numbering.order
        self._guesses_first = self._holds_residues and is_long
        # Such a vector is built most quickly from integers, and any other from elements.
        self._alphabet = None if self._holds_residues else self._numbering.alphabet

    def decode_to_code(self, word: Any) -> Vector:
        """
        Return the codeword within the radius, or raise ``DecodingError``.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: D = HermitianMDSCode(5).decoder()
            sage: D.decode_to_code([1, 1, 4, 1, 1, 1])
            (1, 1, 1, 1, 1, 1)
            sage: D.decode_to_code([0, 0, 0, 1, 1, 1])
            Traceback (most recent call last):
            ...
            DecodingError: no codeword lies within distance 1 of the word
        """
        # For a short code, each Python call here is a measurable part of the time.
        if type(word) is not self._vector or word.parent() is not self._space:
            entries = read_word(self._field, word, self._length)
        else:
            if self._guesses_first:
                codeword = self._guess(word)
                if codeword is not None:
                    return codeword
            # A list of all the elements of a large field would set off the garbage collector many times.
            entries = word.list() if self._numbering.alphabet else word
        found = self._planes.decode_list(entries, self._numbering.label, self._alphabet)
        if found is None:
            raise self._failure()
        if self._holds_residues or self._alphabet:
            return self._vector(self._space, found, False, False)
        return self._numbering.vector(found)

    def _guess(self, word: Vector_modn_dense) -> Vector | None:
        """
        Find the codeword from a few symbols, and check it with Sage's arithmetic on whole vectors.

        Sage makes a new object for each entry that is read from a vector of residues, and that
        takes far longer than decoding.
        """
        for labels in islice(self._planes.guesses(word, self._numbering.label), GUESSES):
            codeword = self._vector(self._space, labels, False, False)
            if self._errors(word - codeword) <= self._most_erasures // 2:
                return codeword
        return None

    def _errors(self, difference: Vector_modn_dense) -> int:
        """Count the entries that are not zero. Sage adds modulo p, so no sum may reach p."""
        p = self._numbering.order
        signs = _quadratic_characters(p, difference)
        count = int(signs.dot_product(signs))
        # A guess agrees in three places or more. If that leaves no room for p more errors, the count is true.
        if count + p > self._length - 3:
            return count
        ones = signs.pairwise_product(signs)
        return sum(int(ones.dot_product(block)) for block in self._blocks)

    @cached_property
    def _blocks(self) -> list[Vector_modn_dense]:
        """Vectors of zeros and ones that cut the positions into blocks of fewer than p."""
        numbers = np.arange(self._length) // (self._numbering.order - 1)
        return [self._numbering.vector((numbers == k).astype(int).tolist()) for k in range(numbers[-1] + 1)]


def _quadratic_characters(p: int, vector: Vector_modn_dense) -> Vector_modn_dense:
    """Raise each entry to the power (p - 1)/2, which makes it 1 or -1 unless it is 0."""
    power = vector
    for bits in _exponents((p - 1) // 2):
        base = power
        for bit in bits:
            power = power.pairwise_product(power)
            if bit == "1":
                power = power.pairwise_product(base)
    return power


@cache
def _exponents(n: int) -> list[str]:
    """Return n or its prime factors, whichever takes fewer products, in binary without the leading 1."""
    primes = [int(prime) for prime, times in factor(n) for _ in range(times)]
    ways = ([f"{exponent:b}"[1:] for exponent in way] for way in ([n], primes))
    return min(ways, key=lambda way: sum(len(bits) + bits.count("1") for bits in way))
