"""
The dual of an `[N, 3]` MDS code: three check symbols protect up to `q - 1` symbols of data.

EXAMPLES::

    sage: from sage_hermcode import HermitianMDSCode
    sage: C = HermitianMDSCode(7).dual_code()
    sage: sent = C.encode([1, 2, 3, 4, 5]); sent[:5]
    (1, 2, 3, 4, 5)
    sage: C.decode_to_message(([None] * 3 + list(sent[3:]), [0, 1, 2]))
    (1, 2, 3, 4, 5)
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer

from ..arithmetic.arrays import FieldArray
from ..decoders.dual import ArcSyndromeDecoder
from ..geometry.code_geometry import HasGeometry
from ..reading.words import read_positions
from ..support.protocols import Code, Matrix, PositionsLike
from .base import MDSCode
from .encoders import GeneratorMatrixEncoder, SystematicEncoder
from .inherited.related import DerivedCode, PuncturedDual
from .inherited.weights import weights_of_redundancy_three
from .systematic import SystematicForm

if TYPE_CHECKING:
    from .arc_code import ArcCode


class DualArcCode(MDSCode):
    """
    The `[N, N - 3, 4]` dual of an :class:`ArcCode`, from its method ``dual_code``.

    Its parity-check matrix is that code's generator matrix. The message stands in the first
    `N - 3` positions, and three check symbols follow. The default decoder is
    :class:`ArcSyndromeDecoder`, which is also registered as ``"ErrorErasure"``.

    EXAMPLES::

        sage: from sage_hermcode import ArcCode
        sage: checks = matrix(GF(7), [[1, 1, 1, 0, 0], [2, 3, 0, 1, 0], [4, 2, 0, 0, 1]])
        sage: C = ArcCode(checks).dual_code(); C
        [5, 2, 4] dual MDS code over GF(7)
        sage: C.encode([1, 0])
        (1, 0, 6, 5, 3)
    """

    _title = "dual MDS code"
    _registered_encoders = {"GeneratorMatrix": GeneratorMatrixEncoder, "Systematic": SystematicEncoder}
    _registered_decoders = {"ArcSyndrome": ArcSyndromeDecoder, "ErrorErasure": ArcSyndromeDecoder}

    def __init__(self, code: ArcCode) -> None:
        if not isinstance(code, HasGeometry):
            raise TypeError(f"expected an ArcCode or a HermitianMDSCode, not {code!r}")
        self._primal, self._checks = code, code.geometry.generator
        dimension = int(code.length()) - 3
        self._form = self._systematic_form(range(dimension))
        super().__init__(code.geometry, dimension, self._form, "ArcSyndrome")

    def __reduce__(self) -> tuple[object, ...]:
        # type(self) is a class that Sage derives for the category, and it would be saved with Sage's field.
        return DualArcCode, (self._primal,), self.__getstate__()

    # What the methods that are shared with the code ask for.

    @property
    def _matrix(self) -> Matrix:
        return self._form.matrix

    def _systematic_form(self, positions: Sequence[int]) -> SystematicForm:
        return SystematicForm(self._checks, positions, dual=True)

    def _syndrome(self, word: FieldArray) -> FieldArray:
        return self._checks @ word

    def _weights(self) -> dict[int, int]:
        return weights_of_redundancy_three(int(self.length()), int(self.base_field().order()))

    def _of_dimension_three(self, other: Code) -> Code:
        return other.dual_code()

    def _scaling(self, scales: FieldArray) -> FieldArray:
        return scales.like(1) / scales

    def permuted_code(self, p: Any) -> DualArcCode:
        """
        Return the code with its positions permuted by ``p``. It is of the same class.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(5).dual_code().permuted_code(Permutation([2, 1, 3, 4, 5, 6]))
            [6, 3, 4] dual Hermitian MDS code over GF(5)
        """
        return self._primal.permuted_code(p).dual_code()

    def dual_code(self) -> ArcCode:
        """
        Return the code of dimension 3.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: C = HermitianMDSCode(7)
            sage: C.dual_code().dual_code() is C
            True
        """
        return self._primal

    def covering_radius(self) -> Integer:
        """
        Return 2 if the arc is complete, and 3 otherwise.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: [HermitianMDSCode(8, N).dual_code().covering_radius() for N in (9, 10)]
            [3, 2]
        """
        return Integer(2 if self._primal.arc().is_complete() else 3)

    def punctured(self, positions: PositionsLike) -> Code:
        """
        Return Sage's punctured code, whose default decoder fills the given positions as erasures.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(7).dual_code().punctured([0]).minimum_distance()
            3
        """
        removed = read_positions(positions, self.length())
        if len(removed) == self.length():
            raise ValueError("at least one position must remain")
        return PuncturedDual(self, removed)

    def shortened(self, positions: PositionsLike) -> Code:
        """
        Return the codewords that vanish at the given positions, without those positions.

        It is of the same class while three positions remain.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(256).dual_code().shortened(range(155))
            [103, 100, 4] dual Hermitian MDS code over GF(256)
        """
        punctured = self._primal.punctured(positions)
        if punctured.length() < 3:
            return DerivedCode(matrix(self.base_field(), 0, punctured.length()))
        return punctured.dual_code()


class DualHermitianMDSCode(DualArcCode):
    """
    The :class:`DualArcCode` of a :class:`HermitianMDSCode`.

    EXAMPLES::

        sage: from sage_hermcode import HermitianMDSCode
        sage: C = HermitianMDSCode(7).dual_code(); C
        [8, 5, 4] dual Hermitian MDS code over GF(7)
        sage: C.weight_distribution()
        [1, 0, 0, 0, 420, 1008, 4032, 6432, 4914]
    """

    _title = "dual Hermitian MDS code"
    _registered_encoders = dict(DualArcCode._registered_encoders)
    _registered_decoders = dict(DualArcCode._registered_decoders)

    def __reduce__(self) -> tuple[object, ...]:
        return DualHermitianMDSCode, (self._primal,), self.__getstate__()
