"""One Sage vector at a time, against Sage's decoders."""

from __future__ import annotations

from typing import Any

from sage.coding.guruswami_sudan.gs_decoder import GRSGuruswamiSudanDecoder

from sage_hermcode import PlaneFitDecoder

from .measure import compare, duration, per_word, reed_solomon, transmissions


def peers(code: Any) -> dict[str, Any]:
    """Return Sage's unique decoders, the information-set one at each useful search size."""
    t = (code.length() - 3) // 2
    found = {name: code.decoder(name) for name in ("Gao", "KeyEquationSyndrome")}
    for size in (0, 1):
        found[f"InformationSet({size})"] = code.decoder("InformationSet", t, "Lee-Brickell", search_size=size)
    found["GuruswamiSudan"] = GRSGuruswamiSudanDecoder(code, tau=t)
    if code.length() <= 6:
        found["Syndrome"] = code.decoder("Syndrome")
    return found


def run() -> None:
    """Unique decoding at the full radius."""
    for q, target in ((7, 2), (16, 5), (256, 30), (257, 60)):
        code = reed_solomon(q)
        sent, words = transmissions(code, (q - 4) // 2, 200)
        decoders = peers(code)
        trials = dict(zip(decoders, per_word(list(decoders.values()), sent[:3], words[:3], 1)))
        print(
            f"  q = {q}, three words:", ", ".join(f"{name} {duration(time)}" for name, time in trials.items())
        )
        close = [name for name in trials if trials[name] < 8 * min(trials.values())]
        sides = [PlaneFitDecoder(code), *(decoders[name] for name in close)]
        ours, *theirs = per_word(sides, sent, words, 15 if q < 16 else 3)
        compare(f"PlaneFit, q = {q}", ours, *min(zip(theirs, close)), target)
