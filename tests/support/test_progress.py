"""Long work shows a bar, and stops on Ctrl-C."""

import io
import subprocess
import sys

import pytest

from sage_hermcode import HermitianMDSCode, simulate
from sage_hermcode.arithmetic.backend import HAS_KERNEL
from sage_hermcode.support import progress


@pytest.mark.parametrize("watched", [False, True])
def test_progress_shows_only_when_watched(watched, capsys, monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: watched)
    HermitianMDSCode(13).decode_to_code(list(range(14)), "ConeList")
    assert ("Projecting" in capsys.readouterr().err) == watched


@pytest.mark.skipif(not HAS_KERNEL, reason="the generic path is plain Python")
def test_ctrl_c_stops_long_work():
    """In its own process: Sage's integers crawl while anything, such as pytest, keeps an interrupt alive."""
    program = """
import os, signal, threading
import numpy as np
from sage_hermcode import HermitianMDSCode, simulate

code, short = HermitianMDSCode(4099), HermitianMDSCode(16)
simulate(short, [0.3], words=1)  # the signal must not land in a first import
words = np.broadcast_to(np.random.default_rng(0).integers(0, 4099, 4100), (10**5, 4100))
for work in (
    lambda: code.decode_to_code(words[0], "List", 4088),
    lambda: code.decode_array(words),
    lambda: print(simulate(short, [0.3], words=10**12).interrupted),
):
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        work()
    except KeyboardInterrupt:
        print("stopped")
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=100)
    assert run.stdout.split() == ["stopped", "stopped", "True"]


class Logger:
    def write(self, text):
        raise AssertionError("no bar goes to a log")


@pytest.mark.parametrize("kind", ["logger", "none", "closed"])
def test_any_stream_may_stand_for_stderr(kind, monkeypatch):
    closed = io.StringIO()
    closed.close()
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(sys, "stderr", {"logger": Logger(), "none": None, "closed": closed}[kind])
    assert HermitianMDSCode(5).decode_array([[1, 1, 4, 1, 1, 1]]).errors.tolist() == [1]
    assert simulate(HermitianMDSCode(5), [0], words=10).words == [10]
