"""Read a table with a header, such as the CSV of ``arcs.write``, however a spreadsheet has saved it."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic.arrays import FieldArray
from ..arithmetic.fields import finite_field
from ..reading.matrices import Reader
from ..reading.text.entries import whole_number
from ..reading.text.layout import shown
from ..reading.text.markup import COMMENT
from ..support.progress import progress
from ..support.protocols import Field

DELIMITERS = ",;\t| "
#: The header is looked for in so many lines.
HEADER_LINES = 100
#: A file may name a field of up to so many bits. To build a larger one could take very long.
MAX_BITS, MAX_EXTENSION_BITS = 2**13, 2**10
NO_MODULUS = ("", "nan", "na", "n/a", "null", "none", "-")
TERM = re.compile(r"([-+]?)(?:([0-9]{1,400})\*?)?(?:([a-z])(?:\^([0-9]{1,4}))?)?(?=[-+]|\Z)")


class Points(NamedTuple):
    """The rows of one arc in a file, and the line of each."""

    table: FieldArray
    lines: list[int]
    name: str | None = None


class Header(NamedTuple):
    """Where the columns of a table are."""

    line: int
    delimiter: str
    names: list[str]


def _rows(lines: list[str], delimiter: str, first: int) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the cells of each line that has any."""
    rows = csv.reader(
        (line.strip() for line in lines) if delimiter == " " else lines,
        delimiter=delimiter,
        skipinitialspace=True,
    )
    try:
        for cells in rows:
            cells = [cell.strip() for cell in cells]
            if any(cells):
                yield first + rows.line_num, cells
    except csv.Error as error:
        raise ValueError(f"line {first + rows.line_num}: {error}") from None


def find_header(lines: list[str]) -> Header | None:
    """Return the first line that has the names x, y and t, or x, y and z."""
    for number, line in enumerate(lines[:HEADER_LINES]):
        for delimiter in DELIMITERS if len(line) < 10**4 else "":
            for _, cells in _rows([line], delimiter, number):
                names = [cell.lower() for cell in cells]
                if "t" not in names:
                    names = ["t" if name == "z" else name for name in names]
                if {"x", "y", "t"} <= set(names) and (delimiter != " " or {*names} <= {*"qxyt", "arc"}):
                    for name in ("arc", "q", "modulus", "x", "y", "t"):
                        if names.count(name) > 1:
                            raise ValueError(f"line {number + 1}: two columns have the name {name}")
                    return Header(number + 1, delimiter, names)
    return None


def _without_decimal_comma(cell: str) -> str:
    return cell.replace(",", ".") if re.fullmatch(r"-?[0-9]+,[0-9]+", cell) else cell


def _read_order(cell: str) -> int:
    order = whole_number(_without_decimal_comma(cell), 2**MAX_BITS)
    if order is None or order.bit_length() > MAX_BITS:
        raise ValueError(f"q must be the order of a field, not {shown(cell)}")
    return order


def _read_modulus(cell: str, p: int, degree: int) -> list[int]:
    """Return the coefficients of a polynomial in one letter, from the constant on."""
    text, position, letters = "".join(cell.lower().split()).replace("**", "^"), 0, set()
    coefficients: dict[int, int] = {}
    while position < len(text):
        term = TERM.match(text, position)
        if term is None or not (term[2] or term[3]):
            raise ValueError(f"cannot read the modulus {shown(cell)}; write it like x^2 + 2*x + 2")
        power, position = int(term[4] or 1) if term[3] else 0, term.end()
        coefficients[power] = (coefficients.get(power, 0) + int(term[1] + (term[2] or "1"))) % p
        letters.add(term[3])
    is_monic = max(coefficients) == degree and coefficients[degree] == 1 and len(letters - {None}) == 1
    modulus = [coefficients.get(power, 0) for power in range(degree + 1)]
    if not is_monic or not PolynomialRing(finite_field(p), "x")(modulus).is_irreducible():
        raise ValueError(
            f"the modulus {shown(cell)} is not monic and irreducible of degree {degree} over GF({p})"
        )
    return modulus


