"""The demonstration: build a code, damage a codeword, and decode it by cone projection."""

from __future__ import annotations

import argparse
from textwrap import shorten
from typing import NoReturn

from sage.coding.channel import StaticErrorRateChannel
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF

from .codes.hermitian import HermitianMDSCode
from .decoders.explanation import WIDTH

#: The paper's Λ, as powers of a root of X² - X + 2.
PAPER_EXPONENTS = (3, 4, 8, 15, 16, 20)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"error: {message}\n")


def _parser() -> _Parser:
    parser = _Parser(prog="python -m sage_hermcode", description=__doc__)
    parser.add_argument(
        "-q", "--order", type=int, default=5, help="the order of the field (default: 5, as in the paper)"
    )
    parser.add_argument("-n", "--length", type=int, help="the length of the code (default: the greatest)")
    parser.add_argument(
        "-e", "--errors", type=int, help="the number of errors (default: the decoding radius)"
    )
    parser.add_argument("-s", "--seed", type=int, default=1, help="the random seed (default: 1)")
    parser.add_argument(
        "-p", "--plot", metavar="FILE", help="save a picture of the projection (.png, .pdf or .svg)"
    )
    return parser


def _build(order: int, length: int | None) -> HermitianMDSCode:
    code = HermitianMDSCode(order, length)
    if order != 5:
        return code
    epsilon = GF(25, "e", modulus=[2, -1, 1]).gen()
    return HermitianMDSCode(5, arc=[epsilon**k for k in PAPER_EXPONENTS[: code.length()]])


def _show(name: str, value: object) -> None:
    print(f"{name:<12}{shorten(str(value), WIDTH - 12, placeholder=' ...')}")


def main(arguments: list[str] | None = None) -> None:
    """Run the demonstration with the given command-line arguments."""
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        code = _build(options.order, options.length)
        decoder = code.decoder("ConeProjection")
    except ValueError as error:
        parser.error(str(error))
    errors = decoder.decoding_radius() if options.errors is None else options.errors
    if not 0 <= errors <= code.length():
        parser.error(f"the number of errors must be between 0 and {code.length()}, not {errors}")
    if options.seed < 0:
        parser.error(f"the seed must be at least 0, not {options.seed}")
    if options.plot is not None and not options.plot.endswith((".png", ".pdf", ".svg")):
        parser.error(f"the picture's name must end in .png, .pdf or .svg, and {options.plot} does not")

    set_random_seed(options.seed)
    sent = code.random_element()
    record = decoder.explain(StaticErrorRateChannel(code.ambient_space(), errors)(sent))
    if options.plot is not None:
        try:
            record.plot().save(options.plot)
        except OSError as error:
            parser.error(f"cannot save the picture: {error}")

    print(code)
    _show("Λ", code.lambdas())
    _show("first form", code.hermitian_forms()[0])
    for name, row in zip(("G", "", ""), code.generator_matrix()):
        _show(name, row)
    _show("sent", sent)
    print(f"\n{record}\n")
    if record.codeword == sent:
        print("Recovered the codeword that was sent.")
    else:
        outcome = "decoding failed" if record.codeword is None else "another codeword is nearer"
        print(f"{errors} errors are beyond the radius {decoder.decoding_radius()}: {outcome}.")
    if options.plot is not None:
        print(f"Saved the picture as {options.plot}.")


if __name__ == "__main__":
    main()
