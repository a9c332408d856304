"""Codes that are not MDS: their weights and one word, against Sage's generic routines."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import log
from typing import Any

from sage.all import GF, EllipticCurve, LinearCode

from sage_hermcode import PlaneCode, arcs

from .measure import (
    check,
    compare,
    duration,
    fastest,
    in_turn,
    isolated,
    per_word,
    report,
    timed,
    transmissions,
)


def elliptic(q: int) -> Any:
    """Return the code of y² = x³ + x + 6."""
    return PlaneCode(arcs.on_curve(EllipticCurve(GF(q), [1, 6])))


def hermitian(q: int) -> Any:
    """Return the code of the Hermitian curve."""
    return PlaneCode(arcs.hermitian_curve(q))


def _weights(build: Callable[[int], Any], q: int) -> list[int]:
    return build(q).weight_distribution()


def _timed_weights(build: Callable[[int], Any], q: int) -> tuple[float, int]:
    seconds, weights = timed(partial(_weights, build, q))
    check(sum(weights) == q**3, "the number of words")
    return seconds, len(weights) - 1


def _against_sage() -> None:
    matrix = elliptic(251).generator_matrix()
    ours, theirs = in_turn(
        partial(_weights, elliptic, 251), lambda: LinearCode(matrix).weight_distribution(), turns=3
    )
    check(ours.result == theirs.result, "the weights")
    compare("Weights of an elliptic curve's code, q = 251", ours.seconds, theirs.seconds, "Sage", 500)


def _growth(name: str, build: Callable[[int], Any], small: int, large: int) -> None:
    (before, short), _ = isolated(_timed_weights, build, small)
    (seconds, length), memory = isolated(_timed_weights, build, large)
    report(
        f"Weights, {name}, q = {large}: memory", memory, "MB", f"{duration(seconds)}, N = {length}", most=1000
    )
    exponent = log(seconds / before) / log(length / short)
    report(f"Weights, {name}: time as a power of N", exponent, "", f"from q = {small}, N = {short}", most=2)


def _one_word(name: str, code: Any) -> None:
    radius, generic = code.decoder().decoding_radius(), LinearCode(code.generator_matrix())
    sent, words = transmissions(code, radius, 100)
    # Sage calibrates only if it gets no search size. With two or more it tries q² messages for each set.
    peers = {
        (errors, size): generic.decoder("InformationSet", errors, "Lee-Brickell", search_size=size)
        for errors in (radius, (radius, radius))
        for size in (0, 1)
    }
    best = fastest(
        {key: lambda d=peer: [d.decode_to_code(w) for w in words[:4]] for key, peer in peers.items()}
    )
    ours, theirs = per_word([code.decoder(), peers[best]], sent, words, turns=5)
    compare(f"One vector with {radius} errors, {name}", ours, theirs, f"information sets {best}", 50)
    far = [code.ambient_space().random_element().list() for _ in range(20)]
    seconds, result = timed(lambda: code.decode_array(far))
    check(result.failed.all(), "random words")
    report(f"Rejecting a random word, {name}", seconds / len(far) * 1e3, "ms")


def run() -> None:
    """The time for the weights includes finding the points and building the code."""
    _against_sage()
    _growth("elliptic curve", elliptic, 1009, 10007)
    _growth("Hermitian curve", hermitian, 256, 1024)
    _one_word("elliptic curve, q = 251", elliptic(251))
    _one_word("Hermitian curve, q = 64", hermitian(64))
