"""Speed and memory, as ratios to peers in the same run. Run them with ``make bench``."""

import os

# Every peer gets one core, as we do. NumPy reads these when it is first imported.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", NUMBA_NUM_THREADS="1")

import sage_hermcode  # noqa: F401  (starts Sage)
