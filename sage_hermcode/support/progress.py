"""Progress bars for long computations."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterable
from typing import TypeVar, overload

from tqdm import tqdm

Step = TypeVar("Step")

DELAY = 2.0  # seconds of work before a bar appears


class ProgressBar(tqdm):
    """A bar that starts no thread and takes no lock of multiprocessing."""

    # tqdm's monitor is a thread, which would make a later fork (a process pool, Sage's @parallel) unsafe.
    monitor_interval = 0


# tqdm's own lock comes from multiprocessing, and would fix the start method for the whole program.
ProgressBar.set_lock(threading.RLock())


def _is_watched() -> bool:
    try:
        return sys.stderr.isatty() or "ipykernel" in sys.modules
    except (AttributeError, OSError, ValueError):
        # Programs replace the stream by None or by a logger with only write(), or close it.
        return False


@overload
def progress(steps: Iterable[Step], description: str, total: int | None = None) -> Iterable[Step]: ...


@overload
def progress(steps: None, description: str, total: int | None = None) -> ProgressBar: ...


def progress(steps: Iterable[Step] | None, description: str, total: int | None = None) -> Iterable[Step]:
    """Wrap ``steps`` in a bar that shows if the work is slow and a terminal or notebook is watching."""
    watched = _is_watched()
    return ProgressBar(steps, desc=description, total=total, delay=DELAY, leave=False, disable=not watched)
