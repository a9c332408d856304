"""Clocks, test words and the report."""

from __future__ import annotations

import ctypes
import multiprocessing
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from ctypes.util import find_library
from dataclasses import dataclass
from statistics import median
from time import perf_counter, process_time
from typing import Any, NamedTuple

from sage.coding.channel import StaticErrorRateChannel
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_hermcode.arithmetic.backend import INSTRUCTION_SETS, backend

Work = Callable[[], Any]

#: The targets that were missed, and the peers that could not run.
MISSED: list[str] = []
MISSING: list[str] = []

#: Seconds to wait for a peer that may never finish. Its time is then a lower bound.
PATIENCE = 15


@dataclass
class Settings:
    """What the command line chose. A new process must apply it again."""

    instructions: str | None = None
    cpu_time: bool = False

    def apply(self, instructions: str | None, cpu_time: bool) -> None:
        """Hide the faster instruction sets from the package, and choose the clock."""
        self.instructions, self.cpu_time = instructions, cpu_time
        if instructions:
            del INSTRUCTION_SETS[INSTRUCTION_SETS.index(instructions) + 1 :]
            backend.cache_clear()

    def __str__(self) -> str:
        loops = f"{INSTRUCTION_SETS[-1]} loops" if INSTRUCTION_SETS else "no kernel"
        return f"{loops}, {'CPU' if self.cpu_time else 'elapsed'} time"


SETTINGS = Settings()


class Timing(NamedTuple):
    """The median time of some work, and its last result."""

    seconds: float
    result: Any


def in_turn(*works: Work, turns: int = 7, parallel: bool = False) -> list[Timing]:
    """
    Time the works one after another, again and again, so that a slow spell of the machine meets all.

    Work that is ``parallel``, on threads or in other processes, always gets the elapsed time.
    """
    clock = process_time if SETTINGS.cpu_time and not parallel else perf_counter
    times: list[list[float]] = [[] for _ in works]
    results: list[Any] = [None] * len(works)
    for _ in range(turns):
        for index, work in enumerate(works):
            results[index] = None  # the old result is freed before the clock starts
            start = clock()
            results[index] = work()
            times[index].append(clock() - start)
    return [Timing(median(seconds), result) for seconds, result in zip(times, results)]


def timed(work: Work, repeats: int = 3, parallel: bool = False) -> Timing:
    """Time work that has no other side."""
    return in_turn(work, turns=repeats, parallel=parallel)[0]


def fastest(settings: Mapping[Any, Work], turns: int = 3) -> Any:
    """Try the settings of a peer, and return the key of its best."""
    timings = dict(zip(settings, in_turn(*settings.values(), turns=turns)))
    return min(timings, key=lambda key: timings[key].seconds)


class WrongAnswer(Exception):
    """An answer is wrong, so its time would mean nothing."""


def check(condition: Any, what: str) -> None:
    """End the group if an answer is wrong."""
    if not condition:
        raise WrongAnswer(what)


def missing(name: str, reason: str) -> None:
    """Report a peer that cannot run. Its targets are neither met nor missed."""
    MISSING.append(name)
    print(f"The peer {name} is missing: {reason}", flush=True)


class MissingPeer(Exception):
    """A peer cannot run."""


@contextmanager
def needs(name: str, remedy: str) -> Iterator[None]:
    """Leave the block and report the peer as missing, if an import fails or on ``MissingPeer``."""
    try:
        yield
    except (MissingPeer, ImportError) as error:
        missing(name, f"{error}. To get it: {remedy}")


def library(name: str, *functions: str) -> ctypes.CDLL:
    """Load a peer's C library, which must have these functions."""
    try:
        loaded = ctypes.CDLL(find_library(name) or f"lib{name}.so")
        for function in functions:
            getattr(loaded, function)
    except (OSError, AttributeError) as error:
        raise MissingPeer(error) from None
    return loaded


def reed_solomon(q: int) -> Any:
    """Return Sage's [q - 1, 3] code."""
    return GeneralizedReedSolomonCode([x for x in GF(q) if x], 3)


def transmissions(code: Any, errors: int, count: int) -> tuple[list[Any], list[Any]]:
    """Return random codewords, and the same with exactly so many errors."""
    channel = StaticErrorRateChannel(code.ambient_space(), errors)
    sent = [code.random_element() for _ in range(count)]
    return sent, list(map(channel, sent))


def per_word(decoders: list[Any], sent: list[Any], words: list[Any], turns: int = 3) -> list[float]:
    """Return the time for a word of each unique or list decoder, in turn. Set-up is not counted."""
    for decoder in decoders:
        decoder.decode_to_code(words[0])
    timings = in_turn(*(lambda d=d: list(map(d.decode_to_code, words)) for d in decoders), turns=turns)
    for decoder, (_, found) in zip(decoders, timings):
        check(all(c in f if isinstance(f, list) else c == f for c, f in zip(sent, found)), str(decoder))
    return [seconds / len(words) for seconds, _ in timings]


def _child(pipe: Any, settings: Settings, function: Callable[..., Any], args: tuple[Any, ...]) -> None:
    SETTINGS.apply(settings.instructions, settings.cpu_time)
    pipe.send("started")
    result = function(*args)
    # ru_maxrss would include the parent's peak from before the exec.
    with open("/proc/self/status") as status:
        pipe.send((result, next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024))


def isolated(function: Callable[..., Any], *args: Any, limit: float | None = None) -> tuple[Any, float]:
    """Run in a new process. Return the result, or None after ``limit`` seconds, and the peak memory in MB."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_child, args=(theirs, SETTINGS, function, args))
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(limit) else (None, 0)
    finally:
        process.kill()
        process.join()


def process_pool(workers: int) -> ProcessPoolExecutor:
    """Return a pool of new processes that have the settings of this one."""
    settings = SETTINGS.instructions, SETTINGS.cpu_time
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), SETTINGS.apply, settings)


def duration(seconds: float) -> str:
    """Write a time with a fitting unit."""
    scale, unit = next(
        pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "ns")) if seconds >= pair[0]
    )
    return f"{seconds / (scale or 1e-9):.3g} {unit}"


def report(work: str, value: float, unit: str, detail: str = "", least: float = 0, most: float = 0) -> None:
    """Print one figure, with its target if it has one."""
    met = value >= least and (not most or value <= most)
    target = (
        f"target {'>=' if least else '<='} {least or most:g}: {'met' if met else 'MISSED'}"
        if least or most
        else ""
    )
    if not met:
        MISSED.append(work)
    figure = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    print(f"{work:<58}{figure:>10} {unit:<3} {target:<24}{detail}", flush=True)


def compare(work: str, ours: float, theirs: float, peer: str, least: float = 0) -> None:
    """Report how many times as fast we are."""
    report(work, theirs / ours, "x", f"{duration(ours)}; {peer} {duration(theirs)}", least=least)
