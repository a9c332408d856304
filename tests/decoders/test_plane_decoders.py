"""The linear-time, erasure, list and maximum-likelihood decoders."""

import random
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import FIELDS, BruteForce, all_words, answer, damaged, labels, longest, noisy, spliced, word_of
from sage.all import GF, channels, codes, randrange, sample, set_random_seed, vector

from sage_hermcode import (
    DecodingError,
    ErrorErasureDecoder,
    HermitianMDSCode,
    ListDecoder,
    MaximumLikelihoodDecoder,
    PlaneFitDecoder,
    arcs,
)
from sage_hermcode.decoders import list_decoder


def hard_words(code):
    N, t = int(code.length()), (int(code.length()) - 3) // 2
    # Three errors in as many blocks of five as possible leave the fewest votes.
    blockwise = [i for i in range(N) if i % 5 < 3] + [i for i in range(N) if i % 5 >= 3]
    for count in (t, t + 1):
        for order in (
            range(N),
            range(N)[::-1],
            blockwise,
            blockwise[::-1],
            [*range(0, N, 2), *range(1, N, 2)],
        ):
            sent, other, positions = code.random_element(), code.random_element(), set(list(order)[:count])
            yield damaged(sent, positions)
            yield vector([(other if i in positions else sent)[i] for i in range(N)])


@pytest.mark.parametrize(("q", "length"), [(q, n) for q in (2, 3, 4, 5) for n in range(3, longest(q) + 1)])
def test_every_word(q, length):
    code, words = HermitianMDSCode(q, length), all_words(q, length)
    codewords = BruteForce(code).codewords
    distances = (words[:, None] != codewords).sum(axis=2)
    result, close = code.decode_array(words), distances.min(axis=1) <= (length - 3) // 2
    assert (result.failed == ~close).all()
    assert (result.errors == np.where(close, distances.min(axis=1), -1)).all()
    assert (result.codewords == codewords[distances.argmin(axis=1)] * close[:, None]).all()
    assert (code.encode_array(result.messages) == result.codewords).all()
    assert (
        code.decoder("MaximumLikelihood").decode_array(words[::7]).errors == distances.min(axis=1)[::7]
    ).all()


@pytest.mark.parametrize("length", [*range(3, 21), 33, 34])
def test_hard_words(length, either_path):
    code = HermitianMDSCode(32 if length > 18 or length % 2 else 17, length)
    oracle = BruteForce(code)
    for word in hard_words(code):
        assert answer(code.decoder(), word) == oracle.unique(word)


@pytest.mark.parametrize("kept", range(3, 15))
def test_every_error_pattern_among_few_kept_symbols(kept):
    """No block of the code keeps four symbols, so the kept ones must be cut into new blocks."""
    code, t, rng = HermitianMDSCode(256), (kept - 3) // 2, np.random.default_rng(kept)
    positions = np.arange(kept) * 17
    patterns = [positions[list(pattern)] for pattern in combinations(range(kept), t)]
    sent = code.encode_array(rng.integers(0, 256, (len(patterns), 3)))
    words = sent.copy()
    for word, pattern in zip(words, patterns):
        word[pattern] ^= rng.integers(1, 256, t, np.uint8)
    result = code.decode_array(words, ~np.isin(np.arange(258), positions))
    assert (result.codewords == sent).all()
    assert (result.errors == t).all()


