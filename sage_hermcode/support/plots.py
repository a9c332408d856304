"""Give a picture the options that a user passed to ``plot``."""

from __future__ import annotations

from collections.abc import Mapping
from difflib import get_close_matches
from inspect import signature

from sage.plot.graphics import Graphics


def set_show_options(picture: Graphics, options: Mapping[str, object]) -> None:
    """Keep options for Sage's ``show``. It would notice an unknown one only when the picture is saved."""
    known = {*Graphics.SHOW_OPTIONS, *signature(Graphics.matplotlib).parameters} - {"self"}
    for name, value in options.items():
        if name in known:
            picture._extra_kwds[name] = value
        elif name.startswith("legend_") and _is_for_legends(name.removeprefix("legend_")):
            # Sage understands these in a call of show, but not among the options that a picture keeps.
            picture.set_legend_options(**{name.removeprefix("legend_"): value})
        else:
            guesses = get_close_matches(name, sorted(known), 1)
            hint = f"did you mean {guesses[0]!r}?" if guesses else "see Graphics.show for its options"
            raise TypeError(f"a plot has no option {name!r}; {hint}")


def _is_for_legends(name: str) -> bool:
    from matplotlib.legend import Legend

    fonts = {f"font_{part}" for part in ("family", "size", "style", "variant", "weight")}
    return name in {"back_color", *fonts, *signature(Legend).parameters}
