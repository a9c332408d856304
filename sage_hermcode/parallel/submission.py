"""
Hand tasks to an executor, and collect their results.

EXAMPLES::

    sage: from sage_hermcode.parallel import run_tasks
    sage: with run_tasks(factorial, [3, 4], None) as results:
    ....:     list(results)
    [(3, 6), (4, 24)]
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from itertools import islice
from typing import Any, TypeVar

from .dispatch import WINDOW, Dispatcher, TaskExecutor
from .messages import pack
from .relay import Answer

Task = TypeVar("Task")
Result = TypeVar("Result")


class WorkerTraceback(Exception):
    """Shows where a task failed, as the cause of its exception."""


def read_executor(executor: object) -> TaskExecutor | None:
    """Return what a user gave as ``executor=``, if it is one."""
    if executor is None:
        return None
    if isinstance(executor, type) or not isinstance(executor, TaskExecutor):
        raise TypeError(f"the executor must be a concurrent.futures executor, not {executor!r}")
    if _is_dask_client(executor):
        # Its own futures are not those of concurrent.futures.
        return executor.get_executor()  # type: ignore[attr-defined]
    return executor


def _is_dask_client(executor: object) -> bool:
    """Tell without importing Dask, which is optional."""
    kinds = [(kind.__module__, kind.__name__) for kind in type(executor).__mro__]
    return ("distributed.client", "Client") in kinds


def run_tasks(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    executor: TaskExecutor | None,
    *,
    ordered: bool = False,
    is_wanted: Callable[[Task], bool] = lambda task: True,
    while_waiting: Callable[[], object] = lambda: None,
) -> closing[Generator[tuple[Task, Result], None, None]]:
    """
    Return a context that yields the pairs ``(task, function(task))``.

    Leaving the context, by Ctrl-C or otherwise, cancels the tasks that wait and interrupts
    those that run on this machine.

    INPUT:

    - ``function`` -- a callable that can be pickled. Each worker unpickles it once, so a bound
      method keeps what its object has prepared. A large one is not sent with every task.
    - ``tasks`` -- any iterable; it is read only ``WINDOW`` tasks ahead
    - ``executor`` -- from :func:`read_executor`; with ``None`` the tasks run here, in order
    - ``ordered`` -- whether the pairs come in the order of the tasks, or as they complete
    - ``is_wanted`` -- a task that fails this test, at any time before its turn, is dropped
    - ``while_waiting`` -- called several times a second while no result comes
    """
    wanted = filter(is_wanted, tasks)
    if executor is None:
        return closing((task, function(task)) for task in wanted)
    return closing(_results(pack(function), wanted, executor, ordered, is_wanted, while_waiting))


def _results(
    function: bytes,
    tasks: Iterable[Task],
    executor: TaskExecutor,
    ordered: bool,
    is_wanted: Callable[[Task], bool],
    while_waiting: Callable[[], object],
) -> Generator[tuple[Task, Any], None, None]:
    numbered = enumerate(tasks)
    pending: dict[int, Task] = {}
    with closing(Dispatcher(executor, function)) as dispatcher:
        while True:
            for number in [number for number, task in pending.items() if not is_wanted(task)]:
                del pending[number]
                dispatcher.drop(number)
            for number, task in islice(numbered, WINDOW - len(pending)):
                pending[number] = task
                dispatcher.add(number, pack(task))
            if not pending:
                return
            candidates = [next(iter(pending))] if ordered else list(pending)
            number, answer = dispatcher.take(candidates, while_waiting)
            result = _unpack(answer)
            yield pending.pop(number), result


def _unpack(answer: Answer) -> Any:
    packed, traceback = answer
    value = pickle.loads(packed)
    if traceback is not None:
        raise value from WorkerTraceback(traceback)
    return value
