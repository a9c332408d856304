r"""
Read one entry of a text: an integer, or a sum of multiples of powers of the field's generator.

EXAMPLES::

    sage: from sage_hermcode.reading.text.entries import Expressions, whole_number
    sage: F.<a> = GF(9)
    sage: Expressions(F).read(r"2*\alpha^3 + 1"), Expressions(F).read("Z(3^2)^2"), whole_number("3.0", 9)
    (a, a + 1, 3)
"""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction

from sage.rings.integer import Integer

from ...support.protocols import Element, Field
from ..foreign import gap_root
from ..notation import primitive_element
from .layout import shown

INTEGER = re.compile(r"[-+]?[0-9]+")
HEXADECIMAL = re.compile(r"0[xX][0-9a-fA-F]+")
DECIMAL = re.compile(r"[-+]?[0-9]{1,20}(?:\.[0-9]{0,20})?(?:[eE][-+]?[0-9]{1,2})?")
TERM = re.compile(
    r"""(?P<sign>[-+]?)
    (?: (?: (?P<coefficient>[0-9]+)(?![0-9]) (?P<times>\*)? )?
        (?: [Zz]\( (?P<base>[0-9]+) (?:[\^,](?P<degree>[0-9]{1,4}))? \)
          | ZmodpZObj\( (?P<residue>[0-9]+) , (?P<modulus>[0-9]+) \)
          | (?P<name> [\w$]+\.1 | \\?[^\W\d_]\w* ) (?P<bar>[\u0304\u0305])? )
        (?: \^ (?P<exponent>-?[0-9]+) )?
      | (?P<constant>[0-9]+) )
    (?=[-+]|\Z)""",
    re.VERBOSE,
)
#: What other programs write where they have no number.
NO_NUMBER = {"inf", "infinity", "oo", "nan", "na", "none", "null", "nil", "true", "false", "fail"}
GREEK = {"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "xi", "rho", "sigma", "omega"}
#: A prime field has no generator of its own, so there any other name is more likely a slip.
PRIMITIVE_ROOTS = {"a", "g", "w", "z", *GREEK}


def _integer(digits: str, order: int, base: int = 10) -> int:
    """Convert digits, unless there are so many that they cannot be meant and would take long."""
    if len(digits) > order.bit_length() + 40:
        raise ValueError(f"{shown(digits)} has far too many digits for GF({order})")
    return int(digits, base) if len(digits) < 600 else int(Integer(digits, base))


def whole_number(entry: str, order: int) -> int | None:
    """Return the integer that an entry is, as a person or a spreadsheet writes it, or else None."""
    if INTEGER.fullmatch(entry):
        return _integer(entry, order)
    if HEXADECIMAL.fullmatch(entry):
        return _integer(entry[2:], order, 16)
    if not DECIMAL.fullmatch(entry):
        return None
    value = Fraction(entry)
    if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", entry) and value * 1000 < order:
        raise ValueError(f"the point in {entry} may mark decimals or thousands; write the integer without it")
    if value.denominator != 1:
        raise ValueError(f"{entry} is not a whole number")
    digits = sum(map(str.isdigit, re.split("[eE]", entry)[0]))
    if abs(value) >= min(2**53, 10**digits):
        raise ValueError(f"{entry} may have been rounded; write the integer with all its digits")
    return int(value)


def plain_name(name: str) -> str:
    """Return one spelling for a name in LaTeX, in Greek and in plain letters."""
    name = name.replace("\\", "").replace("_", "")
    described = unicodedata.name(name[0], "") if name else ""
    return described.split()[-1].lower() + name[1:] if described.startswith("GREEK SMALL") else name


class Expressions:
    """Reads the entries of one text that are not integers. They may use one name."""

    def __init__(self, field: Field, z: str | None = None) -> None:
        self.field, self._order, self._p = field, int(field.order()), int(field.characteristic())
        #: The name that has been read as the field's generator, if any has.
        self.name: str | None = None
        #: In a matrix that GAP displayed, the name z has a meaning of its own.
        self._z: Element | None = None
        if z is not None:
            self._z = self.read(z)

    def read(self, entry: str) -> Element:
        """Return the element that an entry stands for."""
        text, terms, position = "".join(entry.split()), [], 0
        while position < len(text):
            term = TERM.match(text, position)
            if term is None:
                raise ValueError(f"cannot read {shown(entry)} as an element of GF({self._order})")
            terms.append(term)
            position = term.end()
        if all(term["constant"] for term in terms):
            raise ValueError(
                f"cannot read {shown(entry)}; write a negative number without a space after its sign"
            )
        return sum((self._term(term, entry) for term in terms), self.field.zero())

    def _term(self, term: re.Match[str], entry: str) -> Element:
        coefficient = _integer(term["constant"] or term["coefficient"] or "1", self._order)
        if coefficient >= self._p:
            raise ValueError(f"the coefficient {coefficient} in {shown(entry)} is not below {self._p}")
        if term["coefficient"] and not term["times"] and coefficient < 2:
            raise ValueError(f"cannot read {shown(entry)}; put a separator or a * after its first number")
        value = self.field(-coefficient if term["sign"] == "-" else coefficient)
        if term["constant"]:
            return value
        exponent, largest = _integer(term["exponent"] or "1", self._order), max(self._order**2, 10**6)
        if abs(exponent) > largest:
            raise ValueError(f"the exponent in {shown(entry)} is far too large for GF({self._order})")
        base = self._named(term["name"], bool(term["bar"])) if term["name"] else self._of_gap(term)
        if not base and exponent < 0:
            raise ValueError(f"{shown(entry)} divides by zero")
        return value * base**exponent

    def _of_gap(self, term: re.Match[str]) -> Element:
        if term["residue"]:
            if _integer(term["modulus"], self._order) == self._p:
                return self.field(_integer(term["residue"], self._order))
        else:
            degree = self.subfield_degree(term["base"], term["degree"])
            if degree is not None:
                try:
                    return gap_root(self.field, degree)
                except TypeError as error:
                    raise ValueError(str(error)) from None
        raise ValueError(f"GAP's {shown(term[0])} is not an element of GF({self._order})")

    def subfield_degree(self, base: str, exponent: str | None) -> int | None:
        """Return the degree of the subfield with base^exponent elements, if there is one."""
        degree, rest = Integer(_integer(base, self._order) or 1).val_unit(self._p)
        degree *= _integer(exponent or "1", self._order)
        return int(degree) if rest == 1 and degree and self.field.degree() % degree == 0 else None

    def _named(self, written: str, has_bar: bool) -> Element:
        name, own = plain_name(written), self.field.variable_name()
        if name == "z" and self._z is not None:
            return self._z
        is_prime = self._order == self._p
        if name.lower() in NO_NUMBER or (is_prime and name.lower() not in PRIMITIVE_ROOTS):
            raise ValueError(f"{shown(written)} is not an element of GF({self._order})")
        if name != own and re.fullmatch(r"z[0-9]+ z[0-9]+", f"{name} {own}"):
            raise ValueError(f"{shown(name)} is Sage's generator of another field than GF({self._order})")
        if self.name not in (None, name):
            raise ValueError(
                f"{shown(name)} is a second name, after {shown(self.name or '')}; "
                "one name may occur, and is the field's generator"
            )
        if has_bar and self._order != 4:
            raise ValueError(f"a bar over {shown(name)} is read only in GF(4), as its square")
        self.name = name
        generator = primitive_element(self.field) if is_prime else self.field.gen()
        return generator**2 if has_bar else generator
