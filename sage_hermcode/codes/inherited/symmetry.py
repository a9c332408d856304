"""Automorphisms and equivalence of codes, through the collineations of their arcs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.combinat.permutation import Permutation
from sage.matrix.constructor import matrix
from sage.parallel.decorate import fork
from sage.rings.integer import Integer

from ...arithmetic.arrays import FieldArray
from ...geometry.code_geometry import HasGeometry
from ...geometry.collineation import Collineation, transported
from ...geometry.dependence import dependent_columns
from ...geometry.equivalence import check_group, find_collineation, stabilizer
from ...geometry.projective import last_nonzero
from ...support.protocols import Code
from .limits import check_dense

if TYPE_CHECKING:
    from sage.groups.perm_gps.permgroup import PermutationGroup_generic
    from sage.groups.perm_gps.permgroup_element import PermutationGroupElement
    from sage.groups.semimonomial_transformations.semimonomial_transformation import (
        SemimonomialTransformation,
    )
    from sage.structure.parent import Parent

#: Beyond these, Sage's canonical form can run for hours.
MAX_CANONICAL_LENGTH, MAX_CANONICAL_ORDER = 14, 32


def column_order(permutation: Any, length: int) -> list[int]:
    """Return the old position of each column after Sage's ``permute_columns``."""
    row = matrix(1, length, range(length))
    row.permute_columns(permutation)
    return [int(i) for i in row.list()]


def _sources(collineation: Collineation) -> list[int]:
    """Return, counting from 1, the point that goes to each point."""
    return (np.argsort(collineation.permutation()) + 1).tolist()


