"""Growth with the length, the longest code, and the wait after Ctrl-C."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_hermcode import DecodingError, HermitianMDSCode
from sage_hermcode.arithmetic.backend import backend

from .measure import check, compare, duration, in_turn, isolated, report, timed, transmissions


def _build(q: int, length: int | None = None) -> Any:
    backend.cache_clear()  # the field's tables are part of the cost
    code = HermitianMDSCode(q, length)
    code.generator_matrix()
    return code


def rejects(decoder: Any, word: Any) -> bool:
    """Tell whether decoding fails."""
    try:
        decoder.decode_to_code(word)
    except DecodingError:
        return True
    return False


def _both_lengths() -> list[list[float]]:
    """Return the times of the short and the long code: for building, for success and for failure."""
    building = in_turn(partial(_build, 6553), partial(_build, 65537))
    successes, failures, answers = [], [], []
    for _, code in building:
        decoder = code.decoder()
        sent, words = transmissions(code, decoder.decoding_radius(), 3)
        beyond = transmissions(code, decoder.decoding_radius() + 1, 3)[1]
        successes.append(lambda decoder=decoder, words=words: list(map(decoder.decode_to_code, words)))
        failures.append(lambda decoder=decoder, beyond=beyond: all(rejects(decoder, w) for w in beyond))
        answers.append(sent)
    success, failure = in_turn(*successes), in_turn(*failures)
    check([found for _, found in success] == answers, "a word within the radius")
    check(all(refused for _, refused in failure), "a word beyond the radius was decoded")
    return [[a.seconds, b.seconds / 3, c.seconds / 3] for a, b, c in zip(building, success, failure)]


def _longest() -> tuple[float, float]:
    building, code = timed(lambda: HermitianMDSCode(2**20), 1)
    sent = code.random_element()
    t = int(code.decoder().decoding_radius())
    word = code.ambient_space()([x + sent[0] + sent[1] for x in sent[:t]] + list(sent[t:]))
    decoding, found = timed(lambda: code.decode_to_code(word), 1)
    check(found == sent, "the longest code")
    return building, decoding


def _wait_after_interrupt(work: Callable[[], Any]) -> float:
    sent_at = []

    def interrupt() -> None:
        sent_at.append(perf_counter())
        os.kill(os.getpid(), signal.SIGINT)

    timer = threading.Timer(1, interrupt)
    timer.start()
    try:
        work()
    except KeyboardInterrupt:
        return perf_counter() - sent_at[0]
    timer.cancel()
    raise RuntimeError("The work ended before it was interrupted.")


def run() -> None:
    """The memory is the peak of a whole process, Sage included."""
    (short, long), memory = isolated(_both_lengths)
    for name, a, b in zip(("building", "success", "failure"), short, long):
        report(f"q = 65537 over q = 6553, {name}", b / a, "x", f"{duration(a)}, {duration(b)}", most=15)
    report("q = 65537, memory", memory, "MB", most=1024)
    points = GF(65537).list()
    ours, theirs = in_turn(
        partial(_build, 65537, 65537),
        lambda: GeneralizedReedSolomonCode(points, 3).generator_matrix(),
        turns=3,
    )
    compare("Building the [65537, 3] code and its matrix", ours.seconds, theirs.seconds, "GRS", 1)
    (building, decoding), memory = isolated(_longest)
    report(
        "Length 2^20 + 2, memory",
        memory,
        "MB",
        f"building {duration(building)}, decoding {duration(decoding)}",
        most=4096,
    )

    signal.signal(signal.SIGINT, signal.default_int_handler)
    code, cone = HermitianMDSCode(4099), HermitianMDSCode(1021).decoder("ConeList")
    words = np.broadcast_to(np.random.default_rng(0).integers(0, 4099, 4100), (400_000, 4100))
    for name, work in (
        ("a batch", lambda: code.decode_array(words)),
        ("a list search", lambda: code.decode_to_code(words[0], "List", 4088)),
        ("a cone search", lambda: cone.decode_to_code(words[0, :1022])),
    ):
        report(f"Ctrl-C stops {name} after", _wait_after_interrupt(work), "s", most=1)
