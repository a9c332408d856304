"""Importing the package, and the names that it exports."""

import inspect
import subprocess
import sys
from importlib import import_module

import pytest
from sage.all import (
    GF,
    Mod,
)
from sage.coding.decoder import Decoder

import sage_hermcode
from sage_hermcode import (
    HermitianMDSCode,
    lift,
)


def test_every_public_name_has_an_example():
    exported = [getattr(sage_hermcode, name) for name in sage_hermcode.__all__]
    members = [
        getattr(item, name)
        for item in exported
        if not inspect.isfunction(item)
        for name in dir(item)
        if name[0] != "_"
    ]
    ours = [
        item for item in exported + members if getattr(item, "__module__", "").startswith("sage_hermcode")
    ]
    assert len(ours) > 100
    assert [item for item in ours if "sage: " not in (item.__doc__ or "")] == []


def test_import_without_sage_names_the_command():
    program = "import sys; sys.modules['sage'] = None; import sage_hermcode"
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "pip install --prefer-binary passagemath-standard" in run.stderr


def test_star_import_breaks_no_name_of_sage():
    import sage.all

    assert set(sage_hermcode.__all__) & set(dir(sage.all)) == {"lift"}
    assert (lift(Mod(3, 7)), lift(Mod(3, 7)).parent()) == (3, sage.all.ZZ)
    with pytest.raises(TypeError, match="word"):
        lift(HermitianMDSCode(5))


def test_tab_offers_no_internals():
    code = HermitianMDSCode(5)
    certificate = code.arc().is_equivalent(code.arc(), certificate=True)[1]
    for item in (code, code.dual_code(), code.arc(), code.encoder(), code.decoder(), certificate):
        offered = {name for name in dir(item) if name[0] != "_"}
        of_sage = {*dir(GF(5) ** 2), *dir(Decoder)}
        assert offered & set(vars(item)) <= of_sage
    assert {"decode_array", "some_elements"} <= set(dir(code))


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("fields", "finite_field"),
        ("inputs", "read_word"),
        ("saving", "load_field"),
        ("extension", "Transversal"),
        ("geometry.projective_arc", "ProjectiveArc"),
        ("geometry.hyperovals", "FAMILIES"),
    ],
)
def test_paths_that_the_examples_of_1_1_showed(module, name):
    assert hasattr(import_module(f"sage_hermcode.{module}"), name)
