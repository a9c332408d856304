"""What the two cone decoders share: their centers, their limits and their record."""

from __future__ import annotations

from collections.abc import Iterable

from sage.rings.integer import Integer

from ..arithmetic.arrays import FieldArray
from ..cone.centers import MAX_ORDER, read_centers
from ..cone.record import Attempt, Solution, attempts, full_attempt
from ..cone.steps import lifted_over
from ..geometry.points import Points
from ..geometry.projective import BASE
from ..support.protocols import Code, Polynomial, WordLike
from .base import PlaneDecoder, nearest_first
from .explanation import Explanation

#: The limit on (number of centers) N³, with the kernel and without.
MAX_WORK, MAX_GENERIC_WORK = 2**41, 2**33
#: The quadratic variant has one center, but must factor a curve of full degree. It counts as this many.
QUADRATIC_COST = 1024


class ConeDecoder(PlaneDecoder):
    """A decoder that finds, by projection, the planes with ``_agreement`` or more lifted points."""

    _agreement: int

    def __init__(self, code: Code, centers: object, quadratic: bool = False) -> None:
        super().__init__(code)
        self._quadratic = quadratic
        q = int(self._field.order())
        work = MAX_WORK if self._generator.backend.compiled else MAX_GENERIC_WORK
        longest, _ = Integer(work // (QUADRATIC_COST if quadratic else q)).nth_root(3, truncate_mode=True)
        if q > MAX_ORDER or self._length > longest:
            limit = "q <= 2^16" if q > MAX_ORDER else f"length {longest} over GF({q})"
            raise ValueError(
                f"cone projection is limited to {limit}; "
                "the 'PlaneFit' and 'List' decoders give the same answers"
            )
        self._base, self._default_centers = self._geometry.base, centers is None
        self._centers = read_centers(self._base, centers, blocking=not quadratic)

    def _given_centers(self) -> Points | None:
        return None if self._default_centers else Points(self._centers, BASE)

    def _attempts(self, lifted: Points) -> Iterable[Attempt]:
        return attempts(lifted, self._centers, self._agreement)

    def explain(self, word: WordLike) -> Explanation:
        """
        Decode ``word`` and return the :class:`Explanation` of the run, whether or not it succeeds.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: record = HermitianMDSCode(5).decoder("ConeProjection").explain([1, 1, 4, 1, 1, 1])
            sage: record.plane, record.error_positions
            (z - t, [2])
        """
        symbols = self._read(word)
        lifted = lifted_over(self._base, symbols)
        tried = list(self._attempts(lifted))
        found = _ranked(symbols, tried)
        shown = found[0][0] if found else tried[0]
        if shown.factors is None:
            shown = full_attempt(lifted, shown.center, self._agreement)
        solutions = [solution for _, solution in found]
        return Explanation(self, symbols.vector(), lifted, tried, shown, solutions, self._quadratic)


def _ranked(word: FieldArray, tried: list[Attempt]) -> list[tuple[Attempt, Solution]]:
    """Return each codeword once, nearest first, with the attempt that first found it."""
    first: dict[Polynomial, tuple[Attempt, Solution]] = {}
    for attempt in tried:
        for solution in attempt.solutions:
            first.setdefault(solution.plane, (attempt, solution))
    found = list(first.values())
    codewords = FieldArray.of_columns(word.field, (solution.codeword for _, solution in found), len(word)).T
    return [found[i] for i in nearest_first(word, codewords)]
