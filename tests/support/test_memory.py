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
