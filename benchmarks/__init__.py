"""Measurements behind the figures in docs/. Run each with `python -m benchmarks.NAME`."""

import os

# As the command line does. Idle BLAS threads spin, and would be counted as work.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
