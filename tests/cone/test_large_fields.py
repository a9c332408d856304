"""Cone projection over large fields tries few centers, and loses no codeword by it."""

import pytest
from oracles import BruteForce, answer, noisy, spliced
from sage.all import GF, vector

from sage_hermcode import (
    ArcCode,
    HermitianMDSCode,
    arcs,
    baer_subplane,
)
from sage_hermcode.cone import shortcuts

H = HermitianMDSCode


def test_few_centers_are_tried_in_a_large_field():
    code = H(65521, 10)
    decoder, sent = code.decoder("ConeProjection"), code.random_element()
    record = decoder.explain(code.ambient_space().random_element())
    assert record.codeword is None
    assert len(record.centers) <= 7
    for codeword in (sent, code.zero(), vector(GF(65521), [1] * 10)):
        assert decoder.decode_to_code(noisy(codeword, 3)) == codeword


@pytest.mark.parametrize("baer", [False, True])
@pytest.mark.parametrize("length", [3, 4, 7, 8])
def test_skipped_centers_lose_no_codeword(length, baer, monkeypatch):
    monkeypatch.setattr(shortcuts, "SMALL_ORDER", 1)
    code = ArcCode(arcs.hyperoval(16, projective=True).matrix()[:, -length:])
    oracle, centers = BruteForce(code), baer_subplane(code) if baer else None
    unique, several = code.decoder("ConeProjection", centers), code.decoder("ConeList", centers=centers)
    for errors in list(range(4)) * 3:
        for word in (noisy(code.random_element(), errors), noisy(code.zero(), errors), spliced(code, 2)):
            assert answer(unique, word) == oracle.unique(word)
            assert several.decode_to_code(word) == oracle.within(word, several.decoding_radius())


def test_cone_of_a_large_field_is_few_objects():
    code = H(128)
    picture = code.decoder("ConeProjection").explain(noisy(code.random_element(), 63)).plot3d()
    assert len(picture.all) < 3 * 130
    scene = picture.threejs_repr(picture.default_render_params())
    texts = {data["text"]: data for kind, data in scene if kind == "text"}
    assert {"x", "y", "z", "0", "112", "diamond: center, at infinity"} <= set(texts)
    assert all(data["z"] > 1.3 * 128 for text, data in texts.items() if "cone" in text or "center" in text)
    assert max(len(data["faces"]) for kind, data in scene if kind == "surface") == 128**2
