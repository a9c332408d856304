"""A user's own points and matrix are taken as they are, and every answer is in those coordinates."""

from itertools import permutations

import pytest
from hypothesis import given, settings
from oracles import FIELDS, BruteForce, answer, labels, noisy, plain, spliced
from sage.all import (
    GF,
    LinearCode,
    codes,
    diagonal_matrix,
    dumps,
    loads,
    matrix,
    randrange,
    sample,
    vector,
)
from strategies import generators, moved, rs_points, twist

from sage_hermcode import (
    ArcCode,
    HermitianMDSCode,
    ProjectiveArc,
    arcs,
    compare_with_reed_solomon,
    section,
    simulate,
)


@settings(max_examples=30)
@given(generators())
def test_decoders_on_the_given_words(G):
    code, F, N = ArcCode(G), G.base_ring(), G.ncols()
    oracle, t, message = BruteForce(LinearCode(G)), (N - 3) // 2, (F**3).random_element()
    assert code.generator_matrix() == loads(dumps(code)).generator_matrix() == G
    assert code.encode(message) == message * G
    for word in (noisy(message * G, t), noisy(message * G, t + 1), spliced(code, 2)):
        expected = oracle.unique(word)
        for name in ("PlaneFit", "ErrorErasure", "ConeProjection"):
            assert answer(code.decoder(name), word) == expected
        assert code.decode_to_code(word, "MaximumLikelihood") == oracle.within(word, N - 3)[0]
        radius = code.decoder("ConeList").decoding_radius()
        assert code.decode_to_code(word, "ConeList") == oracle.within(word, radius)
        assert code.decode_to_code(word, "List", radius) == oracle.within(word, radius)
        record = code.decoder("ConeProjection").explain(word)
        assert record.codeword == expected
        for P, (x, y, w), r in zip(record.lifted, G.columns(), word):
            assert matrix([list(P), [x, y, r, w]]).rank() == 1
        if expected is not None:
            assert record.message * G == code.decode_to_message(word) * G == expected
            assert section(code, record.plane) == expected
            assert all(record.plane(x, y, c, w) == 0 for (x, y, w), c in zip(G.columns(), expected))
            assert code.decode_array([word]).messages.tolist() == [labels(record.message)]


@settings(max_examples=30)
@given(generators(most=10))
def test_structure_of_the_given_code(G):
    code, generic, F, N = ArcCode(G), LinearCode(G), G.base_ring(), G.ncols()
    dual = code.dual_code()
    assert code == generic == ArcCode(generic)
    assert dual.parity_check_matrix() == G
    word = code.ambient_space().random_element()
    assert (dual.syndrome(word), code.syndrome(word)) == (G * word, code.parity_check_matrix() * word)
    data = (F ** (N - 3)).random_element()
    sent = dual.encode(data)
    assert G * sent == 0
    assert sent[: N - 3] == data == loads(dumps(dual)).decode_to_message(noisy(sent, 1))

    model, multipliers = code.hermitian_model()
    assert LinearCode(model.generator_matrix() * diagonal_matrix(multipliers)) == generic
    if code.is_generalized_reed_solomon() and F.order() >= N:
        assert plain(code.to_generalized_reed_solomon()) == generic
    if N > 3:
        assert code.punctured([0]).generator_matrix() == G[:, 1:]
        assert plain(code.shortened([1])) == plain(generic.shortened([1]))
        assert plain(dual.shortened([1])) == plain(generic.dual_code().shortened([1])) or N == 4

    other = LinearCode(moved(twist(G, randrange(F.degree())))[:, sample(range(N), N)])
    for ours, theirs in ((code, other), (dual, ArcCode(other).dual_code())):
        found, g = ours.is_equivalent(theirs, certificate=True)
        assert found
        assert all(g * (F.gen() * row) in theirs for row in ours.generator_matrix())
        symmetries, order = ours.automorphism_group_gens()
        assert all(h * row in ours for h in symmetries for row in ours.generator_matrix())
        assert order == model.automorphism_group_gens()[1]


