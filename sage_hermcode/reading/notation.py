"""
What an integer stands for: an element's number, or an exponent.

EXAMPLES::

    sage: from sage_hermcode.reading.notation import NOTATIONS, label_of
    sage: [[label_of(GF(7), k, notation) for k in (0, 1, 2)] for notation in NOTATIONS]
    [[0, 1, 2], [1, 3, 2], [0, 1, 3]]
"""

from __future__ import annotations

from functools import lru_cache

from sage.arith.misc import primitive_root

from ..arithmetic.fields import numbering
from ..support.caller import warn_caller
from ..support.protocols import Element, Field

NOTATIONS = ("numbers", "exponents", "shifted")
#: To tell that an element is primitive takes the factors of q - 1, which come at once up to here.
MAX_FACTORED_BITS = 160


def read_notation(notation: object) -> str | None:
    """Return the name of a notation, or None for the default."""
    if notation is None or (isinstance(notation, str) and notation in NOTATIONS):
        return notation
    raise ValueError(f'the notation must be "numbers", "exponents" or "shifted", not {notation!r}')


@lru_cache(maxsize=64)
def primitive_element(field: Field) -> Element:
    """Return the base of the exponents: the field's generator, or the least primitive root of a prime."""
    q = int(field.order())
    if q.bit_length() > MAX_FACTORED_BITS:
        raise ValueError(
            f"powers of a primitive element are read only in fields of up to {MAX_FACTORED_BITS} bits; "
            "compute the powers in Sage, and pass those"
        )
    if field.degree() == 1:
        return field(primitive_root(q))
    order = field.gen().multiplicative_order()
    if order != q - 1:
        raise ValueError(
            f"exponents need a primitive generator, but with the modulus {field.modulus()} the generator of "
            f"GF({q}) has order {order}; build the field with the modulus that the exponents refer to"
        )
    return field.gen()


def label_of(field: Field, k: int, notation: str) -> int:
    """Return the label of the element that the integer ``k`` stands for."""
    labels = numbering(field)
    if notation == "numbers":
        if 0 <= k < labels.order:
            return k
        p = int(field.characteristic())
        if p == labels.order or -p < k < 0:
            return k % p
        raise ValueError(
            f"{k} is no element's number: those of GF({labels.order}) are 0 to {labels.order - 1}"
        )
    if notation == "shifted" and k < 0:
        raise ValueError(
            f'the notation "shifted" has no {k}; in notation="exponents" a negative number is zero'
        )
    base, exponent = primitive_element(field), k if notation == "exponents" else k - 1
    return 0 if exponent < 0 else labels.label(base ** (exponent % (labels.order - 1)))


def warn_if_negative_is_one(field: Field, call: str) -> None:
    """Warn of a negative integer in characteristic 2. Nobody writes 1 that way, and many write zero so."""
    if field.characteristic() == 2 and field.degree() > 1:
        warn_caller(
            f"-1 is read as 1 over GF({field.order()}); if the integers are exponents, with -1 for zero, "
            f"write {call}"
        )
