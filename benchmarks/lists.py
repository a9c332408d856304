"""List decoding, against Sage's Guruswami-Sudan decoder."""

from __future__ import annotations

from typing import Any

from sage.coding.guruswami_sudan.gs_decoder import GRSGuruswamiSudanDecoder

from sage_hermcode import ListDecoder

from .measure import PATIENCE, check, compare, isolated, per_word, reed_solomon, timed, transmissions


def _guruswami_sudan(code: Any, radius: int, word: Any) -> tuple[float, list[Any]]:
    decoder = GRSGuruswamiSudanDecoder(code, tau=radius)
    return timed(lambda: decoder.decode_to_code(word), 1)


def run() -> None:
    """List decoding at the radius of Guruswami-Sudan, and at the smaller one of its cheapest setting."""
    for q in (64, 257):
        code = reed_solomon(q)
        for multiplicity, target in ((None, 100), (1, 0)):
            radius, _ = GRSGuruswamiSudanDecoder.guruswami_sudan_decoding_radius(code, s=multiplicity)
            sent, words = transmissions(code, radius, 5)
            decoder = ListDecoder(code, radius)
            (ours,) = per_word([decoder], sent, words)
            answer, _ = isolated(_guruswami_sudan, code, radius, words[0], limit=PATIENCE)
            if answer:
                check(sorted(answer[1]) == sorted(decoder.decode_to_code(words[0])), "the two lists differ")
            theirs, peer = (
                (answer[0], "GuruswamiSudan") if answer else (PATIENCE, "GuruswamiSudan stopped after")
            )
            compare(f"List, q = {q}, radius {radius}", ours, theirs, peer, target)
