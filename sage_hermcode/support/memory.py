"""Refuse work that is within its limit, but cannot fit in this machine."""

from __future__ import annotations

import os
import resource


def usable_memory() -> int:
    """Return the bytes of the machine's memory, or those that the process may have if that is less."""
    physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    caps = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return min([physical, *(cap for cap in caps if cap != resource.RLIM_INFINITY)])


def check_memory(least_bytes: float, alternative: str) -> None:
    """Take a lower bound on the need, so that nothing is refused that could finish."""
    # Small work is common, and need not ask the system.
    if least_bytes > 2**28 and least_bytes > usable_memory():
        raise ValueError(
            f"this needs over {least_bytes / 2**30:.1f} GB, and memory is limited to "
            f"{usable_memory() / 2**30:.1f} GB here; {alternative}"
        )
