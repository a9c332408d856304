"""Evaluate a user's o-polynomial on the whole field."""

from __future__ import annotations

import operator
from functools import reduce
from math import gcd
from typing import TYPE_CHECKING, Any

from sage.rings.polynomial.polynomial_element import Polynomial as SagePolynomial
from sage.rings.rational_field import QQ
from sage.structure.element import Element as SageElement
from sage.structure.element import parent

from ...arithmetic.arrays import FieldArray
from ...reading.words import read_symbol
from ...support.progress import progress

if TYPE_CHECKING:
    from sage.symbolic.expression import Expression


def power(s: FieldArray, numerator: int, denominator: int = 1) -> FieldArray:
    """Raise to a fractional exponent, which is taken modulo q - 1. Zero stays zero."""
    period = s.backend.order - 1
    if gcd(denominator, period) != 1:
        raise ValueError(
            f"the exponent {numerator}/{denominator} has no meaning over GF({period + 1}): "
            f"its denominator is not prime to q - 1 = {period}"
        )
    exponent = numerator * pow(denominator, -1, period) % period
    return s ** (exponent or period)


def _is_symbolic(f: Any) -> bool:
    # The symbolic ring is slow to import, and not part of every modular Sage.
    return isinstance(f, SageElement) and type(f).__name__ == "Expression"


def _evaluate(expression: Expression, s: FieldArray) -> FieldArray:
    """Evaluate sums, products and rational powers in one symbolic variable."""
    if expression.is_symbol():
        return s
    if expression.is_numeric():
        return s * 0 + read_symbol(s.field, expression.pyobject())
    operation, operands = expression.operator(), expression.operands()
    if operation is operator.pow and operands[1].is_numeric():
        given = operands[1].pyobject()
        if not QQ.has_coerce_map_from(parent(given)):
            raise TypeError(f"the exponent {given} is not a fraction; write one such as 1/2, and no float")
        exponent = QQ(given)
        return power(_evaluate(operands[0], s), int(exponent.numerator()), int(exponent.denominator()))
    combine = {"add_vararg": operator.add, "mul_vararg": operator.mul}.get(getattr(operation, "__name__", ""))
    if combine is None:
        raise TypeError(
            f"an o-polynomial is made of sums, products and rational powers, and {expression} is not"
        )
    return reduce(combine, (_evaluate(operand, s) for operand in operands))


def values_on_field(f: Any, s: FieldArray) -> FieldArray:
    """Return f(s) for a polynomial, a symbolic expression or a function."""
    field = s.field
    if _is_symbolic(f):
        if len(f.variables()) > 1:
            raise ValueError(f"f must have one variable, and {f} has {len(f.variables())}")
        return _evaluate(f, s)
    if isinstance(f, SagePolynomial):
        return sum((s ** int(e) * read_symbol(field, c) for e, c in f.dict().items()), s * 0)
    if not callable(f):
        raise TypeError(f"f must be a polynomial or a function, not {f!r}")
    try:
        values = [f(x) for x in progress(s.elements(), "Evaluating")]
    except (TypeError, ValueError, NotImplementedError) as error:
        raise type(error)(
            f"f cannot be evaluated on GF({field.order()}): {error}. For fractional exponents, "
            'pass a symbolic expression such as var("s")^(1/6), or write s^inverse_mod(6, q - 1)'
        ) from error
    return FieldArray.of(field, (read_symbol(field, value) for value in values))
