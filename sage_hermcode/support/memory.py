"""Refuse work that is within its limit, but cannot fit in this machine."""

from __future__ import annotations

import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

#: Where Linux names the control groups of this process, and where it keeps their limits.
OWN_GROUPS, GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def _limit_files() -> Iterator[Path]:
    """Yield the files that may limit this process: those of its control groups, and of all above them."""
    try:
        lines = OWN_GROUPS.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, name = line.split(":", 2)
        group = PurePosixPath(name.lstrip("/"))
        # A container may see its own group as the root, under a name that only the host has.
        for folder in (group, *group.parents):
            if not controllers:
                yield GROUPS / folder / "memory.max"
            elif "memory" in controllers.split(","):
                yield GROUPS / "memory" / folder / "memory.limit_in_bytes"


def _container_limits() -> list[int]:
    limits = []
    for path in _limit_files():
        # Without a limit the file is missing, or says "max".
        with suppress(OSError, ValueError):
            limits.append(int(path.read_text()))
    return limits


def usable_memory() -> int:
    """Return the bytes of the machine's memory, or those that its container or the process may have."""
    physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    caps = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return min([physical, *_container_limits(), *(cap for cap in caps if cap != resource.RLIM_INFINITY)])


def check_memory(least_bytes: float, alternative: str) -> None:
    """Take a lower bound on the need, so that nothing is refused that could finish."""
    # Small work is common, and need not ask the system.
    if least_bytes > 2**28 and least_bytes > usable_memory():
        raise ValueError(
            f"this needs over {least_bytes / 2**30:.1f} GB, and memory is limited to "
            f"{usable_memory() / 2**30:.1f} GB here; {alternative}"
        )
