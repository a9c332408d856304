"""Stabilizers against Sage's automorphism groups."""

from __future__ import annotations

from sage.coding.linear_code import LinearCode

from sage_hermcode import HermitianMDSCode, arcs

from .measure import PATIENCE, check, compare, isolated, report, timed


def _generic_order(family: str) -> tuple[float, int]:
    code = LinearCode(HermitianMDSCode(16, arc=arcs.hyperoval(16, family)).generator_matrix())
    return timed(lambda: code.automorphism_group_gens()[1], 1)


def run() -> None:
    """Sage's search can ignore interrupts, so it runs in a process that is stopped."""
    for family in ("regular", "lunelli_sce"):
        ours, order = timed(arcs.hyperoval(16, family).stabilizer_order)
        answer, _ = isolated(_generic_order, family, limit=PATIENCE)
        if answer:
            check(answer[1] == 15 * order, f"the stabilizer of {family}")
        theirs, peer = (answer[0], "Sage") if answer else (PATIENCE, "Sage stopped after")
        compare(f"Stabilizer, q = 16, {family}", ours, theirs, peer, 50)
    for family, published in (("regular", 1572480), ("subiaco", 60), ("subiaco2", 15), ("adelaide", 12)):
        time, order = timed(arcs.hyperoval(64, family).stabilizer_order)
        check(order == published, f"the stabilizer of {family}")
        report(f"Stabilizer, q = 64, {family}", time, "s", most=3)
