"""Warnings that point at the user's line."""

from __future__ import annotations

import warnings
from inspect import currentframe
from traceback import walk_stack

LIBRARIES = (__name__.partition(".")[0], "sage")


def warn_caller(message: str) -> None:
    """Warn from the first caller outside this package and Sage, however deep the call has gone."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(currentframe()))
    outside = (level for level, name in enumerate(modules, 1) if name.partition(".")[0] not in LIBRARIES)
    warnings.warn(message, stacklevel=next(outside, 2))
