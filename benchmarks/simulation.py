"""Simulation of the [15, 3] code over GF(16), against a loop over Sage's channel and decoders."""

from __future__ import annotations

from functools import partial
from typing import Any

from sage.coding.channel import QarySymmetricChannel

from sage_hermcode import PlaneFitDecoder, simulate

from .measure import check, compare, duration, fastest, in_turn, isolated, process_pool, reed_solomon, report
from .words import peers

RATE = 0.3


def _loop(decoder: Any, words: int) -> None:
    code = decoder.code()
    channel = QarySymmetricChannel(code.ambient_space(), RATE)
    for _ in range(words):
        sent = code.random_element()
        word = channel(sent)
        # The peer is spared the words beyond the radius: the information-set decoder would never return.
        if (word - sent).hamming_weight() <= 6:
            found = decoder.decode_to_code(word)
            check(found in (sent, [sent]), str(decoder))


def _simulate(words: int, executor: Any = None) -> list[int]:
    code = reed_solomon(16)
    result = simulate(code, [RATE], decoder=PlaneFitDecoder(code), words=words, seed=0, executor=executor)
    check(abs(result.word_error_rates[0] - result.exact_rates()[0]) < 0.005, "the word error rate")
    return result.failures


def run() -> None:
    """The pools have started before they are timed."""
    loops = {name: partial(_loop, decoder, 200) for name, decoder in peers(reed_solomon(16)).items()}
    best = fastest(loops, 1)
    ours, theirs = in_turn(partial(_simulate, 10**6), loops[best], turns=3)
    compare("Simulation, q = 16", ours.seconds / 10**6, theirs.seconds / 200, best, 100)

    with process_pool(1) as single, process_pool(2) as double:
        for pool in (single, double):
            _simulate(10**6, pool)
        sides = (partial(_simulate, 4 * 10**6, pool) for pool in (single, double))
        (one, counts), (two, same_counts) = in_turn(*sides, turns=5, parallel=True)
    check(counts == same_counts, "the pools differ")
    report("Two workers against one", one / two, "x", f"{duration(one)}, {duration(two)}", least=1.6)

    few, many = (isolated(_simulate, words)[1] for words in (10**6, 10**7))
    report("Memory for ten times the words", many / few, "x", f"{few:.0f} MB, {many:.0f} MB", most=1.02)
