"""Every mark of a picture is explained in its legend."""

from sage_hermcode import arcs


def legend(picture):
    return {part.options()["legend_label"]: part for part in picture if part.options().get("legend_label")}


def test_each_of_a_few_orbits_is_in_the_legend():
    arc = arcs.hyperoval(32, "payne")
    shown = {name: len(list(marks)) for name, marks in legend(arc.plot(orbits=True)).items()}
    assert shown == {
        f"orbit of {min(orbit)}: {len(orbit)} point{'s' * (len(orbit) > 1)}": len(orbit)
        for orbit in arc.stabilizer().orbits()
    }


def test_the_shapes_of_many_orbits_are_in_the_legend():
    picture = arcs.hyperoval(32, "okeefe_penttila").plot(orbits=True)
    shown = {name: len(list(marks)) for name, marks in legend(picture).items()}
    assert shown == {"1 orbit of 1 point": 1, "11 orbits of 3 points, a color each": 33}
    shapes = {part.options()["marker"] for part in picture if "marker" in part.options()}
    assert shapes == {part.options()["marker"] for part in legend(picture).values()}
