"""Arrays compute as Sage's fields do, with the kernel and without."""

import subprocess
import sys

import pytest
from oracles import FIELDS, label
from sage.all import GF, matrix, random_matrix

from sage_hermcode.arithmetic.arrays import FieldArray

MORE = [GF(2), GF(3), GF(256), GF(2**20), GF(3**12), GF(1021**2), GF(1048573), GF(2**61 - 1), GF(2**70, "a")]


@pytest.mark.parametrize("F", [*FIELDS.values(), *MORE], ids=str)
def test_arithmetic_agrees_with_sage(F, either_path):
    xs = [F(0), F(0), F(1), F(-1)] + [F.random_element() for _ in range(150)]
    ys = [F(0), F(1), F(-1), F(-1)] + [F.random_element() for _ in range(150)]
    a, b = FieldArray.of(F, xs), FieldArray.of(F, ys)
    assert a.labels.tolist() == [label(x) for x in xs]
    assert (a + b).elements() == [x + y for x, y in zip(xs, ys)]
    assert (a - b).elements() == [x - y for x, y in zip(xs, ys)]
    assert (a * b).elements() == [x * y for x, y in zip(xs, ys)]
    assert (a / b).elements() == [x / y if y else 0 for x, y in zip(xs, ys)]
    for e in (0, 5, int(F.order()) - 1, int(F.order()) + 3):
        assert (a**e).elements() == [x**e for x in xs]
    for width in (3, 41):
        A, B = random_matrix(F, 4, 5), random_matrix(F, 5, width)
        assert (FieldArray.of_matrix(A) @ FieldArray.of_matrix(B)).matrix() == A * B
    rows = random_matrix(F, 9, 6) * random_matrix(F, 6, 40)
    relation = FieldArray.of_matrix(rows).first_relation().vector()
    assert relation * rows[: len(relation)] == 0
    assert relation[-1] == 1
    assert rows[: len(relation) - 1].rank() == len(relation) - 1
    assert FieldArray.of_matrix(matrix.identity(F, 4)).first_relation() is None


def test_missing_kernel_warns_once_and_decodes():
    program = """
import sys
sys.modules["sage_hermcode.kernel.decoding.planes"] = None
from sage_hermcode import HermitianMDSCode
for q in 5, 7:
    print(HermitianMDSCode(q, 6).decode_to_code([1, 1, 4, 1, 1, 1]))
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert run.stdout == "(1, 1, 1, 1, 1, 1)\n" * 2
    assert run.stderr.count("no compiled kernel") == 1
