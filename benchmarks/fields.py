"""Batches of the longest code over each kind of field, against a plain copy of the same array."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sage_hermcode import HermitianMDSCode

from .measure import MISSED, check, duration, in_turn

BATCH_BYTES = 32 * 10**6
#: The batch repeats this many bytes of different words: far more than a branch predictor can learn.
DISTINCT_BYTES = 2 * 10**6
#: For each order, the most copies that a batch may take: t errors, failure, erasures, the dual.
TARGETS = {
    16: (40, 150, 80, 80),
    31: (60, 250, 120, 120),
    243: (50, 500, 100, 100),
    251: (20, 200, 40, 40),
    256: (5, 100, 10, 10),
    4096: (12, 130, 24, 24),
    65521: (15, 130, 30, 30),
}


class Workload:
    """Codewords, with a random order of the positions of each, in which they are damaged."""

    def __init__(self, code: Any) -> None:
        self.code, self.random = code, np.random.default_rng(0)
        self.order, self.length = int(code.base_field().order()), int(code.length())
        self.dtype = np.min_scalar_type(self.order - 1)
        self.rows = BATCH_BYTES // (self.length * self.dtype.itemsize)
        distinct = self.rows * DISTINCT_BYTES // BATCH_BYTES
        self._messages = self.random.integers(0, self.order, (distinct, int(code.dimension())), self.dtype)
        self._sent = code.encode_array(self._messages)
        self._turns = self.random.permuted(np.tile(np.arange(self.length), (distinct, 1)), axis=1)
        self.messages, self.sent = self._repeated(self._messages), self._repeated(self._sent)

    def _repeated(self, rows: NDArray) -> NDArray:
        return np.resize(rows, (self.rows, rows.shape[1]))

    def damaged(self, errors: int) -> NDArray:
        """Return the words with exactly so many errors."""
        changed = (self._sent + self.random.integers(1, self.order, self._sent.shape)) % self.order
        return self._repeated(np.where(self._turns < errors, changed, self._sent).astype(self.dtype))

    def erased(self, count: int) -> NDArray:
        """Return a mask that differs from word to word, and avoids the errors."""
        return self._repeated(self._turns >= self.length - count)

    def copies(self, work: Callable[[], Any], repeats: int = 7) -> tuple[float, Any]:
        """Return the time of the work over that of a copy, timed in turn, and its result."""
        copy, ours = in_turn(self.sent.copy, work, turns=repeats)
        self.copy_time = copy.seconds
        return ours.seconds / copy.seconds, ours.result

    def success(self, errors: int, erasures: int = 0) -> float:
        """Time the decoding of words within the radius."""
        words, mask = self.damaged(errors), self.erased(erasures) if erasures else None
        ratio, result = self.copies(lambda: self.code.decode_array(words, mask))
        right = (result.messages == self.messages).all() and (result.codewords == self.sent).all()
        check(right and (result.errors == errors).all(), f"{errors} errors in the {self.code}")
        return ratio

    def failure(self, errors: int, erasures: int = 0, repeats: int = 3) -> float:
        """Time words beyond the radius. The few that decode must be close to their answers."""
        words, mask = self.damaged(errors), self.erased(erasures) if erasures else None
        ratio, result = self.copies(lambda: self.code.decode_array(words, mask), repeats)
        decoded = ~result.failed
        differs = result.codewords[decoded] != words[decoded]
        if mask is not None:
            differs &= ~mask[decoded]
        close = (2 * differs.sum(axis=1) + erasures <= self.length - 3).all()
        encoded = (self.code.encode_array(result.messages[decoded]) == result.codewords[decoded]).all()
        check(close and encoded and decoded.mean() < 0.01, f"{errors} errors in the {self.code}")
        return ratio

    def encoding(self) -> float:
        """Time the encoding."""
        ratio, result = self.copies(lambda: self.code.encode_array(self.messages))
        check(not self.code.decode_array(result[-100:]).errors.any(), f"encoding in the {self.code}")
        return ratio


def _cell(order: int, name: str, ratio: float, target: float | None) -> str:
    text = f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.1f}"
    if target is None:
        return text
    if ratio > target:
        MISSED.append(f"q = {order}, {name}")
        return f"{text} > {target:.3g}!"
    return f"{text} ({target:.3g})"


def _row(order: int) -> dict[str, str]:
    code = HermitianMDSCode(order)
    length, work = int(code.length()), Workload(code)
    t, fifth = (length - 3) // 2, round(length / 5)
    success, failure, erasures, dual = TARGETS[order]
    decoding = work.success(t)
    cells = {
        "t errors": (decoding, success),
        "t + 1": (work.failure(t + 1), failure),
        "N errors": (work.failure(length), failure),
        "erased": (work.success((length - fifth - 3) // 2, fifth), erasures),
        "erased, N": (work.failure(length, fifth, repeats=1), None),
        "encode": (work.encoding(), decoding),
    }
    work = Workload(code.dual_code())
    decoding = work.success(1)
    cells.update({"dual": (decoding, dual), "dual encode": (work.encoding(), decoding)})
    row = {name: _cell(order, name, *cell) for name, cell in cells.items()}
    return {"q": str(order), **row, "copy": duration(work.copy_time)}


def run() -> None:
    """Print a table with a row for each field."""
    print("Time over that of a copy, and (target)")
    for index, order in enumerate(TARGETS):
        row = _row(order)
        if index == 0:
            print("".join(f"{name:>13}" for name in row))
        print("".join(f"{cell:>13}" for cell in row.values()), flush=True)
