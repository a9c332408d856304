"""Equality, printing and saving, for encoders and decoders alike."""

from __future__ import annotations

from functools import cached_property
from inspect import getattr_static

from sage.misc.cachefunc import CachedMethod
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


def recipe_with_attributes(value: DefinedByCode) -> tuple[object, ...]:
    """Do as ``__reduce__``, but keep what a user has added: a subclass's settings, or a replaced method."""
    kind, names = type(value), vars(value)
    is_customized = not is_our_class(kind) or "decode_to_code" in names
    if not is_customized or kind.__reduce__ is not DefinedByCode.__reduce__:
        return value.__reduce__()
    if any("_arguments" in vars(base) for base in kind.__mro__ if not is_our_class(base)):
        return value.__reduce__()  # the subclass says how it is built
    _, arguments = value.__reduce__()
    ours = vars(_start_as_our_class(kind, arguments))  # type: ignore[arg-type]
    caches = cached_property, CachedMethod
    added = {
        name: attribute
        for name, attribute in names.items()
        if name not in ours and not isinstance(getattr_static(kind, name, None), caches)
    }
    return _start_as_our_class, (kind, arguments), added


def _start_as_our_class(kind: type, arguments: tuple[object, ...]) -> object:
    """Build an object without the constructor of its subclass, whose arguments are not known."""
    value = next(filter(is_our_class, kind.__mro__))(*arguments)
    value.__class__ = kind
    return value
