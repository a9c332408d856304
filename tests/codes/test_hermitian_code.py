"""The code is the paper's."""

from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import FIELDS, ORDERS, PAPER_EXPONENTS, alphabet, is_arc, longest, noisy, paper_code, plain
from sage.all import GF, ProjectiveSpace, latex, matrix, set_random_seed, vector
from sage.coding.encoder import EncodingError
from sage.coding.linear_code import LinearCode

from sage_hermcode import Arc, HermitianMDSCode, arcs


def evaluate(code, x, y):
    return tuple(form(x, y, 1) for form in code.hermitian_forms())


def test_example_of_the_paper():
    code = paper_code()
    e = code.extension_field().gen()
    assert e**2 - e + 2 == 0
    assert code.generator_matrix() == matrix(GF(5), [[1] * 6, [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]])
    X, Y, Z = code.hermitian_forms()[0].parent().gens()
    printed = zip((15, 20, 16, 3, 8, 4), PAPER_EXPONENTS)
    assert code.hermitian_forms() == [
        X**6 + Y**5 * Z + Y * Z**5 + e**a * X**5 * Z + e**b * X * Z**5 for a, b in printed
    ]
    assert code.weight_distribution() == [1, 0, 0, 0, 60, 24, 40]


@pytest.mark.parametrize(
    "F", [GF(2), GF(3), GF(4), GF(5), GF(4, "a"), FIELDS["ntl"], GF(9, "i", modulus=[1, 0, 1])], ids=str
)
def test_forms_on_omega_are_the_code(F):
    code = HermitianMDSCode(F)
    embed, forms, encoder = code.embedding(), code.hermitian_forms(), code.encoder("Hermitian")
    values = set()
    for x, y in product(code.extension_field(), code.transversal()):
        word, codeword = tuple(form(x, y, 1) for form in forms), encoder.encode((x, y))
        assert tuple(map(embed, codeword)) == word
        assert encoder.unencode(codeword) == (x, y)
        values.add(word)
    assert values == {tuple(map(embed, c)) for c in plain(code)}
    assert len(values) == encoder.message_space().cardinality() == len(list(encoder.message_space()))


@pytest.mark.parametrize("q", [3, 4, 5])
def test_remark_on_intersections(q):
    code = HermitianMDSCode(q)
    K, S = code.extension_field(), list(code.transversal())
    curves = [{(x, y) for x, y in product(K, K) if form(x, y, 1) == 0} for form in code.hermitian_forms()]
    for first, second in combinations(curves, 2):
        assert len(first & second) == q**2
        assert sum(y in S for _, y in first & second) == q
    assert set.intersection(*curves) == {(K(0), y) for y in K if y**q + y == 0}


@pytest.mark.parametrize("q", [4, 5])
def test_corrected_laws_for_sums_and_multiples(q):
    code = HermitianMDSCode(q)
    K, omega, printed_fails = code.extension_field(), code.encoder("Hermitian").message_space(), 0
    for _ in range(60):
        (x0, y0), (x1, y1), k = (
            omega.random_element(),
            omega.random_element(),
            code.embedding()(GF(q).random_element()),
        )
        total = tuple(a + b for a, b in zip(evaluate(code, x0, y0), evaluate(code, x1, y1)))
        assert evaluate(code, x0 + x1, y0 + y1 - x0**q * x1) == total
        printed_fails += evaluate(code, x0 + x1, y0 + y1 - x0**q * x1 - x1**q * x0) != total
        y = next(y for y in K if y**q + y == (k - k**2) * x0 ** (q + 1) + k * (y0**q + y0))
        assert evaluate(code, k * x0, y) == tuple(k * a for a in evaluate(code, x0, y0))
    assert printed_fails


