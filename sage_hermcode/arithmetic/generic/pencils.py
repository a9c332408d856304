"""Find the planes that contain many lifted points. The kernel's twin explains the method."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...support.protocols import Element
from ..interfaces import Errors, Labels, Report
from .code import Code
from .field import cross, dot


def _rank(points: list[int]) -> tuple[int, list[int]]:
    """Order planes, given by the positions of their points, as a list does."""
    return -len(points), points


class Pencils(Code):
    """The code with the given 3 x N generator matrix."""

    def _pencil(self, word: list[Element], i: int, j: int) -> list[list[int]]:
        """Sort the other positions by the plane through the i-th and j-th lifted points that they pick."""
        others = [k for k in range(len(word)) if k not in (i, j)]
        base = self.plane_through(word, (i, j, others[0]))
        line = cross(self.columns[i], self.columns[j])
        members = defaultdict(list)
        for k in others:
            slope = (word[k] - dot(base, self.columns[k])) / dot(line, self.columns[k])
            members[slope].append(k)
        return list(members.values())

    def _planes(self, word: list[Element], agreement: int, report: Report) -> Iterator[list[int]]:
        """Yield the points of each plane with this agreement, once: at its first two that share a block."""
        length = len(word)
        block = (length + agreement - 2) // (agreement - 1)
        for i in range(length):
            report(i, length)
            for j in range(i + 1, min(length, (i // block + 1) * block)):
                for members in self._pencil(word, i, j):
                    if len(members) + 2 < agreement:
                        continue
                    points = sorted([i, j, *members])
                    pairs = ((a, b) for a, b in zip(points, points[1:]) if a // block == b // block)
                    if next(pairs) == (i, j):
                        yield points

    def _nearest(self, word: list[Element], report: Report) -> list[int]:
        """Halve the agreement that is asked for, from that of unique decoding, until a plane has it."""
        agreement = (len(word) + 4) // 2
        while True:
            agreement = max(4, agreement // 2)
            best = min(self._planes(word, agreement, report), key=_rank, default=None)
            if best is not None:
                return best
            if agreement == 4:
                # No four points are coplanar, so all triples tie and the first three positions win.
                return [0, 1, 2]

    def decode_failures(
        self, words: Labels, messages: Labels, codewords: Labels, errors: Errors, report: Report
    ) -> None:
        """In each row with -1 errors, write the nearest codeword that comes first in a list."""
        for row in np.flatnonzero(errors < 0):
            word = self.numbering.elements(words[row].tolist())
            points = self._nearest(word, report)
            message = self.plane_through(word, points[:3])
            messages[row] = self.numbering.labels(message)
            codewords[row] = self.numbering.labels(self.codeword(message))
            errors[row] = len(word) - len(points)

    def messages(self, word: Labels, agreement: int, limit: int, report: Report) -> Labels | None:
        """Return the messages with this agreement, in the order of a list; or None beyond the limit."""
        symbols = self.numbering.elements(word.tolist())
        planes = sorted(islice(self._planes(symbols, agreement, report), limit + 1), key=_rank)
        if len(planes) > limit:
            return None
        return self.field.array(
            (x for points in planes for x in self.plane_through(symbols, points[:3])), -1, 3
        )
