"""Keep what the layers of the package need from each other out of the list that Tab offers."""

from __future__ import annotations

INTERNALS = frozenset(
    {
        "array_map",
        "columns",
        "encodings",
        "geometry",
        "given_extension",
        "known_to_be_an_arc",
        "on_columns",
        "plane_name",
    }
)


class HidesInternals:
    """An object that lists only the attributes that are meant for users."""

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if name not in INTERNALS]
