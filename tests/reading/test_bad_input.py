"""Bad input gets an error that names the cause, and no input is changed."""

import numpy as np
import pytest
from sage.all import GF, QQ, RR, ZZ, LinearCode, Zmod, codes, matrix, vector

from sage_hermcode import (
    Arc,
    ArcCode,
    ArcSyndromeDecoder,
    ConeListDecoder,
    ConeProjectionDecoder,
    ErrorErasureDecoder,
    HermitianMDSCode,
    MaximumLikelihoodDecoder,
    PlaneFitDecoder,
)

REFUSED = (TypeError, ValueError)
K = GF(25, "e")


@pytest.mark.parametrize(
    ("args", "kwargs", "cause"),
    [
        *[((q,), {}, "prime power") for q in (6, 1, 0, -5)],
        *[((q,), {}, "finite field") for q in (5.0, "5", None, QQ, Zmod(6), True)],
        *[((5, n), {}, "between 3 and 6") for n in (2, 7, 0, -1)],
        ((4, 7), {}, "between 3 and 6"),
        *[((5, n), {}, "must be an integer") for n in (4.0, "4", GF(5)(4))],
        ((2**61 - 1,), {}, "2\\^20 \\+ 2"),
        ((2**21, 2**20 + 3), {}, "2\\^20 \\+ 2"),
        ((5, 4), {"arc": [(0, 0), (1, 0), (0, 1)]}, "must be 3"),
        ((5,), {"arc": [(0, 0), (1, 0)]}, "between 3"),
        ((5,), {"arc": 7}, "iterable"),
        ((5,), {"arc": [(0, 0), (1, 0), (0, 1), (1, 0)]}, r"\(1, 0\) is repeated"),
        ((5,), {"arc": [(0, 0, 1), (1, 1, 1), (2, 2, 2)]}, "repeated"),
        ((5,), {"arc": [(0, 0), (1, 0), (0, 1), (3, 0)]}, r"\(0, 0\), \(1, 0\) and \(3, 0\).*collinear"),
        ((5,), {"arc": [K(0), K.gen(), 2 * K.gen()]}, "0, e and 2\\*e.*collinear"),
        ((5,), {"arc": [(0, 0, 0), (1, 0, 0), (0, 1, 0)]}, "not a projective point"),
        ((5,), {"arc": [0, 1, 2]}, "pair or a triple"),
        ((5,), {"arc": [(0, 0), (1, 0), (0, 1.0)]}, "float"),
        ((5,), {"arc": [K(0), K(1), GF(25, "f").gen()]}, "no coercion"),
        ((9,), {"arc": [(0, 0), (1, 0), (0, 5)]}, "ambiguous"),
        ((5,), {"transversal": [0, 1, 2]}, "5 elements"),
        ((4,), {"transversal": list(GF(4))}, "same trace"),
    ],
)
def test_bad_codes(args, kwargs, cause):
    with pytest.raises(REFUSED, match=cause):
        HermitianMDSCode(*args, **kwargs)


def readers(code):
    names = [
        ("PlaneFit",),
        ("ErrorErasure",),
        ("List", 5),
        ("MaximumLikelihood",),
        ("ConeProjection",),
        ("ConeList",),
    ]
    decoders = [code.decoder(*name) for name in names] + [code.dual_code().decoder()]
    return [
        *[decoder.decode_to_code for decoder in decoders],
        *[decoder.decode_to_message for decoder in decoders],
        code.decoder().error_positions,
        code.decoder("ConeList").explain,
        code.syndrome,
        code.unencode,
        lambda word: code.decode_to_code(word, "NearestNeighbor"),
    ]


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ([], "length 10, not 0"),
        (None, "not None"),
        ([0] * 9, "length 10, not 9"),
        (vector(GF(9), 11), "length 10, not 11"),
        ("0" * 10, "not str"),
        (set(range(10)), "not set"),
        (np.zeros((1, 10), int), "shape"),
        ([0] * 9 + [1.0], "position 9.*float"),
        (np.zeros(10), "float"),
        (vector(RR, 10), "float"),
        ([QQ(1) / 2] * 10, "no coercion"),
        (["0"] * 10, "not an element"),
        (vector(GF(7), 10), "no coercion"),
        (vector(GF(81), 10), "no coercion"),
        ([GF(9, "other").gen()] * 10, "no coercion"),
        *[
            (w, r"5 is ambiguous.*F\(5\).*(from_integer|fetch_int)\(5\)")
            for w in ([5] * 10, vector(ZZ, [5] * 10))
        ],
        ([-3] * 10, "ambiguous"),
    ],
)
def test_bad_words(word, cause):
    code = HermitianMDSCode(9)
    assert word not in code
    for read in readers(code):
        with pytest.raises(REFUSED, match=cause):
            read(word)


