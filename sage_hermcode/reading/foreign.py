"""
Field elements of other libraries: arrays of ``galois``, and objects of ``libgap``.

Neither library is imported here. A value of theirs can only exist once the user has imported it.
"""

from __future__ import annotations

import sys
from typing import Any

from sage.rings.finite_rings.conway_polynomials import conway_polynomial, exists_conway_polynomial
from sage.rings.integer import Integer

from ..arithmetic.fields import numbering
from ..support.protocols import Element, Field


def _is_instance(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def is_galois_array(value: object) -> bool:
    """Tell whether ``value`` is an array or a scalar of ``galois``."""
    return _is_instance(value, "galois", "FieldArray")


def is_gap_list(value: object) -> bool:
    """Tell whether ``value`` is a list or a vector of GAP."""
    return _is_instance(value, "sage.libs.gap.element", "GapElement_List")


def is_gap_object(value: object) -> bool:
    """Tell whether ``value`` comes from ``libgap``."""
    return _is_instance(value, "sage.libs.gap.element", "GapElement")


def _modulus(field: Field) -> list[int]:
    return [int(c) for c in field.modulus().list()]


def check_galois_field(field: Field, array: Any) -> None:
    """Refuse an array of ``galois`` whose integers do not number the elements of ``field``."""
    theirs = type(array)
    if theirs.degree == 1:
        if theirs.characteristic != field.characteristic():
            raise TypeError(f"the galois array is over GF({theirs.order}), not over GF({field.order()})")
        return
    modulus = [int(c) for c in theirs.irreducible_poly.coeffs[::-1]]
    if theirs.order != field.order() or modulus != _modulus(field):
        raise TypeError(
            f"the galois array is over GF({theirs.order}) with the modulus {theirs.irreducible_poly}, and "
            f"the code is over GF({field.order()}) with the modulus {field.modulus()}; "
            f'build the code over GF({theirs.order}, "a", modulus={modulus})'
        )


def _check_conway(field: Field) -> None:
    """GAP's Z(q) is a root of the Conway polynomial. Under any other modulus it has no one meaning."""
    p, degree = field.characteristic(), field.degree()
    known = exists_conway_polynomial(p, degree)
    if not known or _modulus(field) != [int(c) for c in conway_polynomial(p, degree).list()]:
        raise TypeError(
            f"GAP's GF({field.order()}) has the Conway polynomial as its modulus, not {field.modulus()}; "
            f"work over Sage's GF({field.order()}), which has it too"
        )


def from_gap(field: Field, value: Any) -> Element | int:
    """Return a field element of GAP as an element of ``field``, and an integer of GAP as an ``int``."""
    gap, p, degree = value.parent(), field.characteristic(), field.degree()
    if value.IsInt():
        return int(value)
    if not value.IsFFE() or int(value.Characteristic()) != p or degree % int(value.DegreeFFE()):
        raise TypeError(f"GAP's {value} is not an element of GF({field.order()})")
    if int(value.DegreeFFE()) == 1:
        return field(int(value.IntFFE()))
    _check_conway(field)
    digits = gap.GF(p, degree).CanonicalBasis().Coefficients(value)
    return numbering(field).element(sum(int(d.IntFFE()) * int(p) ** i for i, d in enumerate(digits)))


def to_gap(field: Field, rows: list[list[int]]) -> Any:
    """Return a table of labels as GAP's list of lists."""
    from sage.libs.gap.libgap import libgap

    p, degree = field.characteristic(), field.degree()
    labels = {label for row in rows for label in row}
    if max(labels) >= p:
        _check_conway(field)
    basis = libgap.GF(p, degree).CanonicalBasis()
    elements = {label: basis.LinearCombination(Integer(label).digits(p, padto=degree)) for label in labels}
    return libgap([[elements[label] for label in row] for row in rows])
