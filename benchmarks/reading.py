"""Reading text takes linear time and memory: a million points against 100,000."""

from __future__ import annotations

from time import process_time

import numpy as np
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_hermcode import ProjectiveArc

from .measure import check, duration, isolated, report

PRIME, SIZES = 1_000_003, (10**5, 10**6)
FORMS = {"printed points": ("({} : {} : 1)", ", "), "rows of a CSV": ("{},{},1", "\n")}


def _read(count: int, form: str) -> float:
    """Read points of a parabola, and return the time."""
    point, separator = FORMS[form]
    x = np.random.default_rng(0).permutation(PRIME)[:count]
    text, field = separator.join(map(point.format, x.tolist(), (x * x % PRIME).tolist())), GF(PRIME)
    ProjectiveArc(field, "1 0 0, 0 1 0, 0 0 1")
    start = process_time()
    arc = ProjectiveArc(field, text)
    seconds = process_time() - start
    check(np.array_equal(arc.columns.labels[0], x), form)
    return seconds


def run() -> None:
    """The memory is what a process takes beyond that for three points."""
    for form in FORMS:
        _, base = isolated(_read, 3, form)
        (short, less), (long, more) = (isolated(_read, count, form) for count in SIZES)
        detail = f"{duration(short)}, {duration(long)}"
        report(f"Ten times the {form}, time", long / short, "x", detail, most=15)
        detail = f"{less - base:.0f} MB, {more - base:.0f} MB"
        report(f"Ten times the {form}, memory", (more - base) / (less - base), "x", detail, most=15)
