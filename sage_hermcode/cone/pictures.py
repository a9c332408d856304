"""Pictures of a projection. An element is drawn at its label."""

from __future__ import annotations

from collections import defaultdict
from textwrap import fill
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.plot.graphics import Graphics
from sage.structure.factorization import Factorization

from ..arithmetic.fields import unlike_generator
from ..geometry.pictures import (
    BLUE,
    GRAY,
    GREEN,
    PALE,
    RED,
    captioned,
    dot_area,
    framed,
    marks,
    outlines,
    places_of,
)
from ..geometry.points import Images
from ..geometry.projective import IMAGE, has_points_at_infinity
from ..support.protocols import Polynomial
from .curves import rational_points

#: The largest field for which all points of a component or plane are drawn.
MAX_DRAWN_ORDER = 256


def _places_on(curve: Polynomial, images: Images) -> NDArray[np.float64]:
    """Return the places of a curve's points, with those at infinity only if the picture has that margin."""
    points = rational_points(curve)
    u, _, w = points
    return places_of(points[:, ~w.zero | (has_points_at_infinity(images.columns) & ~u.zero)])


def _curve(images: Images, factors: Factorization, component: Polynomial | None, area: float) -> Graphics:
    """Draw the winning component as squares, and the other factors as rings."""
    picture, legend = Graphics(), f"the curve, of degree {factors.value().degree()}"
    if component is not None:
        name = "winning line" if component.degree() == 1 else "winning conic"
        picture += marks(
            _places_on(component, images), name, color=PALE, marker="s", size=2.4 * area, zorder=3
        )
        legend = "rest of the curve"
    others = [_places_on(factor, images) for factor, power in factors if factor != component or power > 1]
    if others:
        picture += outlines(np.unique(np.concatenate(others), axis=0), legend, "o", GREEN, 2.4 * area)
    return picture


def _symbols(images: Images, errors: list[int], area: float) -> Graphics:
    """Draw the images of the correct symbols as dots, and those of the errors as crosses."""
    places, q = places_of(images.columns), images.columns.backend.order
    right = np.unique(np.delete(images.index, errors))
    wrong = defaultdict(list)
    for position in errors:
        wrong[images.index[position]].append(str(position))
    style = {"color": RED, "marker": "X", "size": 1.4 * area, "zorder": 6}
    return (
        marks(places[right], "correct symbol", color=BLUE, size=area, zorder=5)
        + marks(places[list(wrong)], "error, with its position", **style)
        + captioned(
            [(",".join(names), places[image]) for image, names in wrong.items()], places, q, RED, 1.35
        )
    )


def plot_projection(
    images: Images,
    factors: Factorization,
    component: Polynomial | None,
    errors: list[int],
    title: str,
    options: dict[str, Any],
) -> Graphics:
    """Draw the images and their curve, and after a success the winning component and the errors."""
    field, q = images.columns.field, images.columns.backend.order
    places, area, picture = places_of(images.columns), dot_area(q), Graphics()
    if q <= MAX_DRAWN_ORDER:
        picture += _curve(images, factors, component, area)
    if component is None:
        picture += marks(places, "received symbol", color=GRAY, size=area, zorder=5)
    else:
        picture += _symbols(images, errors, area)
    picture += outlines(
        places[images.multiplicities > 1], "double point: two symbols", "D", "black", 3 * area
    )
    heading = "\n".join(fill(line, 70 if q <= 32 else 100, max_lines=3) for line in title.splitlines())
    return framed(picture, q, unlike_generator(field, IMAGE)[:2], heading, places, options)
