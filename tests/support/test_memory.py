"""Work that cannot fit in the memory is refused."""

import resource

import pytest
from sage.all import GF, ProjectiveSpace

from sage_hermcode import (
    HermitianMDSCode,
    arcs,
    least_degree_curve,
    memory,
)

H = HermitianMDSCode


@pytest.mark.parametrize(
    "call",
    [
        lambda: H(256, 8).list(),
        lambda: H(16, 9).decoder("Syndrome"),
        lambda: H(2503).product_code(H(2503)),
        lambda: least_degree_curve([ProjectiveSpace(2, GF(8209))(u, u * u, 1) for u in range(8193)]),
        lambda: arcs.classify(23, 13, complete=True),
    ],
)
def test_what_this_machine_cannot_hold_is_refused(call, monkeypatch):
    monkeypatch.setattr(memory, "usable_memory", lambda: 2**30)
    with pytest.raises(ValueError, match=r"memory is limited to 1\.0 GB"):
        call()


def test_a_cap_on_the_process_counts_as_its_memory(monkeypatch):
    caps = {resource.RLIMIT_AS: resource.RLIM_INFINITY, resource.RLIMIT_DATA: 2**29}
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (caps[kind], resource.RLIM_INFINITY))
    memory.check_memory(2**29, "")
    with pytest.raises(ValueError, match=r"0\.5 GB here; do less"):
        memory.check_memory(2**29 + 1, "do less")


@pytest.mark.parametrize(
    ("groups", "files"),
    [
        ("0::/", {"memory.max": 2**29}),
        ("0::/jobs/one", {"jobs/memory.max": 2**29, "jobs/one/memory.max": "max"}),
        ("0::/jobs/one", {"jobs/one/memory.max": 2**29, "jobs/two/memory.max": 1}),
        ("5:cpu:/a\n4:memory:/docker/abc\n0::/", {"memory/memory.limit_in_bytes": 2**29}),
    ],
)
def test_the_limit_of_a_container_counts(groups, files, tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "OWN_GROUPS", tmp_path / "cgroup")
    monkeypatch.setattr(memory, "GROUPS", tmp_path)
    assert memory.usable_memory() > 2**29
    for name, content in {"cgroup": groups, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    assert memory.usable_memory() == 2**29
