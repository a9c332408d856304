"""Give received words to a decoder, and tell for each one what came of it."""

from __future__ import annotations

from collections.abc import Callable
from enum import IntEnum
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray
from sage.coding.decoder import DecodingError
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.information_set_decoder import LinearCodeInformationSetDecoder

from ..arithmetic.arrays import FieldArray
from ..arithmetic.fields import finite_field
from ..decoders.batch import DecodedBatch, takes_erasures
from ..support.protocols import Code, Vector, WordLike
from .noise import Labels, Received


class Outcome(IntEnum):
    """What came of one word."""

    RIGHT = 0
    FAILURE = 1  # no codeword
    WRONG = 2  # another codeword


Outcomes = NDArray[np.int8]


class WordDecoder(Protocol):
    """A decoder, ours or Sage's. What it reads and returns depends on its kind."""

    def code(self) -> Code: ...
    def input_space(self) -> object: ...
    def decoder_type(self) -> set[str]: ...
    def decode_to_code(self, word: WordLike, /) -> Vector | list[Vector] | None: ...


@runtime_checkable
class ArrayDecoder(Protocol):
    """A decoder that also takes a batch."""

    def decode_array(self, words: Labels, erasures: NDArray[np.bool_] | None, /) -> DecodedBatch: ...


def judge_batch(batch: DecodedBatch, sent: Labels) -> Outcomes:
    """Compare a decoded batch with the words that were sent."""
    outcomes = np.full(len(sent), Outcome.RIGHT, np.int8)
    outcomes[(batch.codewords != sent).any(axis=1)] = Outcome.WRONG
    outcomes[batch.failed] = Outcome.FAILURE
    return outcomes


class WordJudge:
    """Decodes one word at a time, and allows for the habits of Sage's decoders."""

    def __init__(self, code: Code, decoder: WordDecoder) -> None:
        self._code, self._decoder = code, decoder
        self._takes_pairs = takes_erasures(decoder)

    def outcomes(self, sent: Labels, received: Received, after_word: Callable[[], object]) -> Outcomes:
        """Return the outcome of each row."""
        erased = np.zeros(sent.shape, bool) if received.erased is None else received.erased
        outcomes = np.empty(len(sent), np.int8)
        for row in range(len(sent)):
            outcomes[row] = self._outcome(sent[row], received.symbols[row], erased[row])
            after_word()
        return outcomes

    def soft_outcome(self, sent: Labels, table: NDArray[np.float64]) -> Outcome:
        """Return the outcome of one table. Of a list, the answer with the greatest score counts."""

        def score(codeword: Vector) -> float:
            labels = FieldArray.of(self._code.base_field(), codeword).labels
            return table[np.arange(len(table)), labels].sum()

        try:
            found = self._decoder.decode_to_code(table)
        except DecodingError:
            return Outcome.FAILURE
        if isinstance(found, list):
            found = max(found, key=score, default=None)
        return self._compare(found, sent)

    def _outcome(self, sent: Labels, symbols: Labels, erased: NDArray[np.bool_]) -> Outcome:
        errors = int(np.count_nonzero(sent != symbols))
        if self._may_never_return(errors):
            return Outcome.FAILURE
        word = self._vector(symbols)
        try:
            found = self._decoder.decode_to_code(self._decoder_input(word, erased))
        except DecodingError:
            return Outcome.FAILURE
        except (ValueError, ZeroDivisionError):
            # Beyond their radius, Sage's Reed-Solomon decoders sometimes fail in these ways.
            if errors and isinstance(self._decoder.code(), GeneralizedReedSolomonCode):
                return Outcome.FAILURE
            raise
        if isinstance(found, list):
            found = min(found, key=lambda codeword: (codeword - word).hamming_weight(), default=None)
        return self._compare(found, sent)

    def _compare(self, found: Vector | None, sent: Labels) -> Outcome:
        if found is None:
            return Outcome.FAILURE
        if found == self._vector(sent):
            return Outcome.RIGHT
        return Outcome.WRONG if found in self._code else Outcome.FAILURE

    def _may_never_return(self, errors: int) -> bool:
        """Sage's information-set decoder searches forever if no codeword is within its interval."""
        if not isinstance(self._decoder, LinearCodeInformationSetDecoder):
            return False
        low, high = self._decoder.decoding_interval()
        return not low <= errors <= high

    def _decoder_input(self, word: Vector, erased: NDArray[np.bool_]) -> Vector | tuple[Vector, Vector]:
        if self._takes_pairs:
            return word, FieldArray.numbered(finite_field(2), erased).vector()
        return word

    def _vector(self, labels: Labels) -> Vector:
        return FieldArray.numbered(self._code.base_field(), labels).vector()
