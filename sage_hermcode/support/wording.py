"""Words for what the package prints."""

from __future__ import annotations


def counted(count: int, noun: str) -> str:
    """Return "1 point" or "2 points"."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"
