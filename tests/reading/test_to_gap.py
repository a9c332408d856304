"""Only the prime field means the same to GAP under every modulus."""

import pytest
from sage.all import GF, libgap

from sage_hermcode.reading.foreign import to_gap


def test_the_generator_alone_needs_the_conway_modulus():
    field = GF(9, "i", modulus=[1, 0, 1])
    assert to_gap(field, [[0, 1, 2]]) == libgap([[GF(3)(n) for n in range(3)]])
    with pytest.raises(TypeError, match="Conway"):
        to_gap(field, [[0, 1, 3]])
    assert to_gap(GF(9), [[3]])[0][0] == libgap.Z(9)
