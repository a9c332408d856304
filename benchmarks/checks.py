"""Three check bytes for 252, against ISA-L's encoder and libfec's decoder."""

from __future__ import annotations

import ctypes
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_hermcode import ArcCode

from .batches import against_libfec
from .measure import SETTINGS, Work, check, compare, duration, fastest, in_turn, library, needs, report

WORDS, DATA = 100_000, 252

#: Rows whose distance is a multiple of 64 bytes collide in the cache, so most of these widths are not.
STRIPE_WIDTHS = 64, 160, 256, 800, 1000, 1056, 4000, 4096, 10_000, 20_000, 50_000, 100_000


def _pointers(rows: NDArray) -> Any:
    return (ctypes.c_void_p * len(rows))(*(row.ctypes.data for row in rows))


def _aligned_copy(array: NDArray) -> NDArray:
    """Return a copy that starts at a cache line."""
    room = np.empty(array.size + 64, np.uint8)
    copy = room[-room.ctypes.data % 64 :][: array.size].reshape(array.shape)
    copy[...] = array
    return copy


def _isal(code: Any, sent: NDArray, width: int) -> Work:
    """
    ISA-L gets one array for each position, and writes only the check bytes, to memory that is ready.

    It is spared the words that do not fill a last stripe.
    """
    name = "ec_encode_data_avx2" if SETTINGS.instructions == "avx2" else "ec_encode_data"
    isal = library("isal", "ec_init_tables", name)
    coefficients = code.encode_array(np.eye(DATA, dtype=np.uint8))[:, DATA:].T.copy()
    tables = _aligned_copy(np.zeros(32 * coefficients.size, np.uint8))
    encoder, address = getattr(isal, name), tables.ctypes.data_as(ctypes.c_void_p)
    isal.ec_init_tables(DATA, 3, coefficients.ctypes.data_as(ctypes.c_void_p), address)
    by_positions = sent[: WORDS - WORDS % width].reshape(-1, width, DATA + 3).transpose(0, 2, 1)
    data, checks = _aligned_copy(by_positions[:, :DATA]), _aligned_copy(np.zeros_like(by_positions[:, DATA:]))
    stripes = [(_pointers(source), _pointers(target)) for source, target in zip(data, checks)]

    def encode() -> tuple[NDArray, NDArray]:
        for sources, targets in stripes:
            encoder(width, DATA, 3, address, sources, targets)
        return data, checks

    check((encode()[1] == by_positions[:, DATA:]).all(), "ISA-L")
    return encode


def run() -> None:
    """The code is the cyclic Reed-Solomon code of libfec, and ISA-L gets its matrix."""
    field, random = GF(256), np.random.default_rng(0)
    points = [field.gen() ** (254 - i) for i in range(255)]
    code = ArcCode(GeneralizedReedSolomonCode(points, 3, points)).dual_code()
    messages = random.integers(0, 256, (WORDS, DATA), np.uint8)
    sent = code.encode_array(messages)
    check((sent[:, :DATA] == messages).all(), "encode_array")
    with needs("ISA-L", "apt-get install libisal2"):
        widths = {width: _isal(code, sent, width) for width in STRIPE_WIDTHS}
        best = fastest(widths, 5)
        sides = partial(code.encode_array, messages), widths[best], sent.copy
        ours, theirs, copy = (seconds for seconds, _ in in_turn(*sides, turns=25))
        detail = f"{duration(ours)}; ISA-L {duration(theirs)} at width {best}; copy {duration(copy)}"
        report("Three check bytes, time over ISA-L's", ours / theirs, "x", detail, most=1.5)

    words = sent.copy()
    words[np.arange(WORDS), random.integers(0, 255, WORDS)] ^= random.integers(1, 256, WORDS, np.uint8)
    result = code.decode_array(words)
    check((result.codewords == sent).all() and (result.messages == messages).all(), "decode_array")
    with needs("libfec", "apt-get install libfec-dev"):
        ours, theirs = against_libfec(partial(code.decode_array, words), 3, sent[:20_000], words[:20_000])
        compare("One error in 255 bytes", ours / WORDS, theirs, "libfec", 20)
