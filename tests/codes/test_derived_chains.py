"""Any chain of duals, extensions, puncturings and shortenings agrees with linear algebra."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from sage.all import GF, channels, dumps, loads, matrix, vector

from sage_hermcode import HermitianMDSCode

#: Each step on a code, and on the matrix whose rows span it.
STEPS = {
    "dual": (lambda code: code.dual_code(), lambda G: G.right_kernel().basis_matrix()),
    "extend": (
        lambda code: code.extended_code(),
        lambda G: G.augment(-G * matrix(G.base_ring(), G.ncols(), 1, [1] * G.ncols())),
    ),
    "puncture": (lambda code: code.punctured([0]), lambda G: G.delete_columns([0])),
    "puncture two": (lambda code: code.punctured([1, 2]), lambda G: G.delete_columns([1, 2])),
    "shorten": (
        lambda code: code.shortened([1]),
        lambda G: (G[:, 1].left_kernel().basis_matrix() * G).delete_columns([1]),
    ),
}


@given(st.sampled_from([3, 4, 5]), st.lists(st.sampled_from(sorted(STEPS)), min_size=2, max_size=4))
@example(7, ["dual", "puncture", "extend"])
@example(5, ["dual", "puncture", "puncture"])
@example(5, ["dual", "extend", "puncture"])
@example(5, ["dual", "puncture two", "extend"])
@example(5, ["dual", "puncture two", "puncture two"])
@example(5, ["puncture two", "extend"])
@example(5, ["extend", "puncture", "extend"])
@example(5, ["shorten", "shorten", "extend"])
def test_chains(q, steps):
    code = HermitianMDSCode(q)
    rows = code.generator_matrix()
    for on_code, on_matrix in map(STEPS.get, steps):
        if code.length() > 3:
            code, rows = on_code(code), on_matrix(rows)
    words = rows.row_space()
    for twin in code, loads(dumps(code)):
        assert twin.generator_matrix().row_space() == words == twin.parity_check_matrix().right_kernel()
        assert twin.dimension() == words.dimension()
    for word in words.zero(), words.random_element(), code.ambient_space().random_element():
        assert (word in code) == (list(word) in code) == (word in words)
    if words.dimension():
        distance = min(word.hamming_weight() for word in words if word) if len(words) < 4000 else 1
        for errors in 0, *[(distance - 1) // 2] * 4:
            sent = words.random_element()
            received = channels.StaticErrorRateChannel(code.ambient_space(), errors)(sent)
            assert code.decode_to_code(received) == sent
            assert code.encode(code.decoder().decode_to_message(received)) == sent


def test_a_long_chain_is_decoded_through_its_first_code():
    code = HermitianMDSCode(256, 40).dual_code().extended_code().punctured([0]).extended_code()
    sent = code.random_element()
    assert code.decode_to_code(sent + vector(GF(256), [0] * 9 + [1] + [0] * 31)) == sent
    assert code.decoder().decoding_radius() == 1


def test_the_limits_hold_after_the_first_decoder():
    code = HermitianMDSCode(16).extended_code()
    code.decoder()
    with pytest.raises(ValueError, match="limited"):
        code.decoder("Syndrome")
