"""The result of a simulation."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf
from os import PathLike
from typing import Any, SupportsFloat

import numpy as np
from sage.plot.graphics import Graphics

from ..support.protocols import Code
from ..support.tables import Cell, Row, TabularResult
from .charts import Axis, Series, plot_series
from .modulation import modulation_of

SYMBOL_ERRORS = Axis("The q-ary symmetric channel", "symbol error rate", limits=(0, 1), overview=(0, 1))
DECIBELS = Axis("White Gaussian noise", "$E_b/N_0$ in dB", limits=(-inf, inf), overview=(0, 20))


def _interval(lost: int, words: int, stopped: bool) -> tuple[float, float]:
    """
    Return the exact 95% interval: the rates under which neither tail of the outcome is below 2.5%.

    For a fixed number of words, that is Clopper and Pearson's. A run that stopped at its last
    loss is at least as long as this one if the words before the last hold at most ``lost - 1``
    losses. So its upper end is that of those words.
    """
    from scipy.special import betaincinv

    right = words - lost
    low = betaincinv(lost, right + 1, 0.025) if lost else 0
    high = betaincinv(lost if stopped else lost + 1, right, 0.975) if right else 1
    return float(low), float(high)


class SimulationResult(TabularResult):
    """
    What :func:`simulate` and :func:`simulate_awgn` return. It prints as a table.

    Lists with one entry for each point:

    - ``error_rates`` -- the symbol error rates; with Gaussian noise, their exact values
    - ``ebn0_db`` -- the values of `E_b/N_0`; ``None`` for the symmetric channel
    - ``words`` -- the number of words that were sent
    - ``failures`` -- how often the decoder gave no codeword
    - ``wrong`` -- how often it gave another codeword
    - ``word_error_rates`` -- both together, as a fraction; ``nan`` if no word was sent
    - ``intervals`` -- exact 95% confidence intervals for those: Clopper and Pearson's, or where
      ``stop_after`` ended the point, those of the negative binomial distribution

    It also has ``code``, ``decoder`` (its description), ``erasure_rate``, ``modulation``, ``seed``,
    ``stop_after``, and ``interrupted``, which tells whether Ctrl-C cut the run short.

    EXAMPLES::

        sage: from sage_hermcode import HermitianMDSCode, simulate
        sage: result = simulate(HermitianMDSCode(5), [0, 1], words=100)
        sage: result.word_error_rates
        [0.0, 1.0]
    """

    def __init__(
        self,
        code: Code,
        decoder: str,
        error_rates: list[float],
        totals: Sequence[tuple[int, int, int]],
        erasure_rate: float,
        seed: int,
        planned_words: int,
        stop_after: int | None = None,
        modulation: str | None = None,
        ebn0_db: list[float] | None = None,
    ) -> None:
        self.code, self.decoder, self.error_rates = code, decoder, list(error_rates)
        self.erasure_rate, self.seed = erasure_rate, seed
        self.words = [words for words, _, _ in totals]
        self.failures = [failures for _, failures, _ in totals]
        self.wrong = [wrong for _, _, wrong in totals]
        self.stop_after, self.modulation, self.ebn0_db = stop_after, modulation, ebn0_db
        self._planned_words = planned_words

        counts = [(failures + wrong, words) for words, failures, wrong in totals]
        self.interrupted = any(words < planned_words and lost != stop_after for lost, words in counts)
        self.word_error_rates = [lost / words if words else float("nan") for lost, words in counts]
        self.intervals = [_interval(lost, words, lost == stop_after) for lost, words in counts]

    def __reduce__(self) -> tuple[object, ...]:
        totals = list(zip(self.words, self.failures, self.wrong))
        plan = self.erasure_rate, self.seed, self._planned_words, self.stop_after
        channel = self.modulation, self.ebn0_db
        return SimulationResult, (self.code, self.decoder, self.error_rates, totals, *plan, *channel)

    def _label(self) -> str:
        if self.modulation:
            return f"{self.decoder}, {self.modulation.upper()}"
        if self.erasure_rate:
            return f"{self.decoder}, erasure rate {self.erasure_rate:g}"
        return self.decoder

    def _caption(self) -> str:
        return f"{self._label()} (interrupted)" if self.interrupted else self._label()

    def _header(self) -> list[str]:
        first = "symbol error rate" if self.ebn0_db is None else "Eb/N0 in dB"
        return [first, "words", "failures", "wrong", "word error rate", "95% interval"]

    def _places(self) -> list[float]:
        return self.error_rates if self.ebn0_db is None else self.ebn0_db

    def _cells(self) -> list[list[Cell]]:
        rows: list[list[Cell]] = []
        for i, place in enumerate(self._places()):
            low, high = self.intervals[i]
            counts = self.words[i], self.failures[i], self.wrong[i]
            rows.append(
                [f"{place:g}", *counts, f"{self.word_error_rates[i]:.3g}", f"[{low:.3g}, {high:.3g}]"]
            )
        return rows

    def exact_rates(self, error_rates: Iterable[SupportsFloat] | None = None) -> list[float]:
        r"""
        Return the exact word error rates of bounded-distance decoding: the chance that `2e + s \ge d`.

        INPUT:

        - ``error_rates`` -- (default: those of the simulation) symbol error rates

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode, simulate
            sage: simulate(HermitianMDSCode(5), [1/2], words=10).exact_rates()  # abs tol 1e-12
            [0.890625]
        """
        from scipy.stats import binom

        length, distance = int(self.code.length()), int(self.code.minimum_distance())
        erasures = np.arange(length + 1 if self.erasure_rate else 1)
        weights = np.exp(binom.logpmf(erasures, length, self.erasure_rate))
        return [
            float(weights @ binom.sf((distance - 1 - erasures) // 2, length - erasures, float(rate)))
            for rate in (self.error_rates if error_rates is None else error_rates)
        ]

    def rows(self) -> list[Row]:
        """
        Return a dictionary for each point, with its numbers and the setting of the run.

        ``pandas.DataFrame`` takes the list as it is.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode, simulate_awgn
            sage: (row,) = simulate_awgn(HermitianMDSCode(4), [20], words=100).rows()
            sage: row["ebn0_db"], row["words"], row["word_error_rate"], row["modulation"]
            (20.0, 100, 0.0, 'fsk')
        """
        columns: dict[str, Sequence[float]] = {} if self.ebn0_db is None else {"ebn0_db": self.ebn0_db}
        columns.update(
            error_rate=self.error_rates,
            words=self.words,
            failures=self.failures,
            wrong=self.wrong,
            word_error_rate=self.word_error_rates,
            low=[low for low, _ in self.intervals],
            high=[high for _, high in self.intervals],
        )
        setting: Row
        setting = {"modulation": self.modulation} if self.modulation else {"erasure_rate": self.erasure_rate}
        setting.update(seed=self.seed, decoder=self.decoder)
        if self.stop_after is not None:
            setting.update(stop_after=self.stop_after)
        return [{**dict(zip(columns, numbers)), **setting} for numbers in zip(*columns.values())]

    def to_csv(self, filename: str | PathLike[str]) -> None:
        """
        Write the :meth:`rows` in full precision to a CSV file.

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode, simulate
            sage: name = tmp_filename(ext=".csv")
            sage: simulate(HermitianMDSCode(5), [0.1], words=100).to_csv(name)
            sage: with open(name) as file:
            ....:     print(file.readline())
            error_rate,words,failures,wrong,word_error_rate,low,high,erasure_rate,seed,decoder
        """
        super().to_csv(filename)

    def plot(self, *others: SimulationResult, exact: bool = True, **options: Any) -> Graphics:
        """
        Plot the word error rates and their intervals on a log scale.

        A rate at which no word was lost is a triangle at the upper end of its interval.

        INPUT:

        - ``others`` -- more results over the same quantity, to share the plot
        - ``exact`` -- boolean (default: ``True``); whether to draw :meth:`exact_rates` as a curve
        - ``options`` -- for Sage's ``show``

        EXAMPLES::

            sage: from sage_hermcode import HermitianMDSCode, simulate
            sage: short, long = (simulate(HermitianMDSCode(16, N), [0.2, 0.3, 0.4]) for N in (16, 18))
            sage: short.plot(long).save(tmp_filename(ext=".png"))
        """
        for other in others:
            if not isinstance(other, SimulationResult):
                raise TypeError(f"expected results of simulate(), not {other!r}")
            if (other.ebn0_db is None) != (self.ebn0_db is None):
                raise ValueError("results over Eb/N0 and over the symbol error rate cannot share a plot")
        axis = SYMBOL_ERRORS if self.ebn0_db is None else DECIBELS
        return plot_series([result._series(exact) for result in (self, *others)], axis, options)

    def _series(self, exact: bool) -> Series:
        measurements = list(zip(self._places(), self.word_error_rates, self.intervals))
        if not exact:
            return Series(self._label(), measurements)
        label = f"exact, bounded distance, N = {self.code.length()}, d = {self.code.minimum_distance()}"
        if self.modulation is None:
            return Series(self._label(), measurements, label, self.exact_rates)
        name = self.modulation

        def curve(decibels: list[float]) -> list[float]:
            return self.exact_rates([modulation_of(self.code, name, x).symbol_error_rate() for x in decibels])

        return Series(self._label(), measurements, f"{label}, {name.upper()}", curve)
