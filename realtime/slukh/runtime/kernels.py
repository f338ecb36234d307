"""Kernels: the inner loops, which numba compiles at their first call and caches on disk.

numba sees no change to a constant that a kernel takes from another file. After such an edit,
delete the `__pycache__` folder beside the kernel.
"""

import logging
from collections.abc import Callable
from functools import cache
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from slukh.runtime.collector import collector_paused
from slukh.runtime.messages import noted, tr

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
_ONCE = noted("compiling the recognizer's inner loops. That takes some seconds, and is done once.")
_EVERY_TIME = noted(
    "compiling the recognizer's inner loops. That takes some seconds at every start, "
    "until NUMBA_CACHE_DIR names a folder that can be written."
)
_notices: dict[Any, str] = {}
"""Every kernel, and what the user is told if it has to be compiled."""

log = logging.getLogger(__name__)


def kernel(function: Function) -> Function:
    """The function as machine code, which runs with the GIL released.

    Each layout of an array is compiled apart, so callers pass contiguous ones.
    """
    try:
        compiled, notice = numba.njit(cache=True, **_OPTIONS)(function), _ONCE
    except RuntimeError:
        # numba found no folder that it may write.
        compiled, notice = numba.njit(**_OPTIONS)(function), _EVERY_TIME
    _notices[compiled] = notice
    return cast("Function", compiled)


@collector_paused()
def load_kernels(use_them: Callable[[], object]) -> None:
    """Load or compile the kernels that a function calls, and replace a cache that is damaged."""
    try:
        use_them()
    except (EOFError, UnpicklingError):
        for compiled in _notices:
            compiled.recompile()
        use_them()


class _CompilingNotice(event.Listener):
    """A numba listener that tells the user when a kernel has to be compiled."""

    def on_start(self, started: Any) -> None:
        if notice := _notices.get(started.data["dispatcher"]):
            _tell_once(notice)

    def on_end(self, _: Any) -> None:
        pass


@cache
def _tell_once(notice: str) -> None:
    log.log(logging.INFO if notice == _ONCE else logging.WARNING, tr(notice))


event.register("numba:compile", _CompilingNotice())
