"""The calls to Windows that pywin32 lacks, and the context that every call needs."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import wintypes
from functools import cache
from typing import Any

import pywintypes
import win32api
import win32con
import win32process

from slukh.desktop.geometry import Rect
from slukh.desktop.protocol import ANSWERING_S, LONGEST_TEXT, DesktopError, unanswered
from slukh.runtime.messages import tr

_PER_MONITOR_AWARE = -3
_DWMWA_EXTENDED_FRAME_BOUNDS, _DWMWA_CLOAKED = 9, 14
_LONGEST_PATH = 32_768


class _ThreadInfo(ctypes.Structure):
    """Win32's GUITHREADINFO."""

    _fields_ = (
        *(("size", wintypes.DWORD), ("flags", wintypes.DWORD)),
        *(("active", wintypes.HWND), ("focus", wintypes.HWND)),
        *(("_others", wintypes.HWND * 4), ("_caret", wintypes.RECT)),
    )


@cache
def dll(name: str) -> Any:
    """A system library, with no argument types that another module has set."""
    return ctypes.WinDLL(name)  # type: ignore[attr-defined,unused-ignore]


@contextmanager
def calling_windows() -> Iterator[None]:
    """A block in which this thread counts in real pixels, and a failed call is `DesktopError`.

    Windows would otherwise scale places by the monitor's factor.
    """
    count_in = dll("user32").SetThreadDpiAwarenessContext
    count_in.argtypes, count_in.restype = [ctypes.c_ssize_t], ctypes.c_ssize_t
    before = count_in(_PER_MONITOR_AWARE)
    try:
        yield
    except pywintypes.error as error:
        raise DesktopError(tr("Windows refused: {error}", error=error.strerror)) from error
    finally:
        count_in(before)


def rect_of(edges: tuple[int, int, int, int]) -> Rect:
    """The rectangle with these left, top, right and bottom edges."""
    left, top, right, bottom = edges
    return Rect(left, top, right - left, bottom - top)


def caption_of(handle: int) -> str:
    """A window's title or a control's caption. No message is sent, so no program can stall it."""
    text = ctypes.create_unicode_buffer(LONGEST_TEXT + 1)
    dll("user32").InternalGetWindowText(wintypes.HWND(handle), text, len(text))
    return text.value.encode(errors="ignore").decode()


def sent(handle: int, message: int, first: Any = 0, second: Any = 0) -> int:
    """A window's answer to a message, whose parameters are numbers or ctypes' objects."""
    answer = ctypes.c_ssize_t()
    values = (n if isinstance(n, int) else ctypes.addressof(n) for n in (first, second))
    if not dll("user32").SendMessageTimeoutW(
        wintypes.HWND(handle),
        message,
        *map(ctypes.c_ssize_t, values),
        win32con.SMTO_ABORTIFHUNG,
        round(1000 * ANSWERING_S),
        ctypes.byref(answer),
    ):
        raise DesktopError(unanswered())
    return answer.value


def focused_control() -> int:
    """The control that keys go to, in whichever program; 0 if there is none."""
    info = _ThreadInfo(ctypes.sizeof(_ThreadInfo))
    dll("user32").GetGUIThreadInfo(0, ctypes.byref(info))
    return int(info.focus or 0)


def is_cloaked(handle: int) -> bool:
    """Whether a window only counts as visible: it is on another desktop, or its app sleeps."""
    return _has_attribute(handle, _DWMWA_CLOAKED, cloaked := wintypes.DWORD()) and cloaked.value > 0


def drawn_frame(handle: int) -> Rect | None:
    """A window's rectangle without its invisible borders; None if Windows does not say."""
    if not _has_attribute(handle, _DWMWA_EXTENDED_FRAME_BOUNDS, frame := wintypes.RECT()):
        return None
    return rect_of((frame.left, frame.top, frame.right, frame.bottom))


def pid_of(handle: int) -> int:
    """The process that a window belongs to."""
    return int(win32process.GetWindowThreadProcessId(handle)[1])


def opened_process(pid: int) -> Any:
    """A handle that serves to ask about a process, an elevated one too. It closes itself."""
    return win32api.OpenProcess(win32con.PROCESS_QUERY_LIMITED_INFORMATION, False, pid)


def program_of(pid: int) -> tuple[str, str]:
    """A process's executable, and the family of its Store package; "" for either if unknown."""
    process, kernel = opened_process(pid), dll("kernel32")
    handle = wintypes.HANDLE(int(process))
    path, family = (ctypes.create_unicode_buffer(_LONGEST_PATH) for _ in range(2))
    kernel.QueryFullProcessImageNameW(handle, 0, path, ctypes.byref(wintypes.DWORD(len(path))))
    kernel.GetPackageFamilyName(handle, ctypes.byref(wintypes.DWORD(len(family))), family)
    return path.value, family.value


def _has_attribute(handle: int, attribute: int, value: Any) -> bool:
    """Read a window's attribute from the compositor into `value`, and return whether it has one."""
    ask = dll("dwmapi").DwmGetWindowAttribute
    return not ask(wintypes.HWND(handle), attribute, ctypes.byref(value), ctypes.sizeof(value))
