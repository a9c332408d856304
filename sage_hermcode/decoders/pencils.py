"""What the searches through pencils of planes need: their limit, their layout and their progress bar."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ..arithmetic.arrays import FieldArray
from ..arithmetic.interfaces import Layout, Report
from ..geometry.code_geometry import CodeGeometry
from ..support.progress import progress

#: The limit on N³/a, with the kernel and without.
MAX_WORK, MAX_GENERIC_WORK = 2**36, 2**24


def least_feasible_agreement(generator: FieldArray) -> int:
    """Return the least agreement for which the search is within the limit."""
    limit = MAX_WORK if generator.backend.compiled else MAX_GENERIC_WORK
    return max(3, (generator.shape[1] ** 3 + limit - 1) // limit)


def layout_of(geometry: CodeGeometry) -> Layout:
    """Describe the columns of a code to the search by pairs."""
    multiset = geometry.multiset
    order = multiset.positions[np.argsort(multiset.index, kind="stable")]
    repetition = int(multiset.multiplicities.max())
    return Layout(order.tolist(), repetition, geometry.minimum_distance, geometry.information_set)


@contextmanager
def search_progress() -> Iterator[Report]:
    """Yield the function that a search reports to. Most searches are too short to call it."""
    bar = None

    def report(done: int, total: int) -> None:
        nonlocal bar
        if bar is None:
            bar = progress(None, "Searching the pencils", total)
        bar.update(done - bar.n)

    try:
        yield report
    finally:
        if bar is not None:
            bar.close()
