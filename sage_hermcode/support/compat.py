"""
Start Sage's library, and hide the differences between its versions.

Sage's modules import each other in cycles that only resolve in the order of a
distribution's own start-up module, so this must be the package's first import.
"""

from __future__ import annotations

import operator
from importlib.util import find_spec
from typing import Any, Callable

if find_spec("sage") is None or find_spec("sage.structure") is None:
    raise ImportError(
        "sage_hermcode needs SageMath. Run it in your Sage, or install one into this Python with\n"
        "    python -m pip install --prefer-binary passagemath-standard"
    )

if find_spec("sage.all__sagemath_schemes"):
    import sage.all__sagemath_schemes
else:
    # A Sage that is not modular starts as a whole or not at all.
    import sage.all  # noqa: F401


def element_to_integer(field: Any) -> Callable[[Any], int]:
    """Return the quickest map from the elements of ``field`` to their integer representation."""
    element = type(field.one())
    # The private name, where a back end has it, spares a call through Python.
    for name in ("_integer_representation", "integer_representation"):
        if hasattr(element, name):
            return getattr(element, name)
    if hasattr(element, "__index__"):
        return operator.index
    # PARI's elements: Sage 9.5 has no method, and the later one is thirty times slower than this.
    from sage.libs.pari.all import pari

    evaluate, p = pari("(a, p) -> subst(a.pol, variable(a.mod), p)"), pari(field.characteristic())
    return lambda x: int(evaluate(x, p))


def from_integer_name(field: Any) -> str:
    """Return the name of the method that takes an integer representation to its element."""
    return "from_integer" if hasattr(field, "from_integer") else "fetch_int"
