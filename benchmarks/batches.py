"""Batches against libfec, galois and NumPy, and on two threads."""

from __future__ import annotations

import ctypes
from functools import partial
from typing import Any

import numpy as np
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_hermcode import HermitianMDSCode, PlaneFitDecoder

from .measure import Work, check, compare, duration, fastest, in_turn, library, needs, report

WORDS, PEER_WORDS = 200_000, 100


def against_libfec(ours: Work, checks: int, sent: np.ndarray, words: np.ndarray) -> tuple[float, float]:
    """Return the time of our work, and libfec's for a word of length 255 less the cost of calling it."""
    fec = library("fec", "init_rs_char", "decode_rs_char")
    fec.init_rs_char.restype = ctypes.c_void_p
    codec = ctypes.c_void_p(fec.init_rs_char(8, 0x11D, 1, 1, checks, 0))
    found = words.copy()
    rows = [ctypes.c_void_p(row.ctypes.data) for row in found]

    def call(function: Any) -> None:
        found[:] = words
        for row in rows:
            function(codec, row, None, 0)

    idle = ctypes.CDLL(None).labs
    batch, overhead, theirs = in_turn(ours, partial(call, idle), partial(call, fec.decode_rs_char), turns=15)
    check((found == sent).all(), "libfec")
    return batch.seconds, (theirs.seconds - overhead.seconds) / len(words)


def _against_galois(ours: Work, sent: np.ndarray, words: np.ndarray) -> tuple[float, float]:
    import galois

    code = galois.ReedSolomon(255, 3)
    given = code.field(words)
    code.decode(given[:2], output="codeword")  # the first run compiles
    batch, theirs = in_turn(ours, lambda: code.decode(given, output="codeword"), turns=5)
    check((np.asarray(theirs.result) == sent).all(), "galois")
    return batch.seconds, theirs.seconds / len(words)


def _reed_solomon() -> None:
    """All three decode the very same words, of the [255, 3] code with 126 errors."""
    field, random = GF(256), np.random.default_rng(0)
    # The peers write the cyclic code with the highest power first.
    decoder = PlaneFitDecoder(GeneralizedReedSolomonCode([field.gen() ** (254 - i) for i in range(255)], 3))
    sent = decoder.encode_array(random.integers(0, 256, (WORDS, 3), np.uint8))
    errors = random.integers(1, 256, sent.shape, np.uint8) * (np.arange(255) < 126)
    words = sent ^ random.permuted(errors, axis=1)
    work = partial(decoder.decode_array, words)
    ours, copy = in_turn(work, words.copy, turns=15)
    check((ours.result.codewords == sent).all(), "decode_array")
    detail = f"{duration(ours.seconds / WORDS)}; copy {duration(copy.seconds / WORDS)}"
    report("Batch, time over that of copying the array", ours.seconds / copy.seconds, "x", detail, most=5)
    with needs("libfec", "apt-get install libfec-dev"):
        batch, theirs = against_libfec(work, 252, sent[:PEER_WORDS], words[:PEER_WORDS])
        compare("Batch against libfec", batch / WORDS, theirs, "libfec")
    with needs("galois", "pip install galois"):
        batch, theirs = _against_galois(work, sent[:PEER_WORDS], words[:PEER_WORDS])
        compare("Batch against galois", batch / WORDS, theirs, "galois")


def _maximum_likelihood() -> None:
    """The peer multiplies the one-hot words by the one-hot codebook, in its best layout and size of piece."""
    code = HermitianMDSCode(16)
    words = np.random.default_rng(0).integers(0, 16, (8192, 18), np.uint8)
    codebook = code.encode_array(np.indices((16, 16, 16)).reshape(3, -1).T)
    unit_vectors = np.eye(16, dtype=np.float32)
    by_codewords = unit_vectors[codebook].reshape(len(codebook), -1)
    # Rows of 4096 floats collide in the cache, so the peer may also have them further apart.
    padded = np.zeros((18 * 16, 4096 + 16), np.float32)
    padded[:, :4096] = by_codewords.T

    def search(table: np.ndarray, rows: int) -> np.ndarray:
        pieces = (unit_vectors[piece].reshape(rows, -1) for piece in words.reshape(-1, rows, 18))
        return codebook[np.concatenate([(piece @ table).argmax(axis=1) for piece in pieces])]

    layouts = by_codewords.T, by_codewords.T.copy(), padded[:, :4096]
    settings = dict(enumerate(partial(search, table, rows) for table in layouts for rows in (128, 512, 2048)))
    work = partial(code.decode_array, words, decoder_name="MaximumLikelihood")
    (ours, result), (theirs, nearest) = in_turn(work, settings[fastest(settings, 1)], turns=5)
    distances = [(found != words).sum(axis=1) for found in (nearest, result.codewords)]
    encoded = (code.encode_array(result.messages) == result.codewords).all()
    check(np.array_equal(*distances) and encoded, "nearest")
    compare("Maximum likelihood, random words, q = 16", ours / len(words), theirs / len(words), "NumPy", 2)


def _threads() -> None:
    code = HermitianMDSCode(243)
    words = np.random.default_rng(0).integers(0, 243, (2**16, 244), np.uint8)
    sides = (partial(code.decode_array, words, threads=threads) for threads in (1, 2))
    (one, result), (two, same) = in_turn(*sides, turns=9, parallel=True)
    check(result.failed.all() and same.failed.all(), "random words were decoded")
    report("Two threads against one", one / two, "x", f"{duration(one)}, {duration(two)}", least=1.6)


def run() -> None:
    """Run the three comparisons."""
    _reed_solomon()
    _maximum_likelihood()
    _threads()
