"""COM, which Windows's sound system needs on every thread that opens or closes a stream.

PortAudio starts it only on the thread that starts PortAudio (its issues 250 and 713).
"""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

_COINIT_MULTITHREADED = 0


@contextmanager
def com_started() -> Iterator[None]:
    """Keep COM started on this thread inside the block; on other systems, do nothing.

    A thread that has started COM in another way is refused, and keeps its own.
    """
    platform: str = sys.platform
    started = platform == "win32" and _ole().CoInitializeEx(None, _COINIT_MULTITHREADED) >= 0
    try:
        yield
    finally:
        if started:
            _ole().CoUninitialize()


@cache
def _ole() -> Any:
    ole = ctypes.WinDLL("ole32")  # type: ignore[attr-defined,unused-ignore]
    # A stream outlives the thread that opened it, so the apartment must too.
    ole.CoIncrementMTAUsage(ctypes.byref(ctypes.c_void_p()))
    return ole
