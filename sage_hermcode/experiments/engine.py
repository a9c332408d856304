"""Run the tasks of a trial, and count their outcomes."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..parallel import TaskExecutor, run_tasks
from ..support.progress import progress
from .judges import Outcome, Outcomes
from .trial import Task, Trial


class Counts(NamedTuple):
    """What came of the words at one point."""

    words: int = 0
    failures: int = 0
    wrong: int = 0

    def lost(self) -> int:
        return self.failures + self.wrong

    def plus(self, outcomes: Outcomes, stop_after: int | None) -> Counts:
        """Add the next words, up to the very one with which ``stop_after`` are lost."""
        if stop_after is not None:
            losses = np.flatnonzero(outcomes != Outcome.RIGHT.value)
            missing = stop_after - self.lost()
            if len(losses) >= missing:
                outcomes = outcomes[: losses[missing - 1] + 1]
        return Counts(
            self.words + len(outcomes),
            self.failures + int(np.count_nonzero(outcomes == Outcome.FAILURE.value)),
            self.wrong + int(np.count_nonzero(outcomes == Outcome.WRONG.value)),
        )


def count_outcomes(
    trial: Trial, words: int, stop_after: int | None, executor: TaskExecutor | None
) -> list[Counts]:
    """Return the counts at each point; after Ctrl-C, those so far."""
    totals = [Counts()] * len(trial.points)

    def is_open(point: int) -> bool:
        return stop_after is None or totals[point].lost() < stop_after

    def is_wanted(task: Task) -> bool:
        return is_open(task.block.point)

    with suppress(KeyboardInterrupt), progress(None, "Simulating", words * len(totals)) as bar:

        def show_progress() -> None:
            bar.update(0)

        trial.after_word = show_progress
        # In order, so that neither a stop nor Ctrl-C favors the words that decode quickly.
        with run_tasks(
            trial.run,
            trial.tasks(words, is_open),
            executor,
            ordered=True,
            is_wanted=is_wanted,
            while_waiting=show_progress,
        ) as results:
            for task, outcomes in results:
                point = task.block.point
                before = totals[point]
                totals[point] = before.plus(outcomes, stop_after)
                bar.update(len(outcomes) if is_open(point) else words - before.words)
    return totals
