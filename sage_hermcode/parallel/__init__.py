"""Run tasks on any ``concurrent.futures`` executor, and stop them when they are no longer needed."""

from .dispatch import TaskExecutor
from .submission import read_executor, run_tasks
from .threads import map_in_threads

__all__ = ["TaskExecutor", "map_in_threads", "read_executor", "run_tasks"]