def test_forms_of_a_word_are_read_alike_and_left_unchanged():
    code, entries = HermitianMDSCode(9), [-1] * 9 + [1]
    F, sent = code.base_field(), vector(GF(9), [2] * 10)
    forms = [list(entries), tuple(entries), np.array(entries, np.int8), vector(F, entries, sparse=True)]
    for word in forms + [vector(R, entries) for R in (F, GF(3), ZZ)]:
        before = list(word)
        for name in ("PlaneFit", "ErrorErasure", "MaximumLikelihood", "ConeProjection"):
            assert code.decode_to_code(word, name) == sent
        assert list(word) == before
    assert code.decode_to_code(sent) is not sent
    assert HermitianMDSCode(5).decode_to_code([6, 11, -4, 1, 10**30 + 1, 0]) == vector(GF(5), [1] * 6)


@pytest.mark.parametrize(
    ("message", "encoder", "cause"),
    [
        ([1, 2], None, "length 3"),
        ([1, 2, 5], "Systematic", "ambiguous"),
        ([1, 2, 0], "Hermitian", "length 2"),
        ([1, GF(81).gen()], "Hermitian", "not in the transversal"),
        ([GF(81, "x").gen(), 0], "Hermitian", "no coercion"),
        ([1, 2, 0], "Other", "no encoder named"),
    ],
)
def test_bad_messages(message, encoder, cause):
    with pytest.raises(REFUSED, match=cause):
        HermitianMDSCode(9).encode(message, encoder)


@pytest.mark.parametrize(
    "build",
    [
        PlaneFitDecoder,
        ErrorErasureDecoder,
        MaximumLikelihoodDecoder,
        ConeProjectionDecoder,
        ConeListDecoder,
        Arc.from_code,
    ],
)
def test_other_codes_are_refused(build):
    with pytest.raises(ValueError, match="dimension 3, not 4"):
        build(codes.GeneralizedReedSolomonCode(GF(7).list(), 4))
    with pytest.raises(TypeError, match="linear code"):
        build(matrix(GF(7), 3, 3))


