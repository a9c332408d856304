"""
Cut a text into entries and rows.

If several pairs of brackets hold entries, each pair is a row. Otherwise the weakest separator in
the text parts the entries, and every stronger one ends a row, as does the end of a line. From
the weakest, they are the colon, the space, the comma or ``&``, and the semicolon.

EXAMPLES::

    sage: from sage_hermcode.reading.text.layout import Layout
    sage: layout = Layout("[1 w + 1 -1; 0 1 w^2]")
    sage: layout.entries, layout.row_starts
    (['1', 'w + 1', '-1', '0', '1', 'w^2'], [0, 3])
"""

from __future__ import annotations

import re
from bisect import bisect_right
from itertools import islice
from typing import NamedTuple

import numpy as np

from .markup import ROW_END, unwrap

CLOSING = {"(": ")", "[": "]", "{": "}", "<": ">"}
MAX_DEPTH = 8
#: The strengths of the separators. A bar, as in [I | A], has none: it goes with any other.
NONE, COLON, SPACE, COMMA, SEMICOLON, LINE = range(6)
STRENGTHS = {":": COLON, ",": COMMA, "&": COMMA, ";": SEMICOLON, ROW_END: LINE}

# An entry is anything up to a separator, so that a stray character is reported with its entry.
_PIECE = rf"[Zz]\([0-9^, ]+\)|ZmodpZObj\([0-9,\s]+\)|[^\s,;:&|{ROW_END}()\[\]{{}}<>]"
# "a - 1" and "a-1" are one entry, and "a -1" is two.
_SPACE_AT_AN_OPERATOR = r" +(?=[*^]|[-+]\s)|(?<=[-+*^])\s+"
ENTRY = re.compile(rf"((?:{_PIECE})(?:{_PIECE}|{_SPACE_AT_AN_OPERATOR})*)")


class Gap(NamedTuple):
    """What stands between two entries."""

    brackets: str
    strength: int
    has_line_end: bool
    #: Whether two separators have no entry between them.
    has_hole: bool

    @classmethod
    def of(cls, text: str) -> Gap:
        strengths = [STRENGTHS[c] for c in text if c in STRENGTHS]
        unmarked = NONE if "|" in text or "\n" in text else SPACE
        brackets = re.sub(r"[^()\[\]{}<>]", "", text)
        return cls(brackets, max(strengths, default=unmarked), "\n" in text, len(strengths) > 1)


