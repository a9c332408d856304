"""Equality, printing and saving, for encoders and decoders alike."""

from __future__ import annotations

from sage.misc.latex import latex

from .protocols import Code


def is_our_class(kind: type) -> bool:
    """Tell a class of this package from a user's, and from Sage's."""
    return kind.__module__.partition(".")[0] == __name__.partition(".")[0]


class DefinedByCode:
    """An object that is defined by its class, its code, and what else its constructor takes."""

    _code: Code
    _title: str
    _kind: str

    def _arguments(self) -> tuple[object, ...]:
        """Return what the constructor takes after the code."""
        return ()

    def _identity(self) -> tuple[object, ...]:
        return type(self), self._arguments(), self._code

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DefinedByCode) and self._identity() == other._identity()

    def __hash__(self) -> int:
        # Not the code itself: Sage's equal codes can have different hashes.
        return hash((self._title, self._code.length()))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._code, *self._arguments())

    def _repr_(self) -> str:
        return f"{self._title} {self._kind} for {self._code}"

    def _latex_(self) -> str:
        return rf"\textnormal{{{self._title} {self._kind} for }}{latex(self._code)}"
