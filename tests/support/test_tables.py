"""Every kind of result is shown and written by one piece of code."""

import csv

from sage.all import GF, latex, load

from sage_hermcode import HermitianMDSCode, arcs, simulate
from sage_hermcode.census.result import CensusResult
from sage_hermcode.support.tables import latex_array


def test_a_census_is_typeset_as_a_simulation_is():
    for result in arcs.census(7), simulate(HermitianMDSCode(5), [0.1], words=10):
        assert latex(result).startswith(r"\begin{array}") and "tabular" not in latex(result)
        assert result._repr_html_().count("<tr>") == len(result.rows()) + 1
    assert r"6 & 3 & 2 \\ 7 & 1 & 0" in latex(arcs.census(7))


def test_rows_and_csv_of_a_census(tmp_path):
    result = arcs.census(7)
    published = [(4, 1, 0), (5, 1, 0), (6, 3, 2), (7, 1, 0), (8, 1, 1)]
    assert result.rows() == [
        {"length": n, "classes": a, "complete": b, "q": 7, "equivalence": "semilinear"}
        for n, a, b in published
    ]
    result.to_csv(tmp_path / "census.csv")
    with open(tmp_path / "census.csv", newline="") as file:
        assert [
            {key: text if key == "equivalence" else int(text) for key, text in row.items()}
            for row in csv.DictReader(file)
        ] == result.rows()
    result.save(tmp_path / "census.sobj")
    assert load(str(tmp_path / "census.sobj")) == result


def test_an_interrupted_census_says_so(tmp_path):
    assert CensusResult(GF(7), 8, {(4, 24): (1, 0, 0)}, True).rows()[0]["interrupted"]
    CensusResult(GF(7), 8, {}, True).to_csv(tmp_path / "empty.csv")
    assert (tmp_path / "empty.csv").read_text() == "length,classes,complete\n"


def test_names_are_typeset_as_text_and_numbers_as_numbers():
    typeset = latex_array(["a", "b", "c"], [["A_4 & more", "[1e-05, 0.5]", "nan"]])
    assert r"\text{A}\_\text{4 }\&\text{ more} & [1 \cdot 10^{-5}, 0.5] & \text{nan}" in typeset
    assert r"\text{C2 with x}{}^{16}" in latex_array(["group"], [["C2 with x^16"]])
