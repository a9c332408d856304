"""Run a task in the main thread of a worker, or of its companion."""

from __future__ import annotations

import os
import pickle
import signal
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from multiprocessing.connection import Connection

from .messages import pack
from .relay import POLL, Answer


@lru_cache(maxsize=2)
def _load(function: bytes) -> Callable[[object], object]:
    """Unpickle a function once for each worker, so that it keeps what it has prepared."""
    return pickle.loads(function)


def answer(function: bytes, task: bytes, is_over: Callable[[], bool]) -> Answer:
    """Run a task, until it ends or ``is_over()``."""
    try:
        with _interrupted_when(is_over):
            result = _load(function)(pickle.loads(task))
        return pack(result), None
    except KeyboardInterrupt:
        # A new exception: Sage's integers are slow for as long as the one that was raised lives.
        return pack(KeyboardInterrupt()), ""
    except Exception as error:
        return _pack_error(error), traceback.format_exc()


def _pack_error(error: Exception) -> bytes:
    try:
        packed = pack(error)
        pickle.loads(packed)
    except Exception:
        return pack(RuntimeError(f"{type(error).__name__}: {error}"))
    return packed


@contextmanager
def _interrupted_when(is_over: Callable[[], bool]) -> Iterator[None]:
    """Press Ctrl-C for the main thread if ``is_over()`` turns true within the block."""
    main, finished = threading.get_ident(), threading.Event()

    def watch() -> None:
        while not finished.wait(POLL):
            if is_over():
                signal.pthread_kill(main, signal.SIGINT)
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()


def serve(descriptor: int) -> None:
    """Be a companion: answer requests until the thread, or its whole process, has ended."""
    pipe, parent = Connection(descriptor), os.getppid()

    def is_over(stop: str) -> bool:
        return os.path.exists(stop) or os.getppid() != parent

    with suppress(EOFError, ConnectionError):
        pipe.send(True)
        function = b""
        for new_function, task, stop in iter(pipe.recv, None):
            function = new_function or function
            pipe.send(answer(function, task, partial(is_over, stop)))