def _field(order_cell: str | None, modulus_cell: str, given: object) -> object:
    """Return the field that a row names, as the user's own if that agrees; without a modulus, its order."""
    ours = None if given is None else finite_field(given)
    if order_cell is None and ours is None:
        raise ValueError("the table has no column q, so give the field: arcs.read(path, field)")
    order = int(ours.order()) if ours is not None and order_cell is None else _read_order(order_cell or "")
    if ours is not None and ours.order() != order:
        raise ValueError(f"this row is over GF({order}), not GF({ours.order()}); leave the field out")
    if ours is None and order.bit_length() > MAX_EXTENSION_BITS and Integer(order).is_perfect_power():
        raise ValueError(f"q has over {MAX_EXTENSION_BITS} bits, so give the field: arcs.read(path, field)")
    field = finite_field(order) if ours is None else ours
    if field.degree() == 1 or modulus_cell.lower() in NO_MODULUS:
        return order if given is None else given
    modulus = _read_modulus(modulus_cell, int(field.characteristic()), int(field.degree()))
    if modulus == field.modulus().list():
        return field
    if isinstance(given, FiniteField):
        raise ValueError(
            f"this row has the modulus {modulus_cell}, not {field.modulus()}; leave the field out"
        )
    return GF(order, "a", modulus=modulus)


def read_columns(lines: list[str], header: Header, field: object, notation: object) -> list[Points]:
    """Return the points of each arc, in the order of their first rows."""
    place = {name: i for i, name in enumerate(header.names)}
    needed = 1 + max(place.get(name, 0) for name in ("arc", "q", "x", "y", "t"))
    readers: dict[object, Reader] = {}
    found: dict[tuple[str | None, Field], tuple[list[int], list[int]]] = {}

    @cache
    def arc_of(name: str | None, order: str | None, modulus: str) -> tuple[Reader, list[int], list[int]]:
        if name == "":
            raise ValueError("the arc has no name; give one in every row")
        reader = reader_of(order, modulus)
        key = name and re.sub(r"\A([0-9]+)[.,]0*\Z", r"\1", name)
        return reader, *found.setdefault((key, reader.field), ([], []))

    @cache
    def reader_of(order: str | None, modulus: str) -> Reader:
        named = _field(order, modulus, field)
        return readers.setdefault(named, Reader(named, notation))

    for line, cells in progress(
        _rows(lines[header.line :], header.delimiter, header.line), "Reading the file"
    ):
        where = f"line {line}"
        is_header = [cell.lower().replace("z", "t") for cell in cells[place["x"] :][:3]] == ["x", "y", "t"]
        is_comment = re.match(COMMENT, lines[line - 1].lstrip('"'))
        if is_comment or (is_header and find_header([lines[line - 1]]) == (1, *header[1:])):
            continue  # a comment, or the header of a second file that was appended
        try:
            if len(cells) < needed or any(cells[len(header.names) :]):
                raise ValueError(f"the row has {len(cells)} entries, but the header has {len(header.names)}")
            cells += [""] * (len(header.names) - len(cells))
            name, order, modulus = (
                cells[place[key]] if key in place else None for key in ("arc", "q", "modulus")
            )
            reader, labels, numbers = arc_of(name, order, modulus or "")
            numbers.append(line)
            for key in "xyt":
                where = f"line {line}, entry {place[key] + 1} ({key})"
                labels.append(reader.cell(_without_decimal_comma(cells[place[key]])))
        except ValueError as error:
            raise ValueError(f"{where}: {error}") from None
    for reader in readers.values():
        reader.finish('arcs.read(path, field, notation="exponents")')
    return [
        Points(FieldArray.numbered(own, labels).reshape(-1, 3), numbers, name)
        for (name, own), (labels, numbers) in found.items()
    ]