class SymmetryMethods(LinearCode):
    """A code and its dual have the symmetries of the arc, whose points are ``_columns``."""

    def _transformation(self, collineation: Collineation, target: FieldArray) -> SemimonomialTransformation:
        """Return the map of words that belongs to a collineation from the arc to the columns ``target``."""
        field = self.base_field()
        images = collineation.on_columns(self._columns)[:, np.argsort(collineation.permutation())]
        scales = last_nonzero(images) / last_nonzero(target)
        power = field.gen() ** (field.characteristic() ** collineation.frobenius())
        return self._transformation_group()(
            v=self._scaling(scales).elements(),
            perm=Permutation(_sources(collineation)),
            autom=field.hom([power]),
        )

    def _transformation_group(self) -> Parent:
        from sage.groups.semimonomial_transformations.semimonomial_transformation_group import (
            SemimonomialTransformationGroup,
        )

        return SemimonomialTransformationGroup(self.base_field(), self.length())

    def _columns_of(self, other: Code) -> FieldArray | None:
        """Return the arc of a code with this code's length and dimension, or None if it is not MDS."""
        if not isinstance(other, AbstractLinearCode):
            raise TypeError(
                f"expected a Sage linear code, not {other!r}; ArcCode() makes one of a matrix or an arc"
            )
        if (other.length(), other.dimension()) != (self.length(), self.dimension()):
            return None
        if other.base_field().order() != self.base_field().order():
            return None
        if self.dimension() == 0:
            return transported(self._columns, other.base_field())
        partner = self._of_dimension_three(other)
        if isinstance(partner, HasGeometry):
            return partner.geometry.generator
        columns = FieldArray.of_matrix(partner.generator_matrix())
        return None if dependent_columns(columns) else columns

    def is_equivalent(
        self, other: Code, certificate: bool = False
    ) -> bool | tuple[bool, SemimonomialTransformation | None]:
        """
        Return whether a permutation, a scaling and a field automorphism together take this code to ``other``.

        INPUT:

        - ``other`` -- any Sage linear code. Without a certificate, its field may have another modulus.
        - ``certificate`` -- boolean (default: ``False``); whether to return a pair: the answer, and
          ``None`` or a semimonomial transformation ``g`` with ``g * c in other`` for each codeword ``c``

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: C, R = HermitianMDSCode(8, 8), codes.GeneralizedReedSolomonCode(GF(8).list(), 3)
            sage: answer, g = C.is_equivalent(R, certificate=True)
            sage: answer, g * C.random_element() in R
            (True, True)
        """
        target = self._columns_of(other)
        found = None if target is None else find_collineation(self._columns, target, "semilinear")
        if not certificate:
            return found is not None
        if found is None or target is None:
            return False, None
        if other.base_field() is not self.base_field():
            raise ValueError(
                "the codes are equivalent, but a semimonomial transformation cannot change the field; "
                "the is_equivalent() of their arcs gives a certificate that does"
            )
        return True, self._transformation(found, target)

    def automorphism_group_gens(
        self, equivalence: str = "semilinear"
    ) -> tuple[list[SemimonomialTransformation], Integer]:
        """
        Return generators of the automorphism group, as semimonomial transformations, and its order.

        INPUT:

        - ``equivalence`` -- ``"semilinear"`` (default), ``"linear"`` or ``"permutational"``

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: C = HermitianMDSCode(16)
            sage: generators, order = C.automorphism_group_gens(); order
            244800
            sage: all(g * C.random_element() in C for g in generators)
            True
        """
        collineations, order = stabilizer(self._columns, equivalence)
        field, group = self.base_field(), self._transformation_group()
        generators = [self._transformation(g, self._columns) for g in collineations]
        if equivalence != "permutational":
            generators.append(group(v=[field.multiplicative_generator()] * self.length()))
            order *= field.order() - 1
        return generators, Integer(order)

    def permutation_automorphism_group(self, algorithm: str | None = None) -> PermutationGroup_generic:
        """
        Return the group of permutations that preserve the code.

        With an ``algorithm``, run Sage's generic routine instead.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(13).permutation_automorphism_group().structure_description()
            'D14'
        """
        from sage.groups.perm_gps.permgroup import PermutationGroup

        if algorithm is not None:
            return self._plain().permutation_automorphism_group(algorithm)
        collineations, _ = stabilizer(self._columns, "permutational")
        return PermutationGroup(
            [_sources(g) for g in collineations] or [[1]], domain=range(1, self.length() + 1)
        )

    def is_permutation_automorphism(self, g: Any) -> bool:
        """
        Return whether the permutation ``g`` of `1, ..., N` preserves the code.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(5).is_permutation_automorphism(SymmetricGroup(6)("(1,2)"))
            False
        """
        return self.permuted_code(g) == self

    def is_permutation_equivalent(
        self, other: Code, algorithm: str | None = None
    ) -> bool | tuple[bool, PermutationGroupElement]:
        """
        Return whether a permutation of the positions, with no scaling, takes this code to ``other``.

        With ``algorithm="verbose"``, return ``(True, p)`` in place of ``True``, where
        ``self.permuted_code(p) == other``.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: C = HermitianMDSCode(7)
            sage: C.punctured([0]).is_permutation_equivalent(C.punctured([3]))
            True
        """
        from sage.groups.perm_gps.permgroup_named import SymmetricGroup

        target = self._columns_of(other)
        if target is None or other.base_field() != self.base_field():
            return False
        found = find_collineation(self._columns, target, "permutational")
        if found is None or algorithm != "verbose":
            return found is not None
        return True, SymmetricGroup(self.length())(_sources(found))

    def module_composition_factors(self, gp: Any) -> Any:
        """
        Return GAP's composition factors of the code as a module for a group of its permutation automorphisms.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: C = HermitianMDSCode(5)
            sage: factors = C.module_composition_factors(C.permutation_automorphism_group())
            sage: sorted(factor["dimension"] for factor in factors)
            [1, 2]
        """
        from sage.libs.gap.libgap import libgap

        check_dense(self)
        rows, matrices = FieldArray.of_matrix(self.generator_matrix()), []
        for g in gp.gens():
            if not self.is_permutation_automorphism(g):
                raise ValueError(f"{g} does not preserve the code")
            moved = rows[:, column_order(~g, int(self.length()))]
            matrices.append(matrix([self._encoding.unencode(row).elements() for row in moved]))
        module = libgap.GModuleByMats(matrices, libgap(self.base_field()))
        return libgap.eval("MTX.CompositionFactors")(module)

    def canonical_representative(
        self, equivalence: str = "semilinear"
    ) -> tuple[Code, SemimonomialTransformation]:
        """
        Return Sage's canonical form of a short code, and the transformation that leads to it.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(5).canonical_representative()[0]
            [6, 3] linear code over GF(5)
        """
        if self.length() > MAX_CANONICAL_LENGTH or self.base_field().order() > MAX_CANONICAL_ORDER:
            raise ValueError(
                f"Sage's canonical form is used only for N <= {MAX_CANONICAL_LENGTH} and "
                f"q <= {MAX_CANONICAL_ORDER}; compare codes with is_equivalent() instead"
            )
        check_group(equivalence)
        # Sage's search swallows Ctrl-C. In a process of its own it is ended all the same.
        answer = fork(self._plain().canonical_representative)(equivalence)
        if isinstance(answer, str):
            raise RuntimeError(f"Sage's search for the canonical form ended with {answer}")
        return answer
