"""How inner loops are compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _QuickCache(FunctionCache):
    """Loads machine code without first loading numba's compiler, which takes half a second."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # These are numba's insides. If a later release moves them, its own slow way still works.
        with suppress(Exception):
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile on first use, release the GIL while running, and keep the machine code on disk.

    A kernel should call no numpy function such as `searchsorted`: loading one imports scipy.
    """
    compiled: Any = numba.njit(nogil=True)(function)
    # If neither the package's folder nor the user's cache is writable, compile at each start.
    with suppress(RuntimeError):
        compiled._cache = _QuickCache(function)  # type: ignore[no-untyped-call]
    return cast("Callable[Arguments, Result]", compiled)
