"""A matrix with three rows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ...support.protocols import Element
from ..interfaces import Labels
from .field import Field, Triple, dot, sides


class Code:
    """A 3 x N matrix of labels. Subclasses need any three of its columns to be independent."""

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
