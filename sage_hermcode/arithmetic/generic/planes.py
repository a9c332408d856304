"""Unique decoding of an [N, 3] MDS code, by letting triples of positions vote for their planes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from ...support.protocols import Element
from ..interfaces import Alphabet, Errors, Flags, Labels, ToLabel, Word
from .code import Code
from .field import Triple


class Fit(NamedTuple):
    message: Triple
    codeword: list[Element]
    errors: int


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

    def decode(
        self, words: Labels, erased: Flags | None, messages: Labels, codewords: Labels, errors: Errors
    ) -> None:
        """Decode each row. A failure has -1 errors and rows of zeros."""
        for row, labels in enumerate(words):
            word = self.numbering.elements(labels.tolist())
            fit = self._fit(word, [i for i in range(len(word)) if erased is None or not erased[row, i]])
            if fit is None:
                messages[row], codewords[row], errors[row] = 0, 0, -1
            else:
                messages[row] = self.numbering.labels(fit.message)
                codewords[row] = self.numbering.labels(fit.codeword)
                errors[row] = fit.errors

    def decode_list(self, symbols: Word, to_label: ToLabel, alphabet: Alphabet | None) -> list[Any] | None:
        """Decode one word, to elements if there is an alphabet and to labels otherwise."""
        fit = self._fit(list(symbols), range(len(symbols)))
        if fit is None:
            return None
        return fit.codeword if alphabet else list(map(to_label, fit.codeword))

    def guesses(self, word: Word, to_label: ToLabel) -> Iterator[list[int]]:
        """Make no guess: reading the whole word is the smaller part of the work here."""
        return iter(())