@pytest.mark.parametrize("q", [256, 257, 3**7, 2**12])
def test_long_codes(q):
    code = HermitianMDSCode(q)
    N, t, rng = int(code.length()), int(code.decoder().decoding_radius()), np.random.default_rng(q)
    sent = code.encode_array(rng.integers(0, q, (1, 3)))[0]
    # The erasures leave few quadruples whole, so that new blocks decide.
    for erased in (0, N - 200):
        kept = np.sort(rng.permutation(N)[erased:])
        blockwise = kept[np.argsort(np.arange(len(kept)) % 5 >= 3, kind="stable")]
        for order in (kept, kept[::-1], blockwise):
            for extra in (0, 1):
                word, bad = sent.astype(int), order[: (len(kept) - 3) // 2 + extra]
                word[bad] = (word[bad] + rng.integers(1, q, len(bad))) % q
                result = code.decode_array(word[None], ~np.isin(np.arange(N), kept) if erased else None)
                assert result.failed[0] if extra else (result.codewords[0] == sent).all()
    sent = code.random_element()
    assert code.decode_to_code(noisy(sent, t)) == sent


def test_longest_code():
    code = HermitianMDSCode(2**20)
    word = code.encode_array([[1, 2, 3]])
    word[0, : 2**19 - 1] ^= 1 + np.arange(2**19 - 1, dtype=np.uint32)
    result = code.decode_array(word)
    assert (result.messages.tolist(), result.errors.tolist()) == ([[1, 2, 3]], [2**19 - 1])


@given(st.sampled_from(list(FIELDS.values())), st.integers(3, 10), st.integers(0, 6), st.integers(0, 2**30))
def test_kernel_generic_path_and_cone_agree(without_kernel, F, length, errors, seed):
    set_random_seed(seed)
    points = list(arcs.random(F, length))
    code = HermitianMDSCode(F, arc=points)
    word, radius = noisy(code.random_element(), min(errors, length)), randrange(length - 2)
    with without_kernel():
        generic = HermitianMDSCode(F, arc=points)
        expected = [
            answer(generic.decoder(*d), word) for d in (["PlaneFit"], ["List", radius], ["MaximumLikelihood"])
        ]
    assert [
        answer(code.decoder(*d), word) for d in (["PlaneFit"], ["List", radius], ["MaximumLikelihood"])
    ] == expected
    assert answer(code.decoder("ConeProjection"), word) == expected[0]


def test_random_state_is_left_alone():
    code = HermitianMDSCode(16)
    words = [noisy(code.random_element(), errors) for errors in (7, 9)]

    def draws(work):
        set_random_seed(1)
        random.seed(1)
        work()
        return randrange(2**60), GF(2**61 - 1).random_element(), GF(16).random_element(), random.random()

    fresh = GF(17**2, "unseen")
    assert draws(lambda: None) == draws(
        lambda: [HermitianMDSCode(fresh)] + [answer(code.decoder(), w) for w in words]
    )


@pytest.mark.parametrize("q", [5, 8, 9])
def test_erasures_against_brute_force(q, either_path):
    code = HermitianMDSCode(q)
    N, decoder, oracle = int(code.length()), code.decoder("ErrorErasure"), BruteForce(code)
    for erasures in range(N + 1):
        for errors in range(N - erasures + 1):
            word, flags = channels.ErrorErasureChannel(code.ambient_space(), errors, erasures)(
                code.random_element()
            )
            erased = flags.support()
            close = oracle.near(labels(word), (N - 3 - erasures) // 2, erased)
            expected = word_of(code.base_field(), close[0]) if close else None
            junk = [None if i in erased else x for i, x in enumerate(word)]
            for given_erasures in (
                flags,
                [bool(f) for f in flags],
                set(erased),
                erased[::-1] * 3 if erasures > 2 else erased,
            ):
                assert answer(decoder, (junk, given_erasures)) == expected
            assert answer(decoder, decoder.input_space()((word, flags))) == expected
            if close:
                assert decoder.error_positions((junk, flags)) == sorted(
                    set((word - expected).support()) - set(erased)
                )
    with pytest.raises(DecodingError, match="erasures are more than"):
        decoder.decode_to_code((code.zero(), range(N - 2)))


@pytest.mark.parametrize("F", [GF(4), GF(7), GF(13), FIELDS["odd"], FIELDS["own modulus"]], ids=str)
def test_lists_and_nearest_codewords(F, either_path):
    code = HermitianMDSCode(F)
    N, oracle = int(code.length()), BruteForce(code)
    for word in (
        code.random_element(),
        noisy(code.random_element(), N // 2),
        spliced(code, 2),
        spliced(code, N),
    ):
        for radius in range(N - 2):
            assert code.decode_to_code(word, "List", radius) == oracle.within(word, radius)
        assert code.decode_to_code(word, "MaximumLikelihood") == oracle.within(word, N - 3)[0]
        assert list(map(code.encode, code.decode_to_message(word, "List", radius=N - 3))) == oracle.within(
            word, N - 3
        )


def test_nearest_codeword_of_random_words():
    for q, length in ((31, 6), (31, 12), (32, 34)):
        code = HermitianMDSCode(q, length)
        oracle, words = BruteForce(code), np.random.default_rng(0).integers(0, q, (30, length))
        found = code.decoder("MaximumLikelihood").decode_array(words).codewords
        assert found.tolist() == [oracle.near(word, length - 3)[0] for word in words]


def test_overlong_list_is_refused(monkeypatch):
    monkeypatch.setattr(list_decoder, "MAX_SYMBOLS", 1000)
    code = HermitianMDSCode(16)
    with pytest.raises(ValueError, match="smaller radius"):
        code.decode_to_code(spliced(code, 18), "List", 15)


@pytest.mark.parametrize("q", [7, 16])
def test_codes_of_sage(q, either_path):
    F = GF(q)
    grs = codes.GeneralizedReedSolomonCode(F.list(), 3, [F._random_nonzero_element() for _ in F])
    for code in (grs, codes.LinearCode(grs.generator_matrix().echelon_form())):
        oracle, message = BruteForce(code), (F**3).random_element()
        for word in list(hard_words(code))[::3]:
            assert answer(PlaneFitDecoder(code), word) == oracle.unique(word)
            assert ListDecoder(code, q - 4).decode_to_code(word) == oracle.within(word, q - 4)
            assert MaximumLikelihoodDecoder(code).decode_to_code(word) == oracle.within(word, q - 3)[0]
        sent = code.encode(message)
        assert (
            ErrorErasureDecoder(code).decode_to_message((damaged(sent, [0, 1, 5]), sample([0, 5], 2)))
            == message
        )
        assert PlaneFitDecoder(code).encode_array([labels(message)]).tolist() == [labels(sent)]
        assert PlaneFitDecoder(code).decode_array([noisy(sent, 2)]).messages.tolist() == [labels(message)]


@pytest.mark.parametrize(
    ("q", "dtype"), [(9, "u1"), (256, "u1"), (257, "u2"), (2**16, "u2"), (65537, "u4"), (2**61 - 1, "u8")]
)
def test_arrays_of_any_layout(q, dtype):
    code = HermitianMDSCode(q, 9)
    messages = np.random.default_rng(0).integers(0, min(q, 100), (6, 3))
    sent = code.encode_array(messages)
    assert sent.dtype == dtype
    words = sent.copy()
    words[:, :3], words[2, :6] = 0, [1, 2, 3, 1, 0, 5]
    expected = code.decode_array(words)
    assert expected.messages.dtype == expected.codewords.dtype == dtype
    assert (expected.messages == messages).all(axis=1).tolist() == [True, True, False, True, True, True]
    frozen, unaligned = (
        words.copy(),
        np.frombuffer(b"\0" + words.tobytes(), dtype, offset=1).reshape(words.shape),
    )
    frozen.flags.writeable = False
    layouts = [
        words.astype(">i8"),
        np.asfortranarray(words),
        np.repeat(words, 2, axis=1)[:, ::2],
        words.tolist(),
    ]
    for layout in [*layouts, words.astype(object), frozen, unaligned]:
        before = np.array(layout, object)
        assert (code.decode_array(layout).codewords == expected.codewords).all()
        assert (np.array(layout, object) == before).all()
    assert (code.encode_array(messages.astype(np.int8)[::-1]) == sent[::-1]).all()


def test_erased_places_of_arrays_may_hold_anything(either_path):
    code = HermitianMDSCode(8)
    sent = code.encode_array([[1, 2, 3]] * 4)
    mask = np.arange(10) < np.array([[0], [7], [8], [10]])
    for junk in (-1, 2**40, None):
        result = code.decode_array(np.where(mask, junk, sent.astype(int)), mask)
        assert result.failed.tolist() == [False, False, True, True]
        assert result.errors.tolist() == [0, 0, -1, -1]
        assert (result.codewords[:2] == sent[:2]).all()


def test_empty_and_long_batches():
    for code in (HermitianMDSCode(256), HermitianMDSCode(256).dual_code()):
        k = int(code.dimension())
        for empty in ([], np.empty((0, k))):
            result = code.decode_array(code.encode_array(empty), np.empty((0, 258), bool))
            assert (result.messages.shape, result.codewords.shape, result.failed.shape) == (
                (0, k),
                (0, 258),
                (0,),
            )
        messages = np.random.default_rng(0).integers(0, 256, (9000, k))
        words = code.encode_array(messages)
        words[:, 5] ^= 1
        assert (code.decode_array(words).messages == messages).all()
