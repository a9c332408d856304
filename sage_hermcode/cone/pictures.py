"""Pictures of a projection. An element is drawn at its label."""

from __future__ import annotations

from collections import defaultdict
from textwrap import fill
from typing import Any

import numpy as np
from sage.plot.graphics import Graphics
from sage.plot.line import line2d

from ..arithmetic.fields import unlike_generator
from ..geometry.pictures import BLUE, GRAY, PALE, RED, captioned, dot_area, framed, marks, places_of
from ..geometry.points import Images
from ..geometry.projective import IMAGE, all_points, has_points_at_infinity
from ..support.protocols import Polynomial
from .curves import on_curve

#: The largest field for which all points of a component or plane are drawn.
MAX_DRAWN_ORDER = 256


def plot_projection(
    images: Images, component: Polynomial | None, errors: list[int], title: str, options: dict[str, Any]
) -> Graphics:
    """Draw the images of a word, and if it was decoded the winning component and the errors."""
    field, q = images.columns.field, images.columns.backend.order
    places, area, picture = places_of(images.columns), dot_area(q), Graphics()
    margin = has_points_at_infinity(images.columns)
    if component is None:
        picture += marks(places, "received symbol", color=GRAY, size=area, zorder=5)
    else:
        if q <= MAX_DRAWN_ORDER:
            plane = all_points(field)
            u, _, w = plane
            on_the_grid = ~w.zero | (margin & ~u.zero)
            plane = plane[:, on_curve(component, plane) & on_the_grid]
            name = "line" if component.degree() == 1 else "conic"
            picture += marks(
                places_of(plane), f"winning {name}", color=PALE, marker="s", size=2.4 * area, zorder=3
            )
        right = np.unique(np.delete(images.index, errors))
        picture += marks(places[right], "correct symbol", color=BLUE, size=area, zorder=5)
        wrong = defaultdict(list)
        for position in errors:
            wrong[images.index[position]].append(str(position))
        style = {"color": RED, "marker": "X", "size": 1.4 * area, "zorder": 6}
        picture += marks(places[list(wrong)], "error, with its position", **style)
        picture += captioned(
            [(",".join(names), places[image]) for image, names in wrong.items()], places, q, RED
        )
    for i, place in enumerate(places[images.multiplicities > 1].tolist()):
        ring = {
            "marker": "D",
            "markerfacecolor": "none",
            "markeredgecolor": "black",
            "markersize": 1.7 * area**0.5,
        }
        legend = None if i else "double point: two symbols"
        picture += line2d([place], linestyle="", legend_label=legend, zorder=7, **ring)
    heading = "\n".join(fill(line, 70 if q <= 32 else 100, max_lines=3) for line in title.splitlines())
    return framed(picture, q, unlike_generator(field, IMAGE)[:2], heading, places, options)
