"""Unique decoding of an [N, 3] MDS code, by letting triples of positions vote for their planes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from ...support.protocols import Element
from .code import Code, Fit
from .field import Triple


class Planes(Code):
    """The code with the given 3 x N generator matrix."""

    def _candidates(self, word: list[Element], kept: Sequence[int]) -> Iterator[Triple]:
        """Let the triples in each block of five vote. The right plane gets over a twentieth of the votes."""
        votes: Counter[Triple] = Counter()
        early_tries = 4
        for start in range(0, len(kept), 5):
            for triple in combinations(kept[start : start + 5], 3):
                message = self.plane_through(word, triple)
                votes[message] += 1
                if votes[message] == 4 and early_tries:
                    early_tries -= 1
                    yield message
        total = sum(votes.values())
        yield from (message for message, count in votes.items() if 20 * count > total)

    def _fit(self, word: list[Element], kept: Sequence[int]) -> Fit | None:
        for message in self._candidates(word, kept):
            codeword = self.codeword(message)
            errors = sum(codeword[i] != word[i] for i in kept)
            if 2 * errors <= len(kept) - 3:
                return Fit(message, codeword, errors)
        return None
