"""Sage's methods whose result is too large for a long code: they refuse at once, before memory fills."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from sage.categories.finite_dimensional_modules_with_basis import FiniteDimensionalModulesWithBasis
from sage.coding.linear_code import LinearCode

from ...support.progress import progress
from ...support.protocols import Code, Vector
from .limits import check_cosets, check_dense, check_dual_weights, check_table, check_words
from .related import DerivedCode


def _guarded(name: str, check: Callable[[Code], None]) -> Callable[..., Any]:
    module_methods = FiniteDimensionalModulesWithBasis.ParentMethods

    @wraps(getattr(LinearCode if name in dir(LinearCode) else module_methods, name))
    def method(self: Code, *args: Any, **kwargs: Any) -> Any:
        check(self)
        result = getattr(super(BulkMethods, self), name)(*args, **kwargs)
        return DerivedCode(result.generator_matrix()) if isinstance(result, LinearCode) else result

    return method


class BulkMethods(LinearCode):
    """Each is Sage's own method, with its documentation, behind a check of the size."""

    characteristic_polynomial = _guarded("characteristic_polynomial", check_dual_weights)
    cosetGraph = _guarded("cosetGraph", check_cosets)
    construction_x = _guarded("construction_x", check_dense)
    direct_sum = _guarded("direct_sum", check_dense)
    juxtapose = _guarded("juxtapose", check_dense)
    u_u_plus_v_code = _guarded("u_u_plus_v_code", check_dense)
    gens_dict = _guarded("gens_dict", check_dense)
    annihilator_basis = _guarded("annihilator_basis", check_dense)

    def addition_table(self, names: object = "letters", elements: object = None) -> Any:
        """
        Return Sage's table of the sums of some codewords, by default of all.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(128).addition_table()
            Traceback (most recent call last):
            ...
            ValueError: a table of all sums is limited to 2^13 codewords; choose some with elements=
        """
        if elements is None:
            check_table(self)
        return super().addition_table(names, elements)

    def list(self) -> Sequence[Vector]:
        """
        Return all codewords, in the order of iteration.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(2).list()[:3]
            [(0, 0, 0, 0), (1, 1, 1, 1), (0, 1, 0, 1)]
        """
        check_words(self)
        return [*progress(iter(self), "Listing the codewords", int(self.cardinality()))]
