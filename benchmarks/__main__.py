"""Run the benchmarks: the groups that are named, or else all but the slow group "limits"."""

from __future__ import annotations

import argparse
import platform
import traceback
from importlib import import_module
from pathlib import Path
from time import perf_counter

from sage.misc.randstate import set_random_seed
from sage.version import version

from sage_hermcode.arithmetic.backend import INSTRUCTION_SETS

from .measure import MISSED, MISSING, SETTINGS

#: Every other file of this folder is a group, with a function ``run()``.
GROUPS = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py") if path.stem != "measure")

#: It has no targets, and takes longer than all the others.
ON_REQUEST = "limits"


def _read_command_line() -> list[str]:
    """Apply the options, and return the groups to run."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="group", help=", ".join(GROUPS))
    parser.add_argument("--skip", nargs="+", default=[], metavar="group", help="leave out these groups")
    parser.add_argument(
        "--instructions", choices=INSTRUCTION_SETS, help="the kernel's loops; by default the fastest"
    )
    parser.add_argument(
        "--cpu-time", action="store_true", help="count only this process's time, for a busy machine"
    )
    options = parser.parse_args()
    for unknown in {*options.groups, *options.skip} - set(GROUPS):
        parser.error(f"there is no group {unknown}; the groups are {', '.join(GROUPS)}")
    SETTINGS.apply(options.instructions, options.cpu_time)
    chosen = options.groups or [name for name in GROUPS if name != ON_REQUEST]
    return [name for name in chosen if name not in options.skip]


def main() -> int:
    """Run every chosen group, even if one breaks. Return 1 if one did, or if a target is missed."""
    chosen, broken, began = _read_command_line(), [], perf_counter()
    print(f"Sage {version}, Python {platform.python_version()}, {platform.machine()}, {SETTINGS}")
    for name in chosen:
        print(f"\n== {name}", flush=True)
        set_random_seed(0)
        start = perf_counter()
        try:
            import_module(f"{__package__}.{name}").run()
        except Exception:
            traceback.print_exc()
            broken.append(name)
        print(f"({perf_counter() - start:.0f} s)", flush=True)

    print(f"\nThe run took {(perf_counter() - began) / 60:.1f} minutes.")
    for title, names in (("Broken groups", broken), ("Missing peers", MISSING), ("Missed targets", MISSED)):
        if names:
            print(f"{title}: {'; '.join(dict.fromkeys(names))}")
    if not MISSED:
        print("Every target that was measured is met.")
    return int(bool(MISSED or broken))


if __name__ == "__main__":
    raise SystemExit(main())
