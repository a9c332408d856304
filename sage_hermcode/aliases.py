"""Other paths of some modules. Programs and saved files of released versions use them."""

from __future__ import annotations

import sys
from importlib import import_module

ALIASES = {
    "arithmetic.soft_exact": "soft.exact",
    "arithmetic.soft_fourier": "soft.fourier",
    "arithmetic.soft_rounding": "soft.rounding",
    "arithmetic.soft_spectrum": "soft.spectrum",
    "batches": "reading.batches",
    "compat": "support.compat",
    "decoders.soft_entries": "soft.entries",
    "decoders.soft_tables": "soft.tables",
    "extension": "geometry.extension",
    "fields": "arithmetic.fields",
    "foreign": "reading.foreign",
    "geometry.arcs": "arcs",
    "geometry.centers": "cone.centers",
    "geometry.cone": "cone.steps",
    "geometry.curves": "cone.curves",
    "geometry.cyclic": "geometry.families.cyclic",
    "geometry.hyperovals": "geometry.families.hyperovals",
    "geometry.o_polynomials": "geometry.families.o_polynomials",
    "geometry.random_arcs": "geometry.families.random_arcs",
    "geometry.projective_arc": "geometry.arc",
    "identity": "support.identity",
    "inputs": "reading.words",
    "memory": "support.memory",
    "progress": "support.progress",
    "protocols": "support.protocols",
    "saving": "arithmetic.saving",
}


def register_aliases() -> None:
    """Make each alias importable, and an attribute of its package."""
    for alias, path in ALIASES.items():
        module = import_module(f"{__package__}.{path}")
        package, _, name = f"{__package__}.{alias}".rpartition(".")
        sys.modules[f"{package}.{name}"] = module
        setattr(import_module(package), name, module)