@pytest.mark.parametrize("build", [ArcCode, Arc.from_code])
def test_a_code_that_is_not_mds_has_no_arc(build):
    for last, named in (([1, 0, 1], "0, 2 and 4"), ([0, 0, 0], "0, 1 and 4"), ([2, 2, 2], "0, 3 and 4")):
        with pytest.raises(ValueError, match=f"not MDS: columns {named}"):
            build(
                LinearCode(
                    matrix(
                        GF(7),
                        [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 2, 3] if last[0] == 1 else [1, 1, 1], last],
                    ).T
                )
            )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda C: C.decoder("Other"), "the decoders are .*PlaneFit"),
        (lambda C: C.decoder("List"), "radius"),
        (lambda C: C.decoder("List", 8), "at most N - 3 = 7"),
        (lambda C: C.decoder("List", -1), "at least 0"),
        (lambda C: (C.decoder("List", 2), C.decoder("List", 2.0)), "integer"),
        (lambda C: C.encoder("Systematic", (0, 0, 1)), "3 different"),
        (lambda C: C.punctured([10]), "between 0 and 9"),
        (lambda C: C.punctured([-1]), "between 0 and 9"),
        (lambda C: C.punctured(range(10)), "must remain"),
        (lambda C: C([1] + [0] * 9), "not in the code"),
        (lambda C: C.automorphism_group_gens("other"), "semilinear"),
        (lambda C: ArcSyndromeDecoder(C), "dimension N - 3"),
        (lambda C: C.decode_to_code(([0] * 10, [10]), "ErrorErasure"), "between 0 and 9"),
        (lambda C: C.decode_to_code(([0] * 10, [1.0]), "ErrorErasure"), "integer"),
        (lambda C: C.decode_to_code(([0] * 10, None), "ErrorErasure"), "erasures"),
        (lambda C: C.decode_to_code(([0] * 10, vector(GF(2), 9)), "ErrorErasure"), "length 10"),
        (lambda C: C.decode_to_code(([0] * 10, vector([2] * 10)), "ErrorErasure"), "only 0 and 1"),
        (lambda C: C.decode_to_code(([0] * 10, [0, 1] * 5), "ErrorErasure"), "flags or positions"),
        (lambda C: C.decode_array(np.zeros((2, 9), int)), r"shape \(rows, 10\)"),
        (lambda C: C.decode_array(np.zeros((1, 1, 10), int)), "shape"),
        (lambda C: C.decode_array(None), "array"),
        (lambda C: C.decode_array([[0] * 10, [0] * 9]), "row 1"),
        (lambda C: C.decode_array(np.zeros((2, 10))), "integers, not float64"),
        (lambda C: C.decode_array([[0.0] * 10]), "float"),
        (lambda C: C.decode_array([vector(GF(7), 10)]), "no coercion"),
        (lambda C: C.decode_array(np.ma.zeros((2, 10), int)), "masked"),
        (lambda C: C.decode_array(np.full((2, 10), 9, np.uint8)), "is 9.*0 to 8"),
        (lambda C: C.decode_array(np.full((2, 10), 256)), "is 256"),
        (lambda C: C.decode_array(np.full((2, 10), -1, np.int8)), "is -1"),
        (lambda C: C.decode_array([[2**70] * 10]), "0 to 8"),
        (lambda C: C.decode_array(np.zeros((2, 10), int), np.zeros((3, 10), bool)), "mask must have shape"),
        (lambda C: C.decode_array(np.zeros((2, 10), int), np.full((2, 10), 2)), "booleans"),
        (lambda C: C.decoder("MaximumLikelihood").decode_array([[0] * 10], [True] * 10), "no erasures"),
        (lambda C: C.encode_array([[0, 0, 9]]), "column 2"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(REFUSED, match=cause):
        call(HermitianMDSCode(9))


@pytest.mark.parametrize(
    ("q", "length", "decoder", "alternative"),
    [
        (4099, None, ("ConeProjection",), "PlaneFit"),
        (2**61 - 1, 5, ("ConeList",), "List"),
        (65537, None, ("List", 65000), "smaller radius"),
        (65537, None, ("MaximumLikelihood",), "List"),
    ],
)
def test_limits_name_an_alternative(q, length, decoder, alternative):
    with pytest.raises(ValueError, match=f"limit.*{alternative}"):
        HermitianMDSCode(q, length).decoder(*decoder)


def test_positions_are_erased_in_every_row():
    code = HermitianMDSCode(7)
    sent = code.encode_array([[1, 2, 3], [4, 5, 6]])
    words = sent.copy()
    words[:, [2, 4]] = 99
    for erasures in ([2, 4], (4, 2), {2, 4}, np.array([2, 4]), range(2, 5, 2)):
        result = code.decode_array(words, erasures)
        assert (result.codewords == sent).all() and not result.errors.any()
    assert (code.dual_code().decode_array([[9, 9, 0, 0, 0, 0, 0, 0]], [0, 1]).codewords == 0).all()
    # Flags of the wrong length are not the positions 0 and 1.
    for erasures, cause in (([0, 1, 1, 0], "distinct positions"), ([2, 8], "between 0 and 7")):
        with pytest.raises(ValueError, match=cause):
            code.decode_array(sent, erasures)
