"""A checkpoint survives a loss of power, and two processes that write it at once."""

import os

from sage.all import GF

from sage_hermcode.census.checkpoint import Checkpoint
from sage_hermcode.census.tasks import Job, State

JOB = Job(GF(7), 8, "semilinear")


def test_the_whole_draft_is_on_the_disk_before_it_replaces_the_file(tmp_path, monkeypatch):
    synced, sync, replace = [], os.fsync, os.replace

    def watch_sync(descriptor):
        sync(descriptor)
        synced.append((os.fstat(descriptor).st_ino, os.fstat(descriptor).st_size))

    def watch_replace(draft, path):
        assert (os.stat(draft).st_ino, os.stat(draft).st_size) in synced
        replace(draft, path)

    monkeypatch.setattr(os, "fsync", watch_sync)
    monkeypatch.setattr(os, "replace", watch_replace)
    Checkpoint(tmp_path / "census", JOB).write(State.initial(JOB))
    assert [size for _, size in synced] == [(tmp_path / "census").stat().st_size]


def test_two_writers_have_drafts_of_their_own(tmp_path, monkeypatch):
    first, second = (Checkpoint(tmp_path / "census", JOB) for _ in range(2))
    state, replace = State.initial(JOB), os.replace

    def overtake(draft, path):
        monkeypatch.setattr(os, "replace", replace)
        second.write(State(state.counts, []))
        assert second.read().tasks == []
        replace(draft, path)

    monkeypatch.setattr(os, "replace", overtake)
    first.write(state)
    assert second.read() == state
    assert os.listdir(tmp_path) == ["census"]
