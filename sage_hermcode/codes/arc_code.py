r"""
Any `[N, 3]` MDS code, with the words and the messages of its own generator matrix.

EXAMPLES:

The hexacode::

    sage: from sage_hermcode import ArcCode
    sage: F.<w> = GF(4)
    sage: G = matrix(F, [[1, 0, 0, 1, 1, 1], [0, 1, 0, 1, w, w^2], [0, 0, 1, 1, w^2, w]])
    sage: C = ArcCode(G); C
    [6, 3, 4] MDS code over GF(4)
    sage: C.decode_to_message([1, w, 0, 0, w, 0], "ConeProjection")
    (1, w, 0)
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.rings.integer import Integer

from ..arithmetic.arrays import FieldArray
from ..decoders.cone_list import ConeListDecoder
from ..decoders.cone_projection import ConeProjectionDecoder
from ..decoders.error_erasure import ErrorErasureDecoder
from ..decoders.list_decoder import ListDecoder
from ..decoders.maximum_likelihood import MaximumLikelihoodDecoder
from ..decoders.messages import PlaneMap
from ..decoders.plane_fit import PlaneFitDecoder
from ..decoders.soft import SoftDecoder
from ..geometry.arc import ProjectiveArc, trusted_arc, trusted_projective_arc
from ..geometry.base_arc import BaseArc
from ..geometry.code_geometry import CodeGeometry, HasGeometry
from ..geometry.conics import is_on_conic
from ..geometry.projective import constant_form, external_line_of, inverse, sending_to_infinity
from ..geometry.sources import checked, read_rows
from ..reading.words import read_positions
from ..support.protocols import Code, FieldLike, Matrix, PositionsLike, Vector
from .base import MDSCode
from .covering import covering_radius
from .dual import DualArcCode
from .encoders import GeneratorMatrixEncoder, SystematicEncoder
from .inherited.related import DerivedCode
from .inherited.symmetry import column_order
from .inherited.weights import weights_of_dimension_three
from .reed_solomon import reed_solomon_code
from .systematic import SystematicForm

if TYPE_CHECKING:
    from .hermitian import HermitianMDSCode


class ArcCode(MDSCode, HasGeometry):
    r"""
    An `[N, 3, N - 2]` MDS code with the very generator matrix that you give.

    Its columns are an arc of `PG(2, q)`. Points, lines and planes that go in or come out are
    in those coordinates: the rows are `x`, `y` and `t`. Codes are equal if they have the same
    codewords.

    INPUT:

    - ``source`` -- a `3 \times N` matrix over a finite field; or one of Sage's codes, for its
      generator matrix; or an arc of either kind, for its ``matrix()``; or three rows in any form
      that :func:`to_matrix` takes, such as text, or a code of GUAVA or ``galois``
    - ``field`` -- the finite field or its order, if the entries of ``source`` do not tell it
    - ``notation`` -- (optional) what an integer means, as for :func:`to_matrix`. Without it, a list
      over `GF(p^h)` may have only integers between `-p` and `p`.

    EXAMPLES::

        sage: from sage_hermcode import ArcCode, ProjectiveArc
        sage: C = ArcCode(ProjectiveArc(7, [(1, s, s^2) for s in GF(7)])); C
        [7, 3, 5] MDS code over GF(7)
        sage: C.encode([1, 2, 3])
        (1, 6, 3, 6, 1, 2, 2)
        sage: C.decode_to_message([1, 0, 3, 6, 1, 0, 2])
        (1, 2, 3)
        sage: ArcCode("111111 123123 112233", GF(4))
        [6, 3, 4] MDS code over GF(4)
    """

    _title = "MDS code"
    _registered_encoders = {"GeneratorMatrix": GeneratorMatrixEncoder, "Systematic": SystematicEncoder}
    _registered_decoders = {
        "PlaneFit": PlaneFitDecoder,
        "ErrorErasure": ErrorErasureDecoder,
        "List": ListDecoder,
        "MaximumLikelihood": MaximumLikelihoodDecoder,
        "ConeProjection": ConeProjectionDecoder,
        "ConeList": ConeListDecoder,
        "Soft": SoftDecoder,
    }

    def __init__(
        self, source: object, field: FieldLike | None = None, *, notation: str | None = None
    ) -> None:
        columns = checked(read_rows(source, field, notation)).columns
        self._set_up(CodeGeometry(generator=columns, base=columns))

    def _set_up(self, geometry: CodeGeometry) -> None:
        self.geometry, self._generator = geometry, geometry.generator
        super().__init__(geometry, 3, PlaneMap(geometry.generator), "PlaneFit")

    def __reduce__(self) -> tuple[object, ...]:
        return ArcCode, (self.projective_arc(),), self.__getstate__()

    # What the methods that are shared with the dual ask for.

    @cached_property
    def _matrix(self) -> Matrix:
        return self._generator.matrix()

    def _systematic_form(self, positions: Sequence[int]) -> SystematicForm:
        return SystematicForm(self._generator, positions, dual=False)

    def _syndrome(self, word: FieldArray) -> FieldArray:
        # The dual's message stands first, so its generator matrix is the identity there.
        checks = inverse(self._generator[:, -3:]) @ self._generator[:, :-3]
        return word[:-3] - word[-3:] @ checks

    def _weights(self) -> dict[int, int]:
        return weights_of_dimension_three(int(self.length()), int(self.base_field().order()))

    def _of_dimension_three(self, other: Code) -> Code:
        return other

    def _scaling(self, scales: FieldArray) -> FieldArray:
        return scales

    def _restricted(self, positions: Sequence[int] | NDArray[np.intp]) -> ArcCode:
        """Return the code on some of the points, in the given order."""
        return ArcCode(trusted_projective_arc(self._generator[:, positions]))

    @cached_property
    def _dual(self) -> DualArcCode:
        return DualArcCode(self)

    def projective_arc(self) -> ProjectiveArc:
        """
        Return the columns of the generator matrix.

        EXAMPLES::

            sage: from sage_hermcode import ArcCode
            sage: C = ArcCode(codes.GeneralizedReedSolomonCode(GF(7).list(), 3))
            sage: C.projective_arc().extension_points()
            [(0 : 0 : 1)]
        """
        return trusted_projective_arc(self._generator)

    def arc(self) -> BaseArc:
        """
        Return the base of the cone, which for this class is :meth:`projective_arc`.

        EXAMPLES::

            sage: from sage_hermcode import ArcCode, arcs
            sage: ArcCode(arcs.conic(7)).arc()
            8-arc in PG(2, 7)
        """
        return self.projective_arc()

    def hermitian_model(self) -> tuple[HermitianMDSCode, Vector]:
        """
        Return a :class:`HermitianMDSCode`, and the multipliers for its columns that give this code.

        If this code has the word `(1, \\dots, 1)`, they are all 1.

        EXAMPLES::

            sage: from sage_hermcode import ArcCode, arcs
            sage: C = ArcCode(arcs.hyperoval(8, projective=True))
            sage: H, multipliers = C.hermitian_model(); H
            [10, 3, 8] Hermitian MDS code over GF(8)
            sage: H.random_element().pairwise_product(multipliers) in C
            True
        """
        from .hermitian import HermitianMDSCode  # a subclass

        line = constant_form(self._generator)
        if line is None:
            line = external_line_of(self._generator)
        arc = trusted_arc(sending_to_infinity(line) @ self._generator)
        return HermitianMDSCode(self.base_field(), arc=arc), (line @ self._generator).vector()

    def dual_code(self) -> DualArcCode:
        """
        Return the `[N, N - 3, 4]` code whose parity-check matrix is this generator matrix.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(256).dual_code()
            [258, 255, 4] dual Hermitian MDS code over GF(256)
        """
        return self._dual

    def permuted_code(self, p: Any) -> ArcCode:
        """
        Return the code with its positions permuted by ``p``. It is of the same class.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: C = HermitianMDSCode(5)
            sage: C.permuted_code(Permutation([2, 1, 3, 4, 5, 6])).arc()[0] == C.arc()[1]
            True
        """
        return self._restricted(column_order(p, int(self.length())))

    def punctured(self, positions: PositionsLike) -> Code:
        """
        Return the code without the given positions, counted from 0.

        While three positions remain it is an :class:`ArcCode` with the same messages.

        EXAMPLES::

            sage: from sage_hermcode import ArcCode
            sage: C = ArcCode(codes.GeneralizedReedSolomonCode(GF(7).list(), 3))
            sage: C.encode([1, 2, 3]), C.punctured([0, 6]).encode([1, 2, 3])
            ((1, 6, 3, 6, 1, 2, 2), (6, 3, 6, 1, 2))
        """
        kept = self._without(positions)
        return self._restricted(kept) if len(kept) >= 3 else DerivedCode(self._generator[:, kept].matrix())

    def shortened(self, positions: PositionsLike) -> Code:
        """
        Return the codewords that vanish at the given positions, without those positions.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(16).shortened([0])
            [17, 2] linear code over GF(16)
        """
        kept = self._without(positions)
        if len(kept) == self.length():
            return self
        removed = np.delete(np.arange(self.length()), kept)[:3]
        return DerivedCode(
            self._generator[:, removed].matrix().left_kernel().basis_matrix()
            * self._generator[:, kept].matrix()
        )

    def _without(self, positions: PositionsLike) -> NDArray[np.intp]:
        kept = np.delete(np.arange(self.length()), read_positions(positions, self.length()))
        if len(kept) == 0:
            raise ValueError("at least one position must remain")
        return kept

    def covering_radius(self) -> Integer:
        r"""
        Return the greatest distance from a word to the code.

        It comes from a theorem if the arc lies on a conic or `q > \binom{N-1}{3}`, and from
        an exact search if `q^{N-4} \le 2^{32}`. Otherwise a ``ValueError`` gives a bound.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: [HermitianMDSCode(8, N).covering_radius() for N in (8, 9, 10)]
            [5, 5, 6]
        """
        return Integer(covering_radius(self._generator))

    def is_generalized_reed_solomon(self) -> bool:
        """
        Return whether the arc lies on a conic. Length `q + 1` counts: it is the extended code.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: [HermitianMDSCode(8, N).is_generalized_reed_solomon() for N in (8, 9, 10)]
            [True, True, False]
        """
        return is_on_conic(self._generator)

    def to_generalized_reed_solomon(self) -> GeneralizedReedSolomonCode:
        """
        Return Sage's GRS code with the same codewords, or raise ``ValueError`` with the reason.

        If the columns of an :class:`ArcCode` are multiples of `(1, s, s^2)`, the evaluation points
        are those `s`, and the messages are the same. Otherwise **the basis changes**.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: C = HermitianMDSCode(11, 9)
            sage: R = C.to_generalized_reed_solomon(); R
            [9, 3, 7] Generalized Reed-Solomon Code over GF(11)
            sage: C == R
            True
        """
        return reed_solomon_code(self.geometry.base)
