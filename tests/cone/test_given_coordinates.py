"""Centers, components and pictures are in the coordinates of the user's matrix."""

import pytest
from oracles import BruteForce, noisy, spliced
from sage.all import (
    GF,
    matrix,
)
from strategies import moved, proportional, rs_points

from sage_hermcode import (
    ArcCode,
    ProjectiveArc,
    baer_subplane,
    external_line,
    projective_triangle,
)


@pytest.mark.parametrize(("q", "helper"), [(9, baer_subplane), (7, projective_triangle), (8, external_line)])
def test_centers_and_pictures_in_the_given_coordinates(q, helper, tmp_path):
    code = ArcCode(ProjectiveArc(q, [*rs_points(q), (0, 0, 1)]))
    centers, sent = helper(code), code.random_element()
    assert centers == helper(code.projective_arc())
    assert not any(proportional(P, Q) for P in centers for Q in code.generator_matrix().columns())
    record = code.decoder("ConeProjection", centers=centers).explain(noisy(sent, (q - 2) // 2))
    assert record.codeword == sent
    assert len(set(code.arc().plot()[0])) == q + 1
    assert record.plot3d().bounding_box()[1][0] > q
    if q == 8:
        record.plot().save(str(tmp_path / "record.png"))
        code.arc().plot().save(str(tmp_path / "arc.png"))


def test_quadratic_components_in_the_given_coordinates():
    code = ArcCode(moved(matrix(GF(49), [*rs_points(49), (0, 0, 1)]).T))
    word = spliced(code, 2)
    assert code.decode_to_code(word, "ConeList", components="quadratic") == BruteForce(code).within(word, 27)
