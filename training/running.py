"""Keeping each step's result, and sharing work between the cores."""

import multiprocessing
import os
import pickle
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

# A fixed number, so that the result does not depend on the machine.
PARTS = 16

Item = TypeVar("Item")
Result = TypeVar("Result")
_work: list[Any] = []


def kept(path: Path, make: Callable[[], Result]) -> Result:
    """The result of `make`, computed once and then read from `path`.

    The pickles are this recipe's own, and never ship.
    """
    if not path.exists():
        path.with_suffix(".partial").write_bytes(pickle.dumps(make()))
        path.with_suffix(".partial").replace(path)
    result: Result = pickle.loads(path.read_bytes())
    return result


def shared_out(
    job: Callable[[Sequence[Item], np.random.Generator], Iterable[Result]], items: Sequence[Item]
) -> list[Result]:
    """The results of `job` on `PARTS` parts of the items, run on all cores; not in their order.

    The workers are forked, so the job may hold anything. Each part has its own seed.
    """
    _work[:] = job, items
    with multiprocessing.get_context("fork").Pool(os.cpu_count()) as pool:
        return [*chain(*pool.map(_do_part, range(PARTS), chunksize=1))]


def _do_part(number: int) -> list[Any]:
    job, items = _work
    return list(job(items[number::PARTS], np.random.default_rng([len(items), number])))
