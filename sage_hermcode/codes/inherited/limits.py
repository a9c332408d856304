"""The sizes beyond which Sage's generic methods would fill the memory, or never end."""

from __future__ import annotations

from math import comb
from typing import Any

from ...arithmetic.fields import INTEGERS
from ...support.memory import check_memory
from ...support.protocols import Code
from ..systematic import MAX_DENSE_ROWS

#: The most symbols and the most vectors in a list or table of words.
MAX_SYMBOLS, MAX_WORDS = 2**29, 2**26
#: The most edges in a coset graph, and the most entries in a dense generator matrix.
MAX_EDGES, MAX_ENTRIES = 2**24, 2**28
#: The most vectors that one of Sage's decoders may have to go through.
MAX_STEPS = 2**36
MAX_DUAL_WEIGHTS = 2**15
#: The least bytes for a vector, for each of its symbols, and for an entry while Sage builds a code.
VECTOR_BYTES, SYMBOL_BYTES, ENTRY_BYTES = 80, 4, 20


def check_dense(code: Code) -> None:
    """Refuse work on the dense generator matrix of a long dual."""
    if code.dimension() > MAX_DENSE_ROWS:
        raise ValueError(
            f"this works on a dense generator matrix, and is limited to dimension {MAX_DENSE_ROWS}; "
            "to run it anyway, call it on LinearCode(code.generator_matrix())"
        )


def check_entries(entries: int, alternative: str) -> None:
    """Refuse to build a code whose generator matrix has so many entries."""
    if entries > MAX_ENTRIES:
        raise ValueError(
            f"the generator matrix would have {entries} entries, and is limited to 2^28; {alternative}"
        )
    check_memory(ENTRY_BYTES * int(entries), alternative)


def _power(code: Code, exponent: int) -> int:
    """Return q to a power, or some number beyond every limit."""
    return int(code.base_field().order()) ** min(int(exponent), 64)


def _fits(words: int, code: Code) -> bool:
    return words <= MAX_WORDS and words * code.length() <= MAX_SYMBOLS


def _check_room(words: int, code: Code, alternative: str) -> None:
    check_memory(words * (VECTOR_BYTES + SYMBOL_BYTES * int(code.length())), alternative)


def check_words(code: Code) -> None:
    """Refuse to list all codewords."""
    if not _fits(_power(code, code.dimension()), code):
        raise ValueError(
            "a list of all codewords is limited to 2^26 words and 2^29 symbols; iterate over the code instead"
        )
    _check_room(_power(code, code.dimension()), code, "iterate over the code instead")


def check_table(code: Code) -> None:
    """Refuse a table with an entry for each pair of codewords."""
    if _power(code, 2 * code.dimension()) > MAX_WORDS:
        raise ValueError("a table of all sums is limited to 2^13 codewords; choose some with elements=")


def check_dual_weights(code: Code) -> None:
    """Refuse a polynomial with a root for each weight of the dual. Its coefficients fill N² log N bits."""
    if code.length() - code.dimension() > MAX_DUAL_WEIGHTS:
        raise ValueError("this polynomial is limited to degree 2^15; its roots are dual_code().support()")


def check_cosets(code: Code) -> None:
    """Refuse to build the coset graph."""
    neighbors = code.length() * (code.base_field().order() - 1)
    if _power(code, code.length() - code.dimension()) * neighbors // 2 > MAX_EDGES:
        raise ValueError("the coset graph is limited to 2^24 edges; its diameter is covering_radius()")


def _check_syndrome_table(code: Code, maximum_error_weight: object = None) -> None:
    length, q = int(code.length()), int(code.base_field().order())
    redundancy = length - int(code.dimension())
    weight = int(maximum_error_weight) if isinstance(maximum_error_weight, INTEGERS) else redundancy
    cosets, patterns = _power(code, redundancy), 1
    # Sage tries every error pattern, until a whole weight has brought no new coset.
    for w in range(1, min(weight, redundancy, 64) + 1):
        may_have_all = patterns >= cosets
        patterns += comb(length, w) * (q - 1) ** w
        if may_have_all:
            break
    if patterns > MAX_STEPS or not _fits(min(patterns, cosets), code):
        raise ValueError(
            "Sage's 'Syndrome' decoder is limited to 2^36 error patterns, and its table to 2^26 words and "
            "2^29 symbols; give a small maximum_error_weight, or choose another from decoders_available()"
        )
    _check_room(min(patterns, cosets), code, "choose another decoder from decoders_available()")


def check_decoder(code: Code, name: str, *args: Any, **kwargs: Any) -> None:
    """Refuse one of Sage's generic decoders that could never be built, or never answer."""
    if name == "Syndrome":
        _check_syndrome_table(code, *args, **kwargs)
    if name == "NearestNeighbor" and _power(code, code.dimension()) > MAX_STEPS:
        raise ValueError(
            "Sage's 'NearestNeighbor' decoder goes through all codewords, and is limited to 2^36 of them; "
            "choose another from decoders_available()"
        )