class Layout:
    """The entries of a text, and where its rows and its tables start."""

    def __init__(self, text: str, one_row: bool = False) -> None:
        self.markup = unwrap(text)
        #: Gaps and entries in turn, with a gap at each end.
        self._parts = ENTRY.split(self.markup.text)
        self.entries: list[str] = self._parts[1::2]
        #: The index of the first entry of each row.
        self.row_starts = [0]
        #: The index of the first entry of each table. A list of lists of rows has several.
        self.table_starts = [0]
        kinds = {gap: Gap.of(gap) for gap in set(self._parts[::2])}
        gaps = [kinds[gap] for gap in self._parts[::2]]
        closed = self._match_brackets(gaps)
        if not self.entries:
            raise ValueError("the text has no entries")
        if closed:
            self._split_at_brackets(gaps, closed)
        else:
            lines_wrap = ROW_END in self.markup.text or (one_row and bool(gaps[0].brackets))
            self._split_at_separators(gaps, lines_wrap)
        if self.markup.shape is not None:
            self._split_as_called(*self.markup.shape)

    def line(self, index: int) -> int:
        """Return the line of an entry."""
        return self._line_at(sum(map(len, islice(self._parts, 2 * index + 1))))

    def lines_of_rows(self) -> list[int]:
        """Return the line on which each row starts."""
        offsets = np.cumsum(list(map(len, self._parts)))[2 * np.array(self.row_starts)]
        ends = sorted([end.end() for end in re.finditer("\n", self.markup.text)] + self.markup.joints)
        return (np.searchsorted(ends, offsets, "right") + 1).tolist()

    def error(self, index: int, cause: object) -> ValueError:
        """Return an error that says where an entry stands."""
        start = self.row_starts[bisect_right(self.row_starts, index) - 1]
        return ValueError(f"line {self.line(index)}, entry {index - start + 1}: {cause}")

    def _line_at(self, offset: int) -> int:
        return self.markup.text.count("\n", 0, offset) + bisect_right(self.markup.joints, offset) + 1

    def _bracket_error(self, index: int, number: int, cause: str) -> ValueError:
        """Return an error about one of the brackets in the gap before an entry."""
        brackets = re.finditer(r"[()\[\]{}<>]", self._parts[2 * index])
        offset = sum(map(len, islice(self._parts, 2 * index))) + next(islice(brackets, number, None)).start()
        return ValueError(f"line {self._line_at(offset)}: {cause}")

    def _match_brackets(self, gaps: list[Gap]) -> dict[int, int]:
        """Return how many brackets close before an entry, for the entries where some do."""
        opened: list[tuple[str, int, int]] = []
        closed, depth_of_entries = {}, 0
        for index, gap in enumerate(gaps):
            if not gap.brackets:
                continue
            least = len(opened)
            for number, bracket in enumerate(gap.brackets):
                if bracket in CLOSING:
                    opened.append((bracket, index, number))
                    if len(opened) > MAX_DEPTH:
                        raise self._bracket_error(index, number, f"brackets nest more than {MAX_DEPTH} deep")
                elif not opened or CLOSING[opened[-1][0]] != bracket:
                    raise self._bracket_error(index, number, f"the bracket {bracket!r} has no partner")
                elif opened.pop()[1] == index:
                    raise self._bracket_error(index, number, "a pair of brackets is empty")
                least = min(least, len(opened))
            if index == 0:
                depth_of_entries = len(opened)
            elif index < len(self.entries):
                if len(opened) != depth_of_entries:
                    outer = index if len(opened) < depth_of_entries else index - 1
                    entry = shown(self.entries[outer])
                    raise ValueError(f"line {self.line(outer)}: {entry} stands outside the brackets of a row")
                closed[index] = depth_of_entries - least
        if opened:
            bracket, index, number = opened[-1]
            raise self._bracket_error(index, number, f"the bracket {bracket!r} is never closed")
        return closed

    def _split_at_brackets(self, gaps: list[Gap], closed: dict[int, int]) -> None:
        between_rows, strength = min(closed.values()), NONE
        for index in range(1, len(self.entries)):
            gap = gaps[index]
            if index in closed:
                self.row_starts.append(index)
                strength = NONE
                if closed[index] > between_rows:
                    self.table_starts.append(index)
            elif gap.has_hole:
                raise self.error(index, "the entry is missing")
            elif gap.strength not in (NONE, strength):
                if strength != NONE:
                    raise self.error(index, "the row changes its separator; is one missing, or a *?")
                strength = gap.strength

    def _split_at_separators(self, gaps: list[Gap], lines_wrap: bool) -> None:
        def strength(gap: Gap) -> int:
            return LINE if gap.has_line_end and not lines_wrap else gap.strength

        strengths = {gap: strength(gap) for gap in set(gaps[1:-1])}
        weakest = min({SEMICOLON, *strengths.values()} - {NONE})
        for index in range(1, len(self.entries)):
            if strengths[gaps[index]] > weakest:
                self.row_starts.append(index)
            elif gaps[index].has_hole:
                raise self.error(index, "the entry is missing")

    def _split_as_called(self, rows: int, columns: int) -> None:
        if rows * columns != len(self.entries):
            raise ValueError(
                f"line {self.line(0)}: a {rows} x {columns} matrix cannot have {len(self.entries)} entries"
            )
        self.row_starts = list(range(0, len(self.entries), columns))

    def split_digits(self, one_row: bool) -> None:
        """If all entries are digits run together, as they may be for q <= 10, make each digit an entry."""
        words = self.entries
        if not all(len(word) > 1 and word.isascii() and word.isdigit() for word in words):
            return
        is_grouped = len(words) > len(self.row_starts)
        if is_grouped and not any(word[0] == "0" for word in words) and min(map(len, words)) < 3:
            return  # "10 11 12" is more likely three numbers that are too large.
        if len(self.row_starts) == 1 and not one_row:
            self.row_starts = list(range(len(words)))
        parts, firsts = [self._parts[0]], []
        for index, word in enumerate(words):
            firsts.append(len(parts) // 2)
            for digit in word:
                parts += digit, ""
            parts[-1] = self._parts[2 * index + 2]
        self._parts, self.entries = parts, parts[1::2]
        self.row_starts = [firsts[start] for start in self.row_starts]
        self.table_starts = [firsts[start] for start in self.table_starts]

    def width(self) -> int:
        """Return the length that all rows have."""
        ends = [*self.row_starts[1:], len(self.entries)]
        for start, end in zip(self.row_starts, ends):
            if end - start != ends[0]:
                raise ValueError(
                    f"line {self.line(start)}: the row that starts with {shown(self.entries[start])} has "
                    f"{end - start} entries, but the first row has {ends[0]}"
                )
        return ends[0]


def shown(entry: str) -> str:
    """Quote an entry for a message."""
    return repr(entry if len(entry) <= 40 else entry[:37] + "...")
