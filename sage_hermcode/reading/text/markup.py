r"""
Take off what stands around the entries of a table. Every line keeps its number.

EXAMPLES::

    sage: from sage_hermcode.reading.text.markup import unwrap
    sage: unwrap(r"G = \begin{pmatrix} 2 \alpha^{11} & z_{2} \end{pmatrix}").text.strip()
    '( 2*\\alpha^11 & z2 )'
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple

#: Stands for LaTeX's two backslashes, so that a backslash always begins a name.
ROW_END = "¶"

CHARACTERS = str.maketrans(
    {"\ufeff": " ", "\u200b": " ", "−": "-", "–": "-", "·": "*", "∞": "inf", "⟨": "<", "⟩": ">"}
)
#: How a comment starts, or a fence of Markdown. A spreadsheet's #N/A or #REF! is a bad entry, and no comment.
COMMENT = r"[ \t]*(?:#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|//|%|```)"
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")

# A repetition that could start at every place of a long run has a bound, which keeps the time linear.
LATEX: list[tuple[str, Any]] = [
    (r"\\\\(?:\[[0-9.]{1,9}[a-z]{2}\])?|\\cr\b", ROW_END),
    (r"\\begin\{(?:array|tabular)\}\{[lcr| ]*\}|\\begin\{[A-Za-z*]+\}", "("),
    (r"\\end\{[A-Za-z*]+\}|\\rangle\b", ")"),
    (r"\\langle\b", "("),
    (r"\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\.?|\\(?:hline|q?quad|displaystyle)\b|\\[,;:! \[\]()]", " "),
    (r"\\([{}])", r"\1"),
    (r"\\(?:mathit|mathrm|mathbf|text)\{(\w+)\}", r"\1"),
    (r"\\(?:cdot|times)\b", "*"),
    (r"\\colon\b", ":"),
    (r"\\infty\b", "inf"),
    (r"\\(?:bar|overline)(?![A-Za-z]) ?(?:\{(\\?\w+)\}|(\\?\w+))", "\\1\\2\u0304"),
]
#: LaTeX ignores spaces, and Sage writes a product with one.
LATEX_PRODUCT = r"(?<![\w^])([0-9]+) +(?=\\?[^\W\d])"
ANY_TEXT: list[tuple[str, Any]] = [
    (rf"(?m)^{COMMENT}.*", ""),
    (r"(?m)^(?=.*-)[-+|:\[\] ]{3,}$", ""),  # the rule in a subdivided matrix, or in Markdown
    (r"\^(?:\{ ?(-?[0-9]+) ?\}|\((-?[0-9]+)\))", r"^\1\2"),
    (r"_\{(\w+)\}", r"\1"),
    (r"\{(\\?[^\W\d]\w*)\}", r"\1"),
    (r"\{@|@\}", lambda match: match[0].strip("@")),  # Magma's indexed sets
    (r"(?<![\w\\])\\?[^\W\d]\w{0,40} {0,9}:?=", " "),  # G = ..., P1 := ...
    (r"(?<=[)\]])(,?\s{1,9})and\b", r"\1"),
    (r"(?<=[)\]}])\s{0,9}\.(?=\s*\Z)", ""),  # the full stop of a sentence
    (r"NewVector\(IsCVecRep,\s?GF\([0-9,]+\),", "("),  # FinInG's points
]
#: The line above a matrix that GAP displays.
GAP_HEADING = r"\A\s*z = (Z\([0-9^,]+\))"
#: A call that makes a matrix in Sage, Magma or NumPy, up to its entries.
CALL = (
    r"\A\s*(?:[Mm]atrix|[Vv]ector|(?P<numpy>(?:np\.)?array))\("
    r"(?:\s*(?:GF\((?P<order>[0-9]{1,40})(?:\^(?P<degree>[0-9]{1,3}))?(?:, ?['\"]\w+['\"])?\)|[A-Za-z]\w*),)?"
    r"(?:\s*(?P<rows>[0-9]{1,9}),\s*(?P<columns>[0-9]{1,9}),(?=\s*\[))?"
)
#: The factor that takes GAP's matrix of integers into a field.
GAP_ONE = r"(?<=\])\s{0,9}\*\s{0,9}(?:Z\(([0-9^]{1,40})\)\^0|One\((?:GF\(([0-9^]{1,40})\)|\w+)\))(?=[;\s]*\Z)"


class Unwrapped(NamedTuple):
    """Brackets, separators and entries; and what the markup said about them."""

    text: str
    #: The offsets in ``text`` at which two lines were joined.
    joints: list[int]
    #: What the name ``z`` stands for, in a matrix that GAP displayed.
    gap_root: str | None
    #: The order of the field, as the text writes it.
    order: str | None
    #: The number of rows and of columns, if a call gives them.
    shape: tuple[int, int] | None
    #: Whether the program that the text was written for takes integers for residues.
    has_residues: bool


def _replace(text: str, match: re.Match[str], new: str) -> str:
    return text[: match.start()] + new + "\n" * match[0].count("\n") + text[match.end() :]


def _join_continued_lines(text: str) -> tuple[str, list[int]]:
    """GAP breaks a long entry with a backslash."""
    pieces, joints, offset = text.split("\\\n"), [], 0
    for piece in pieces[:-1]:
        offset += len(piece)
        joints.append(offset)
    return "".join(pieces), joints


def unwrap(text: str) -> Unwrapped:
    """Return the table in ``text``, without its markup."""
    text = re.sub("\r\n?", "\n", text).translate(CHARACTERS)
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: "^" + match[0].translate(SUPERSCRIPTS), text)
    gap_root = order = shape = None
    if heading := re.match(GAP_HEADING, text):
        text, gap_root = _replace(text, heading, ""), heading[1]
    text = re.sub(r", ?dtype=\w+(?=\)\s*\Z)", "", text)

    is_latex = re.search(r"&|\\left|\\begin|\$(?!\.1)", text) is not None
    if len(re.findall(r"\$(?!\.1)", text)) % 2 == 0:  # Magma calls a generator without a name $.1
        text = re.sub(r"\$(?!\.1)", " ", text)
    for pattern, new in (LATEX if "\\" in text else []) + ANY_TEXT:
        text = re.sub(pattern, new, text)
    if is_latex:
        text = re.sub(LATEX_PRODUCT, r"\1*", text)

    if call := re.match(CALL, text):
        text = _replace(text, call, "(")
        order = call["order"] and call["order"] + ("^" + call["degree"] if call["degree"] else "")
        shape = (int(call["rows"]), int(call["columns"])) if call["rows"] else None
    if one := re.search(GAP_ONE, text):
        text, order = _replace(text, one, ""), one[1] or one[2]
    has_residues = bool(one or (call and not call["numpy"]))
    return Unwrapped(*_join_continued_lines(text), gap_root, order, shape, has_residues)
