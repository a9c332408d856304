"""
What travels between a run and its workers.

Functions, tasks and results travel as bytes. Executors unpickle what they carry in threads
of their own, where importing Sage or building one of its objects can crash the process. A Dask
scheduler unpickles it too, and need not have Sage. So a request names only Python's standard library.
"""

from __future__ import annotations

import atexit
import io
import pickle
import tempfile
import uuid
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import cloudpickle
from sage.misc.cachefunc import CachedMethod, cached_method
from sage.misc.lazy_import import LazyImport

from ..support.identity import DefinedByCode, recipe_with_attributes

#: Finds ``relay.py`` in the worker's own copy of the package, and runs it without importing the package.
ENTRY = """
import importlib.util, os, sys, types

if "_hermcode_parallel" not in sys.modules:
    package = importlib.util.find_spec("sage_hermcode")
    if package is None:
        raise ImportError(f"each worker needs Sage and sage_hermcode, and {sys.executable} lacks the package")
    folder = types.ModuleType("_hermcode_parallel")
    folder.__path__ = [os.path.join(path, "parallel") for path in package.submodule_search_locations]
    sys.modules.setdefault(folder.__name__, folder)
answer = importlib.import_module("_hermcode_parallel.relay").run_request(digest, function, task, stop)
"""


def _itself(value: object) -> object:
    return value


class _Pickler(cloudpickle.CloudPickler):
    """Also copies what is common in classes written at Sage's prompt, and the settings of a subclass."""

    def reducer_override(self, value: Any) -> Any:
        if type(value) is LazyImport:
            return _itself, (value._get_object(),)
        if type(value) is CachedMethod:
            return cached_method, (value.__get__(None, object).f,)
        if isinstance(value, DefinedByCode):
            return recipe_with_attributes(value)
        return super().reducer_override(value)


def pack(value: object) -> bytes:
    """Pickle ``value``, together with the classes and functions in it that were defined at the prompt."""
    try:
        stream = io.BytesIO()
        _Pickler(stream).dump(value)
        return stream.getvalue()
    except (TypeError, pickle.PicklingError):
        # Such a class holds something that cannot be copied. A forked worker still knows it by name.
        return pickle.dumps(value)


class StopFlag:
    """
    Tells the workers on this machine that a run is over, by making a file.

    Executors can cancel only the tasks that have not started, and share no other channel.
    """

    def __init__(self) -> None:
        self.path = Path(tempfile.gettempdir(), f"sage_hermcode-stop-{uuid.uuid4().hex}")

    def set(self) -> None:
        # Without a place for temporary files, the running tasks go on to their end.
        with suppress(OSError):
            self.path.touch()
            atexit.register(self.path.unlink, missing_ok=True)


def request(digest: str, function: bytes | None, task: bytes, stop: StopFlag, number: int) -> tuple[Any, ...]:
    """
    Return the call for one task, as ``submit`` takes it. It runs ``ENTRY``, and no text from elsewhere.

    Dask merges equal calls, so the flag and the number make each one differ.
    """
    names = {"digest": digest, "function": function, "task": task, "stop": str(stop.path), "number": number}
    return partial(eval, "exec(entry, globals()) or answer"), {"entry": ENTRY, **names}
