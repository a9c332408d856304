"""What a plot of error rates shows."""

import pytest
from sage.all import GF, codes, dumps, loads

from sage_hermcode import HermitianMDSCode, PlaneFitDecoder, SimulationResult, simulate, simulate_awgn

CODE = HermitianMDSCode(8)


def legend(picture):
    return {part.options()["legend_label"]: part for part in picture if part.options()["legend_label"]}


def run(decoder, code=CODE, **options):
    return simulate_awgn(code, [3, 1, 2], decoder=decoder, words=200, seed=1, **options)


def test_the_exact_curve_belongs_to_bounded_distance():
    soft, nearest, bounded = map(run, ["Soft", "MaximumLikelihood", "PlaneFit"])
    picture = soft.plot(nearest, loads(dumps(bounded)))
    parts = legend(picture)
    assert list(parts) == ["Soft-decision", "Maximum-likelihood", "Plane-fitting", "Plane-fitting, exact"]
    colors = [part.options()["rgbcolor"] for part in parts.values()]
    assert colors[3] == colors[2] and len(set(colors)) == 3
    assert picture._extra_kwds["title"] == f"{CODE}, FSK"
    assert len(legend(bounded.plot(exact=False))) == len(legend(bounded.plot(rate="bit"))) == 1


def test_which_decoders_have_the_curve():
    class Other(PlaneFitDecoder):
        def decode_to_code(self, word):
            return self.code().zero()

    def has_curve(code, decoder):
        return len(legend(simulate(code, [0.3], decoder=decoder, words=2, seed=1).plot())) == 2

    grs = codes.GeneralizedReedSolomonCode(GF(7).list(), 3)
    assert all(has_curve(grs, name) for name in ("Gao", "ErrorErasure", "ConeProjection"))
    assert has_curve(CODE, CODE.decoder("List", 3)) and has_curve(codes.HammingCode(GF(2), 3), None)
    assert not any(has_curve(CODE, d) for d in (CODE.decoder("List", 4), Other(CODE), "NearestNeighbor"))
    for name, curves in ("PlaneFit", 2), ("MaximumLikelihood", 1):
        saved = SimulationResult(CODE, str(CODE.decoder(name)), [0.3], [(100, 5, 1)], 0, 1, 100)
        assert len(legend(saved.plot())) == curves


@pytest.mark.parametrize("rate", ["word", "message", "bit"])
def test_the_points_are_joined_from_left_to_right(rate):
    result = run("PlaneFit")
    picture = result.plot(rate=rate, labels=["mine"])
    line = legend(picture)["mine"]
    assert list(line) == sorted(zip(result.ebn0_db, getattr(result, f"{rate}_error_rates")))
    assert type(line).__name__ == "Line" and picture._extra_kwds["axes_labels"][1] == f"{rate} error rate"


def test_the_legend_has_only_what_differs():
    def labels(first, *others):
        return list(legend(first.plot(*others, exact=False)))

    soft = run("Soft")
    assert labels(soft, run("Soft", modulation="bpsk")) == ["FSK", "BPSK"]
    assert labels(soft, run("Soft", HermitianMDSCode(4))) == ["[10, 3, 8] over GF(8)", "[6, 3, 4] over GF(4)"]
    assert labels(soft, soft) == ["Soft-decision (1)", "Soft-decision (2)"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"figsiz": 3}, "no option 'figsiz'; did you mean 'figsize'"),
        ({"legend_place": 1}, "no option 'legend_place'"),
        ({"rate": "symbol"}, "'word', 'message' or 'bit'"),
        ({"labels": ["a", "b"]}, "one for each result"),
        ({"labels": [1]}, "strings"),
    ],
)
def test_bad_options_are_refused_at_the_call(options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        run("PlaneFit").plot(**options)


def test_known_options_reach_the_file(tmp_path):
    options = {"figsize": 3, "dpi": 30, "title": "Mine", "legend_loc": "lower left", "legend_font_size": 8}
    run("PlaneFit").plot(**options).save(str(tmp_path / "rates.svg"))
    assert "Mine" in (tmp_path / "rates.svg").read_text()
