"""A matrix with three rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ...support.protocols import Element
from ..interfaces import Alphabet, Errors, Flags, Labels, ToLabel, Word
from .field import Field, Triple, dot, sides


class Fit(NamedTuple):
    message: Triple
    codeword: list[Element]
    errors: int


class Code:
    """A 3 x N matrix of labels."""

    def __init__(self, field: Field, entries: Labels) -> None:
        self.field, self.numbering, self.entries = field, field.numbering, entries

    @cached_property
    def columns(self) -> list[list[Element]]:
        return self.field.rows(self.entries.T)

    def plane_through(self, word: Sequence[Element], positions: Sequence[int]) -> Triple:
        """Return the message whose codeword agrees with the word at three positions, by Cramer's rule."""
        a, b, c = (self.columns[i] for i in positions)
        lines, symbols = sides(a, b, c), [word[i] for i in positions]
        determinant = dot(lines[0], a)
        return tuple(dot(cofactors, symbols) / determinant for cofactors in zip(*lines))

    def codeword(self, message: Triple) -> list[Element]:
        """Return the product of a message with the matrix."""
        return [dot(message, column) for column in self.columns]

    def encode(self, messages: Labels, codewords: Labels) -> None:
        """Write the product of each row with the matrix."""
        codewords[:] = self.field.matmul(messages, self.entries)

    def _fit(self, word: list[Element], kept: Sequence[int]) -> Fit | None:
        """Find the codeword within the radius. The methods below need a subclass that does."""
        raise NotImplementedError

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
