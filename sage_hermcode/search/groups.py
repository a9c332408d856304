"""The groups that the search tries by itself."""

from __future__ import annotations

from collections.abc import Hashable
from functools import lru_cache
from itertools import combinations
from math import log, sqrt
from typing import NamedTuple

from ..support.protocols import Field
from .elements import Map, Maps
from .families import Families

#: These are listed although they are larger than a small arc, because some of their orbits are short.
EXCEPTIONAL_ORDERS = {"A4": 12, "S4": 48, "3^2:4": 72, "3^2:Q8": 144, "A5": 120, "PSL(2,7)": 336, "A6": 720}


class Group(NamedTuple):
    name: str
    generators: list[Map]
    elements: list[Map]

    def is_abelian(self, field: Field) -> bool:
        product = Maps(field).product
        return all(product(g, h) == product(h, g) for g, h in combinations(self.generators, 2))


def trivial_group(field: Field) -> Group:
    identity = Maps(field).identity
    return Group("trivial", [identity], [identity])


def usual_length(q: int) -> int:
    """Return about the length at which an arc of random points is complete."""
    return round(sqrt(3 * q * log(q))) + 4


@lru_cache(maxsize=2)
def catalog(field: Field) -> dict[str, Group]:
    """Return the groups by name, the smallest first. Of two conjugate groups, the earlier stays."""
    usual = usual_length(int(field.order()))
    families = Families(field, usual)
    found: dict[str, Group] = {}
    signatures: set[Hashable] = set()

    def consider(name: str, generators: list[Map]) -> int:
        """Keep a group if it is new. Return how many times larger it might be, or 0 if it is of no use."""
        limit = max(usual, EXCEPTIONAL_ORDERS.get(name.split()[0], 0))
        elements = families.generated(generators, limit)
        signature = None if elements is None else families.signature(elements)
        if elements is None or signature is None:
            return 0
        if signature not in signatures and name not in found:
            signatures.add(signature)
            found[name] = Group(name, generators, elements)
        return limit // len(elements)

    for name, generators in families.cycles():
        consider(name, generators)
    for name, generators in families.linear():
        for variant in families.with_automorphisms(name, generators, consider(name, generators)):
            consider(*variant)
    return dict(sorted(found.items(), key=lambda item: len(item[1].elements)))
