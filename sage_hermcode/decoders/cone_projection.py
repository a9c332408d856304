"""
The decoder of Aguglia and Giuzzi.

EXAMPLES::

    sage: from sage_hermcode import HermitianMDSCode
    sage: C = HermitianMDSCode(GF(16))
    sage: sent = C.random_element()
    sage: received = channels.StaticErrorRateChannel(C.ambient_space(), 7)(sent)
    sage: C.decode_to_code(received, "ConeProjection") == sent
    True
"""

from __future__ import annotations

from ..cone.search import planes_by_projection
from ..cone.steps import cut, lifted_over
from ..support.protocols import Code, Vector, WordLike
from .base import SingleAnswer
from .cone_base import ConeDecoder


class ConeProjectionDecoder(ConeDecoder, SingleAnswer):
    r"""
    The decoder ``"ConeProjection"``: the codeword within `t = \lfloor (N - 3)/2 \rfloor`, as in the paper.

    It lifts the word to a cone, projects it from one center after another, factors a
    curve through the images, and reads the codeword off a linear factor.

    INPUT:

    - ``code`` -- any Sage linear code that is `[N, 3]` MDS
    - ``centers`` -- (default: :func:`external_line`) a line that misses the code's arc, as a
      linear form or its three coefficients; or any list of points that misses the arc
      and meets every line. Coordinates are as for :func:`lift`.

    EXAMPLES::

        sage: from sage_hermcode import ConeProjectionDecoder, HermitianMDSCode
        sage: C = HermitianMDSCode(5)
        sage: ConeProjectionDecoder(C)
        Cone-projection decoder for [6, 3, 4] Hermitian MDS code over GF(5)
        sage: ConeProjectionDecoder(C, centers=[(0, 0), (1, 1)])
        Traceback (most recent call last):
        ...
        ValueError: the centers are not a blocking set: they miss the line x - 2*t = 0
    """

    _title = "Cone-projection"
    _decoder_type = {"hard-decision", "always-succeed"}

    def __init__(self, code: Code, centers: object = None) -> None:
        super().__init__(code, centers)
        self._agreement = self._length - int(self.decoding_radius())

    def _arguments(self) -> tuple[object, ...]:
        return (self._given_centers(),)

    def decode_to_code(self, word: WordLike) -> Vector:
        """
        Return the codeword within the radius, or raise ``DecodingError``.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode
            sage: HermitianMDSCode(5).decoder("ConeProjection").decode_to_code([1, 1, 4, 1, 1, 1])
            (1, 1, 1, 1, 1, 1)
        """
        lifted = lifted_over(self._base, self._read(word))
        plane = next(planes_by_projection(lifted, self._centers, self._agreement), None)
        if plane is None:
            raise self._failure()
        return cut(self._base, plane).vector()
