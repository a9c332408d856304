"""Automorphisms and equivalence of codes."""

import json
import subprocess
import sys
from itertools import permutations

import pytest
from oracles import plain
from sage.all import GF, LinearCode, PermutationGroup, SymmetricGroup, diagonal_matrix, matrix

from sage_hermcode import Arc, HermitianMDSCode, arcs


def all_codes(q, lengths):
    return [HermitianMDSCode(q, arc=arc) for length in lengths for arc in arcs.classify(q, length)]


def test_automorphism_groups_agree_with_sage():
    cases = [
        *all_codes(4, [4, 5, 6]),
        *all_codes(5, [5, 6]),
        *all_codes(7, [6]),
        *all_codes(8, [6, 7]),
        *all_codes(9, [6]),
    ]
    groups = ["semilinear", "linear"]
    program = f"""
import json, sys
from sage.all import GF, LinearCode, matrix
orders = []
for q, rows in json.load(sys.stdin):
    code = LinearCode(matrix([[GF(q).list()[i] for i in row] for row in rows]))
    orders.append([int(code.automorphism_group_gens(group)[1]) for group in {groups}])
print(json.dumps(orders))
"""
    fields = [code.base_field() for code in cases]
    data = [
        (int(F.order()), [list(map(F.list().index, row)) for row in C.generator_matrix()])
        for F, C in zip(fields, cases)
    ]
    # Sage's search can ignore interrupts, so it runs where it can be killed.
    run = subprocess.run(
        [sys.executable, "-c", program],
        input=json.dumps(data),
        capture_output=True,
        text=True,
        timeout=200,
        check=True,
    )
    for code, orders in zip(cases, json.loads(run.stdout)):
        assert code.arc().stabilizer_order() * (code.base_field().order() - 1) == orders[0]
        for either in (code, code.dual_code()):
            assert [either.automorphism_group_gens(group)[1] for group in groups] == orders


@pytest.mark.parametrize(("q", "length"), [(4, 3), (5, 3), (4, 4), (4, 6), (8, 7), (9, 10)])
@pytest.mark.parametrize("group", ["semilinear", "linear", "permutational"])
def test_generators_generate(q, length, group):
    primal = HermitianMDSCode(q, length)
    for code in (primal.dual_code(), primal):
        generators, order = code.automorphism_group_gens(group)
        assert all(
            g * (code.base_field().gen() * row) in plain(code) for g in generators for row in code.gens()
        )
    # The group acts faithfully on the words of weight 1.
    units = [a * e for e in code.ambient_space().basis() for a in code.base_field() if a]
    assert (
        PermutationGroup([[units.index(g * v) + 1 for v in units] for g in generators] or [()]).order()
        == order
    )


@pytest.mark.parametrize(("q", "length"), [(4, 3), (4, 5), (5, 4), (5, 5), (7, 5)])
def test_permutation_equivalence_against_all_permutations(q, length):
    F, code = GF(q), HermitianMDSCode(q, length)
    G = code.generator_matrix()
    scaled = [G * diagonal_matrix(F, [a] + [1] * (length - 1)) for a in F if a]
    others = [HermitianMDSCode(F, arc=arcs.random(F, length)).generator_matrix() for _ in range(8)]
    not_mds = matrix(F, [[1] * length, [0, 1] + [0] * (length - 2), [0, 0] + [1] * (length - 2)])
    images = [G[:, list(p)].echelon_form() for p in permutations(range(length))]
    for H in [*scaled, *others, not_mds, G[:, ::-1]]:
        other, expected = LinearCode(H), H.echelon_form() in images
        assert code.is_permutation_equivalent(other) == expected
        if length > 3:
            assert code.dual_code().is_permutation_equivalent(other.dual_code()) == expected
        if expected:
            assert plain(code).permuted_code(code.is_permutation_equivalent(other, "verbose")[1]) == other
    automorphisms = {g for g in SymmetricGroup(length) if plain(code).is_permutation_automorphism(g)}
    assert {g for g in SymmetricGroup(length) if code.is_permutation_automorphism(g)} == automorphisms
    assert set(map(SymmetricGroup(length), code.permutation_automorphism_group())) == automorphisms


def test_puncturing_keeps_the_structure():
    K = GF(64, "k")
    code = HermitianMDSCode(8, arc=Arc(8, [K(0), *(K.gen() ** (7 * i) for i in range(9))]))
    for removed in ([], [0], {9, 2}, range(7), 4):
        punctured = code.punctured(removed)
        assert isinstance(punctured, HermitianMDSCode)
        assert punctured.extension_field() is K
        assert punctured == LinearCode(
            code.generator_matrix().delete_columns([4] if removed == 4 else list(removed))
        )
    assert code.punctured(range(8)).generator_matrix().rank() == 2
