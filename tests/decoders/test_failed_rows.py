"""With ``keep_failed``, a row that fails delivers what was received."""

import numpy as np
import pytest
from sage.all import GF, codes, vector

from sage_hermcode import HermitianMDSCode, PlaneFitDecoder
from sage_hermcode.reading.batches import Batch

CODE = HermitianMDSCode(7)


@pytest.mark.parametrize("encoder", [None, "Systematic"])
@pytest.mark.parametrize(
    ("code", "decoder"), [(CODE, None), (CODE, "ConeProjection"), (CODE.dual_code(), None)]
)
def test_hard_decoders(code, decoder, encoder, either_path, monkeypatch):
    monkeypatch.setattr(Batch, "PIECE", 24)
    words = np.random.default_rng(1).integers(0, 7, (12, 8))
    words[::4] = 0
    plain = code.decode_array(words, decoder_name=decoder, encoder_name=encoder)
    kept = code.decode_array(words, decoder_name=decoder, encoder_name=encoder, keep_failed=True)
    failed, k = plain.failed, code.dimension()
    assert 0 < failed.sum() < 12 and (kept.errors == plain.errors).all()
    assert (kept.codewords == np.where(failed[:, None], words, plain.codewords)).all()
    assert (code.encode_array(kept.messages, encoder)[:, :k] == kept.codewords[:, :k]).all()


def test_erased_places_hold_zero():
    batch = CODE.decode_array([3, 4, 5, 6, 1, 2, 1, 2], [0] + [1] * 6 + [0], keep_failed=True)
    assert batch.failed and batch.codewords.tolist() == [3, 0, 0, 0, 0, 0, 0, 2]


def test_a_code_of_sage():
    code, word = codes.GeneralizedReedSolomonCode(GF(7).list(), 3), [0, 1, 1, 6, 1, 6, 6]
    batch = PlaneFitDecoder(code).decode_array(word, keep_failed=True)
    assert batch.failed and list(code.encode(vector(GF(7), batch.messages.tolist()))[:3]) == word[:3]


def test_a_table_delivers_its_likeliest_symbols():
    word = [3, 4, 5, 0, 0, 0, 0, 0]
    table = np.where(np.eye(7)[word], 0, -np.inf)
    batch = CODE.decode_array([table], decoder_name="Soft", encoder_name="Systematic", keep_failed=True)
    assert batch.failed[0] and batch.codewords.tolist() == [word] and batch.messages.tolist() == [word[:3]]