@settings(max_examples=15)
@given(generators([GF(3), GF(4), GF(5)], most=5))
def test_permutations_of_the_given_code(G):
    code, N, space = ArcCode(G), G.ncols(), G.row_space()
    count = sum(G[:, list(order)].row_space() == space for order in permutations(range(N)))
    assert code.permutation_automorphism_group().order() == count
    shuffled = LinearCode(G[:, sample(range(N), N)])
    found, p = code.is_permutation_equivalent(shuffled, "verbose")
    assert found
    assert code.permuted_code(p) == shuffled
    scaled = (G * diagonal_matrix(G.base_ring(), [-G.base_ring().gen()] + [1] * (N - 1))).row_space()
    expected = any(G[:, list(order)].row_space() == scaled for order in permutations(range(N)))
    assert code.is_permutation_equivalent(LinearCode(scaled.basis_matrix())) == expected


def test_inequivalent_codes():
    code = ArcCode(arcs.hyperoval(16, projective=True))
    not_mds = LinearCode(code.generator_matrix()[:, [0, *range(17)]])
    others = [HermitianMDSCode(16, arc=arcs.hyperoval(16, "lunelli_sce")), code.dual_code(), not_mds]
    for other in [*others, HermitianMDSCode(17)]:
        assert code.is_equivalent(other, certificate=True) == (False, None)
    twin = HermitianMDSCode(FIELDS["own modulus"])
    assert code.is_equivalent(twin)
    with pytest.raises(ValueError, match="cannot change the field"):
        code.is_equivalent(twin, certificate=True)


def test_reed_solomon_code_of_its_points():
    code, theirs = ArcCode(ProjectiveArc(7, rs_points(7))), codes.GeneralizedReedSolomonCode(GF(7).list(), 3)
    assert all(code.decode_to_code(word) == word for word in theirs)
    assert list(code.encode([1, 2, 3])) == [1 + 2 * s + 3 * s * s for s in GF(7)]
    assert code.to_generalized_reed_solomon() == theirs
    assert code.hermitian_model() == (code, vector(GF(7), [1] * 7))
    assert code.covering_radius() == 4
    assert "yes" in str(compare_with_reed_solomon(code))


def test_triple_parity_on_bytes():
    a = GF(256).gen()
    columns = [(1, a**j, a ** (2 * j)) for j in range(5)] + [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    code = ArcCode(ProjectiveArc(256, columns)).dual_code()
    stored = b"hello" + bytes([98, 246, 66])
    assert code.encode_array(b"hello").tobytes() == bytes(labels(code.encode(b"hello"))) == stored
    assert code.decode_array(b"j" + stored[1:]).messages.tobytes() == b"hello"
    assert bytes(labels(code.decode_to_message((bytearray(b"???" + stored[3:]), [0, 1, 2])))) == b"hello"


def test_every_source_has_all_decoders():
    grs = codes.GeneralizedReedSolomonCode(GF(7).list(), 3, [1, 2, 3, 4, 5, 6, 1])
    G = grs.generator_matrix()
    for source in (G, G.sparse_matrix(), grs, ProjectiveArc(G), ArcCode(G)):
        assert ArcCode(source).generator_matrix() == G
        assert ArcCode(source).decoders_available() == HermitianMDSCode(7).decoders_available()
    assert ArcCode(arcs.conic(7)).generator_matrix().columns() == [vector([*P, 1]) for P in arcs.conic(7)]
    assert str(ArcCode(G)) == "[7, 3, 5] MDS code over GF(7)"
    ours, theirs = (
        simulate(c, [0.3], words=99, seed=1, decoder=d) for c, d in ((ArcCode(G), None), (grs, "Gao"))
    )
    assert ours.word_error_rates == theirs.word_error_rates
