"""Any decoder of any code can be simulated, or the error says what to pass instead."""

import pytest
from sage.all import GF, LinearCode, codes, matrix
from sage.coding.decoder import Decoder

from sage_hermcode import HermitianMDSCode, ListDecoder, PlaneFitDecoder, simulate, simulate_awgn

GRS = codes.GeneralizedReedSolomonCode(GF(8).list()[1:], 3)


def counts(result):
    return result.words, result.failures, result.wrong


@pytest.mark.parametrize(
    "code",
    [GRS.punctured([0]), codes.SubfieldSubcode(GRS, GF(2)), codes.BCHCode(GF(2), 7, 3)],
    ids=["punctured", "subfield", "BCH"],
)
def test_sages_decoders_fail_without_ending_the_run(code):
    result = simulate(code, [0, 0.5], words=60, seed=1)
    assert result.word_error_rates[0] == 0 and result.failures[1] + result.wrong[1] > 20


def test_a_fault_in_a_users_decoder_is_not_counted_away():
    class Faulty(Decoder):
        def decode_to_message(self, word):
            raise ValueError("a fault")

    code = HermitianMDSCode(5)
    with pytest.raises(ValueError, match="a fault"):
        simulate(code, [1], decoder=Faulty(code, code.ambient_space(), "GeneratorMatrix"))


def test_a_users_decoder_of_arrays_gets_arrays():
    class Batched(Decoder):
        def decode_array(self, words, erasures):
            return self.code().decode_array(words)

    code = HermitianMDSCode(5)
    mine = simulate(code, [0.3], words=50, seed=1, decoder=Batched(code, code.ambient_space(), None))
    assert counts(mine) == counts(simulate(code, [0.3], words=50, seed=1))


def test_an_information_set_decoder_keeps_a_word_without_errors():
    code = HermitianMDSCode(8)
    decoder = code.decoder("InformationSet", (1, 3), algorithm="Lee-Brickell", search_size=0)
    result, unique = (simulate(code, [0, 0.2], words=40, seed=1, decoder=d) for d in (decoder, None))
    assert result.word_error_rates == unique.word_error_rates and result.word_error_rates[0] == 0


def test_our_decoders_by_name():
    expected = counts(simulate(GRS, [0.3], words=30, seed=1, decoder=PlaneFitDecoder(GRS)))
    for name in "PlaneFit", "ConeProjection":
        assert counts(simulate(GRS, [0.3], words=30, seed=1, decoder=name)) == expected
    assert simulate_awgn(GRS, [0], words=30, decoder="MaximumLikelihood").failures == [0]
    assert simulate(GRS.dual_code(), [0], words=30, decoder="ArcSyndrome").failures == [0]
    with pytest.raises(ValueError, match=r"no decoder named 'Fit'.*Gao.*PlaneFit"):
        simulate(GRS, [0.3], decoder="Fit")
    with pytest.raises(ValueError, match=r"decoder=ListDecoder\(code, radius\)"):
        simulate(GRS, [0.3], decoder="List")
    assert counts(simulate(GRS, [0.3], words=30, seed=1, decoder=ListDecoder(GRS, 2))) == expected


def test_gaussian_noise_on_other_codes():
    dual = HermitianMDSCode(8).dual_code()
    result = simulate_awgn(dual, [6], words=2000, seed=1)
    assert result.decoder == str(dual.decoder())
    assert result.intervals[0][0] < result.exact_rates()[0] < result.intervals[0][1]
    with pytest.raises(ValueError, match="decoder='PlaneFit'"):
        simulate_awgn(HermitianMDSCode(1024, 9), [30])
    assert simulate_awgn(HermitianMDSCode(1024, 9), [30], words=2, decoder="PlaneFit").failures == [0]


def vandermonde(rows):
    return LinearCode(matrix(GF(11), rows, 13, lambda i, j: (j % 11) ** i))


def test_a_table_of_syndromes_that_cannot_fit_is_refused_with_a_way_out():
    with pytest.raises(ValueError, match=r"limited.*decoder='PlaneFit'"):
        simulate(vandermonde(3), [0.2], decoder="Syndrome")
    assert simulate(vandermonde(3), [0], words=5, decoder="PlaneFit").failures == [0]
    for code in vandermonde(2), codes.ExtendedCode(vandermonde(2)), vandermonde(2).punctured([0]):
        with pytest.raises(ValueError, match=r"decoder=code.decoder\('InformationSet', t\)"):
            simulate(code, [0.2])
        assert simulate(code, [0.01], words=5, seed=1, decoder=code.decoder("InformationSet", 2)).wrong == [0]
