"""Sage's plain, extended and punctured codes, without a dense parity-check matrix of `N^2` entries."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.coding.decoder import Decoder
from sage.coding.encoder import Encoder
from sage.coding.extended_code import ExtendedCode, ExtendedCodeOriginalCodeDecoder
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.coding.punctured_code import PuncturedCode
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.modules.free_module_element import vector

from ...arithmetic.arrays import FieldArray
from ...reading.words import read_word
from ...support.protocols import Code, Matrix, Vector, WordLike
from ..systematic import MAX_DENSE_ROWS
from .limits import check_decoder, check_entries


def _sparse_kernel(generator: Matrix) -> Matrix:
    """Return the echelon basis of the dual. It is the identity outside the last information set."""
    length = generator.ncols()
    mirrored = generator[:, ::-1].echelon_form()
    information = [length - 1 - pivot for pivot in mirrored.pivots()]
    others = sorted(set(range(length)) - set(information))
    entries = dict.fromkeys(enumerate(others), generator.base_ring().one())
    for position, row in zip(information, mirrored):
        entries.update({(i, position): -row[length - 1 - other] for i, other in enumerate(others)})
    return matrix(generator.base_ring(), len(others), length, entries, sparse=True)


def _saved(code: Code, build: Callable[..., Code], *arguments: object) -> tuple[object, ...]:
    """Return what ``__reduce__`` needs. Sage would save the field in a form that no other Sage reads."""
    added = {name: value for name, value in vars(code).items() if name.startswith("_registered_")}
    return _load_code, (build, arguments, added)


def _load_code(build: Callable[..., Code], arguments: tuple[object, ...], added: dict[str, object]) -> Code:
    """Rebuild a saved code, with the encoders and decoders that were added. Saved files name this."""
    code = build(*arguments)
    vars(code).update(added)
    return code


def _load_derived(entries: FieldArray, shape: tuple[int, int]) -> DerivedCode:
    """Saved files name this function."""
    return DerivedCode(entries.reshape(*shape).matrix())


class LongCodeMethods(AbstractLinearCode):
    """What a code of great redundancy must not leave to Sage. It stands before a code class of Sage's."""

    def __contains__(self, word: object) -> bool:
        try:
            symbols = read_word(self.base_field(), word, int(self.length()))
        except (TypeError, ValueError):
            return False
        pivots, rows = self._echelon_rows()
        received = FieldArray.of(self.base_field(), symbols)
        return (received[pivots] @ rows).same(received) if pivots else bool(received.zero.all())

    @cached_method
    def _echelon_rows(self) -> tuple[list[int], FieldArray]:
        echelon = self.generator_matrix().echelon_form()
        return list(echelon.pivots()), FieldArray.of_matrix(echelon)

    @cached_method
    def parity_check_matrix(self) -> Matrix:
        """Return Sage's parity-check matrix, or beyond 512 rows a sparse one in echelon form."""
        if self.length() - self.dimension() <= MAX_DENSE_ROWS:
            return self._dense_checks()
        result = _sparse_kernel(self.generator_matrix())
        result.set_immutable()
        return result

    def dual_code(self) -> Code:
        """Return the dual, unless its generator matrix is too large."""
        check_entries((self.length() - self.dimension()) * self.length(), "parity_check_matrix() is sparse")
        return DerivedCode(self.parity_check_matrix().dense_matrix())

    def extended_code(self) -> Code:
        """Return the code with one more symbol, which makes the sum of each word 0."""
        return Extension(self)

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Decoder:
        """Return Sage's decoder of that name, unless it could never be built or never answer."""
        check_decoder(self, decoder_name or self._default_decoder_name, *args, **kwargs)
        return super().decoder(decoder_name, *args, **kwargs)


class DerivedCode(LongCodeMethods, LinearCode):
    """Sage's code of a generator matrix."""

    def __reduce__(self) -> tuple[object, ...]:
        generator = FieldArray.of_matrix(self.generator_matrix())
        return _saved(self, _load_derived, generator, generator.shape)

    def _dense_checks(self) -> Matrix:
        return LinearCode(self.generator_matrix()).parity_check_matrix()


class ExtensionDecoder(ExtendedCodeOriginalCodeDecoder):
    """Decode all but the last symbol. Sage's decoder then appends their sum, and not its negative."""

    def decode_to_code(self, y: WordLike, **kwargs: Any) -> Vector | list[Vector]:
        """Return the codeword, or the list of them, that the original decoder finds."""
        field = self.code().base_field()
        symbols = read_word(field, y, int(self.code().length()))
        found = self.original_decoder().decode_to_code(vector(field, symbols[:-1]), **kwargs)
        if isinstance(found, list):
            return [vector(field, [*word, -sum(word)]) for word in found]
        return vector(field, [*found, -sum(found)])

    def connected_encoder(self) -> Encoder:
        """Return the default encoder of the extended code."""
        return self.code().encoder()


class Extension(LongCodeMethods, ExtendedCode):
    """Sage's extended code. Saved files name this class."""

    _registered_encoders = dict(ExtendedCode._registered_encoders)
    _registered_decoders = {**ExtendedCode._registered_decoders, "OriginalDecoder": ExtensionDecoder}

    def __reduce__(self) -> tuple[object, ...]:
        return _saved(self, Extension, self.original_code())

    def __contains__(self, word: object) -> bool:
        try:
            symbols = read_word(self.base_field(), word, int(self.length()))
        except (TypeError, ValueError):
            return False
        return not sum(symbols) and symbols[:-1] in self.original_code()

    def _dense_checks(self) -> Matrix:
        return ExtendedCode(self.original_code()).parity_check_matrix()


class PuncturedDual(PuncturedCode):
    """Sage's punctured code, of the dual of an arc's code. Saved files name this class."""

    _registered_encoders = dict(PuncturedCode._registered_encoders)
    _registered_decoders = dict(PuncturedCode._registered_decoders)

    def __reduce__(self) -> tuple[object, ...]:
        return _saved(self, PuncturedDual, self.original_code(), self.punctured_positions())

    @cached_method
    def parity_check_matrix(self) -> Matrix:
        """Return the at most two checks that do not involve the punctured positions."""
        checks = self.original_code().dual_code().shortened(self.punctured_positions())
        return checks.generator_matrix().echelon_form()

    def dimension(self) -> int:
        """Return the dimension, without building the generator matrix."""
        return self.length() - self.parity_check_matrix().nrows()

    def extended_code(self) -> Code:
        """Return the code with one more symbol, which makes the sum of each word 0."""
        return Extension(self)