@pytest.mark.parametrize("q", ORDERS)
def test_closed_forms_agree_with_sage(q):
    for length in sorted({3, 4, q // 2 + 2, longest(q)} & set(range(3, longest(q) + 1))):
        code = HermitianMDSCode(q, length)
        generic = plain(code)
        assert code.minimum_distance() == generic.minimum_distance()
        assert code.weight_distribution() == generic.weight_distribution()
        assert code.weight_enumerator() == generic.weight_enumerator()
        assert code.weight_enumerator("t", bivariate=False) == generic.weight_enumerator("t", bivariate=False)


def test_algorithm_runs_the_generic_routine():
    code = HermitianMDSCode(7)
    assert code.minimum_distance(algorithm="gap") == 6
    assert code.weight_enumerator(algorithm="gap") == code.weight_enumerator()
    with pytest.raises(NotImplementedError, match="256"):
        HermitianMDSCode(257, 5).minimum_distance(algorithm="gap")


@pytest.mark.parametrize("F", FIELDS.values(), ids=FIELDS)
def test_any_field_is_kept(F):
    code = HermitianMDSCode(F)
    assert code.base_field() is F
    assert is_arc(code.generator_matrix().columns())
    embed, a, b = code.embedding(), F.gen(), F.random_element()
    assert embed(a * b + a) == embed(a) * embed(b) + embed(a)
    assert Arc(F, code.lambdas()) == code.arc()
    weights = [0] * (code.length() + 1)
    for codeword in plain(code):
        weights[codeword.hamming_weight()] += 1
    assert weights == code.weight_distribution()


@pytest.mark.parametrize("q", [2**61 - 1, 2**80, (2**31 - 1) ** 2, 1048583])
def test_short_code_over_a_huge_field(q):
    code = HermitianMDSCode(q, 11)
    assert is_arc(code.generator_matrix().columns())
    assert sum(code.weight_distribution()) == q**3
    sent = code.random_element()
    assert code.decode_to_code(noisy(sent, 4)) == sent
    assert code.decode_to_code(noisy(sent, 7), "List", 7) == [sent]
    assert code.decode_to_code(noisy(sent, 7), "MaximumLikelihood") == sent
    assert code.encode(code.unencode(sent, "Hermitian"), "Hermitian") == sent
    assert code.to_generalized_reed_solomon().generator_matrix()[2] in code
    messages = [[q - 1, 0, 1]]
    assert code.decode_array(code.encode_array(messages)).messages.tolist() == messages
    check = code.dual_code().random_element()
    assert code.dual_code().decode_to_code(noisy(check, 1)) == check


def test_forms_of_high_degree():
    form = HermitianMDSCode(65537, 3).hermitian_forms()[0]
    assert form.degree() == 65538
    assert HermitianMDSCode(65537).weight_enumerator().degree() == 65538
    with pytest.raises(ValueError, match="cannot have degree"):
        HermitianMDSCode(2**61 - 1, 3).hermitian_forms()


def test_generator_matrices_are_the_same_in_every_sage():
    """Both supported Sages run this. The standard arc is recomputed here with Sage's own elements."""
    for q, nu in ((5, 1), (7, 3), (8, 1), (9, GF(9).gen())):
        F, code = GF(q), HermitianMDSCode(q)
        order = alphabet(F)
        points = [((s * s - nu) / (s * s + s + nu), (2 * s + 1) / (s * s + s + nu)) for s in order] + [
            (1, 0),
            (0, 0),
        ]
        assert list(code.arc()) == points[: longest(q)]
        columns = matrix(F, [(1, x, y) for x, y in code.arc()]).transpose()
        frame = matrix(F, [[1, 1, 1], [0, 1, 0], [0, 0, 1]])
        assert code.generator_matrix() == frame * columns[:, :3].inverse() * columns


def test_three_ways_to_give_the_arc():
    code, F = paper_code(), GF(5)
    pairs = list(code.arc())
    triples = [(2 * x, 2 * y, 2) for x, y in pairs]
    for given_arc in (pairs, triples, map(ProjectiveSpace(2, F), triples), code.arc()):
        assert HermitianMDSCode(F, arc=given_arc).generator_matrix() == code.generator_matrix()
    conic = [(1, s, s * s) for s in F] + [(0, 0, 1)]
    moved = Arc(F, conic)
    found, g = moved.is_equivalent(Arc.from_code(LinearCode(matrix(F, conic).transpose())), certificate=True)
    assert found
    assert g.permutation() == list(range(6))


def test_own_transversal():
    K = GF(16, "k")
    by_trace = {y**4 + y: y for y in K}
    code = HermitianMDSCode(GF(4, "a"), transversal=by_trace.values())
    assert code.extension_field() is K
    assert list(code.transversal()) == list(by_trace.values())
    for codeword in plain(code):
        x, y = code.unencode(codeword, "Hermitian")
        assert y in by_trace.values()
        assert evaluate(code, x, y) == tuple(map(code.embedding(), codeword))


@given(st.sampled_from(list(FIELDS.values())), st.integers(0, 2**30), st.data())
def test_linear_encoders(F, seed, data):
    set_random_seed(seed)
    primal = HermitianMDSCode(F, arc=arcs.random(F, data.draw(st.integers(4, 9))))
    for code in (primal, primal.dual_code()):
        k = int(code.dimension())
        message = (F**k).random_element()
        positions = data.draw(st.permutations(range(code.length())))[:k]
        for encoder in (code.encoder(), code.encoder("Systematic"), code.encoder("Systematic", positions)):
            codeword = encoder.encode(message)
            assert codeword == message * encoder.generator_matrix()
            assert codeword in plain(code)
            assert encoder.unencode(codeword) == message
            with pytest.raises(EncodingError):
                encoder.unencode(noisy(codeword, 1))
        assert vector(codeword[i] for i in positions) == message


def test_building_is_lazy():
    code = HermitianMDSCode(4099)
    word = code.random_element()
    assert word in code
    assert noisy(word, 1) not in code
    assert code == HermitianMDSCode(4099)
    assert code.encode(code.decode_to_message(noisy(word, 2048))) == word
    lazy = {"_matrix", "_extension", "_dual"}
    assert not lazy & set(vars(code))
    code.generator_matrix(), code.extension_field(), code.dual_code()
    assert lazy <= set(vars(code))


def test_equality_and_hashing():
    code = HermitianMDSCode(7)
    moved = HermitianMDSCode(7, arc=[(x + 1, 2 * y) for x, y in code.arc()])
    assert code == moved == plain(code) == code
    assert hash(code) == hash(moved)
    assert code.encoder("Hermitian") != moved.encoder("Hermitian")
    message = (code.extension_field().gen(), 0)
    assert code.encode(message, "Hermitian") != moved.encode(message, "Hermitian")
    assert code != HermitianMDSCode(7, arc=[code.arc()[1], code.arc()[0], *code.arc()[2:]])
    assert all(
        code != other for other in (HermitianMDSCode(7, 7), code.dual_code(), HermitianMDSCode(8, 8), 7, None)
    )


def test_printing_and_registries():
    code = HermitianMDSCode(GF(16))
    assert isinstance(code, LinearCode)
    assert latex(code).startswith("[18, 3, 16]")
    for part in (code.encoder(), code.decoder(), code.dual_code().decoder()):
        assert latex(code.base_field()) in latex(part)
    assert {"Syndrome", "NearestNeighbor", "InformationSet"} < set(code.decoders_available())
    assert not {"PlaneFit", "ConeProjection"} & set(plain(code).decoders_available())
    assert "Hermitian" not in plain(code).encoders_available()
