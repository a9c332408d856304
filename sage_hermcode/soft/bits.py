"""Tables of scores from the log-likelihood ratios of single bits."""

from __future__ import annotations

import numpy as np
from sage.modules.free_module_element import FreeModuleElement
from sage.structure.element import Matrix as SageMatrix

from ..reading.foreign import is_galois_array
from ..support.memory import check_memory
from .entries import read_entry
from .rounding import Floats

#: Entries that are computed at a time.
PIECE = 2**18


def tables_from_ratios(given: object, length: int, order: int, msb_first: bool) -> Floats:
    """Return for each symbol the sum of -|L| over the bits in which it goes against the sign of L."""
    if order % 2:
        raise ValueError(f"ratios of bits need a field of order 2^h, not GF({order}); pass a table of scores")
    bits = order.bit_length() - 1
    ratios = _by_symbol(_read_ratios(given), length, bits)
    check_memory(8 * order * (ratios.size // bits), "convert and decode fewer words at a time")
    symbols = (ratios[..., ::-1] if msb_first else ratios).reshape(-1, bits)
    tables = np.zeros((len(symbols), order))
    step = max(1, PIECE // order)
    for start in range(0, len(symbols), step):
        piece, scores = symbols[start : start + step], tables[start : start + step]
        # Neither term is positive, so infinite ratios never cancel to a NaN.
        if_zero, if_one = np.minimum(piece, 0), np.minimum(-piece, 0)
        for bit in range(bits):
            known = scores[:, : 2**bit]
            scores[:, 2**bit : 2 ** (bit + 1)] = known + if_one[:, bit, None]
            known += if_zero[:, bit, None]
    return tables.reshape(*ratios.shape[:-1], order)


def _by_symbol(ratios: Floats, length: int, bits: int) -> Floats:
    if ratios.shape[-1:] == (length * bits,):
        return ratios.reshape(*ratios.shape[:-1], length, bits)
    if ratios.shape[-2:] == (length, bits):
        return ratios
    raise ValueError(
        f"a word has {bits} ratios for each of its {length} symbols, so the shape must end in "
        f"({length * bits},) or ({length}, {bits}); it is {ratios.shape}"
    )


def _read_ratios(given: object) -> Floats:
    numbers = _as_floats(given)
    try:
        ratios = np.asarray(numbers, float)
    except ValueError:
        raise ValueError("the lists of ratios have different lengths") from None
    if np.isnan(ratios).any():
        place = tuple(np.argwhere(np.isnan(ratios))[0].tolist())
        raise ValueError(f"the ratio at {place} is nan; for a bit of which nothing is known, it is 0")
    return ratios


def _as_floats(given: object) -> object:
    """Return an array of real numbers as it is, and anything else as nested lists of floats."""
    if isinstance(given, np.ma.MaskedArray):
        raise TypeError("the ratios must not be a masked array; its method filled(0) erases the masked bits")
    is_unsigned = isinstance(given, np.ndarray) and given.dtype.kind in "bu"
    if is_unsigned or isinstance(given, (bool, np.bool_, bytes, bytearray)) or is_galois_array(given):
        raise TypeError(
            "a ratio log P(0)/P(1) is a real number with a sign, not a bit or an unsigned integer"
        )
    if isinstance(given, np.ndarray):
        return given if given.dtype.kind in "if" else _as_floats(given.tolist())
    if isinstance(given, (list, tuple, FreeModuleElement, SageMatrix)):
        return [_as_floats(part) for part in given]
    return float(read_entry(given))
