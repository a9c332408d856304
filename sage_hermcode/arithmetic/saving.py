"""
Fields in saved objects.

Sage pickles a field under a key whose form changes between versions. Loaded into another
Sage, it fails, or becomes a twin of the user's field that shares no elements with it. So we
save the arguments that build the field, and every element as its label.

EXAMPLES::

    sage: from sage_hermcode.arithmetic.saving import describe_field, load_field
    sage: F = GF(9, "i", modulus=[1, 0, 1])
    sage: load_field(describe_field(F)) is F
    True
"""

from __future__ import annotations

from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF

from ..support.protocols import Field
from .fields import MAX_PROVED_BITS, modulus_of

BACK_ENDS = {
    "FiniteField_givaro": "givaro",
    "FiniteField_ntl_gf2e": "ntl",
    "FiniteField_pari_ffelt": "pari_ffelt",
}


def describe_field(field: Field | None) -> Any:
    """Return plain data that give this very field; failing that, the field itself."""
    if field is None:
        return None
    order, name, modulus = int(field.order()), field.variable_name(), modulus_of(field)
    candidates: list[dict[str, Any]] = [{"name": name}, {"name": name, "modulus": modulus}]
    if field.degree() == 1 or getattr(field, "_prefix", None) == "z":
        candidates.insert(0, {})
    for kind in type(field).__mro__:
        if kind.__name__ in BACK_ENDS:
            candidates += [{**options, "impl": BACK_ENDS[kind.__name__]} for options in candidates]
    # The field without a proof is another object. For a large prime it comes first, to spare the proof.
    unproved = [{**options, "proof": False} for options in candidates]
    is_large = field.characteristic().nbits() > MAX_PROVED_BITS
    candidates = unproved + candidates if is_large else candidates + unproved
    return next(((order, modulus, options) for options in candidates if GF(order, **options) is field), field)


def load_field(description: Any) -> Any:
    """Invert :func:`describe_field`: return a field, or None for None."""
    if not isinstance(description, tuple):
        return description
    order, modulus, options = description
    field = GF(order, **options)
    # Labels mean nothing under another modulus, should this Sage have another default.
    if modulus_of(field) != modulus:
        field = GF(order, **{**options, "name": field.variable_name(), "modulus": modulus})
    return field
