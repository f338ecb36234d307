"""The keyboard and the mouse of Windows: keys through pynput, and text through SendInput."""

import ctypes
import string
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import ClassVar

import win32api

from slukh.actions.keys import PUNCTUATION, Chord
from slukh.desktop.geometry import Point, Rect
from slukh.desktop.native.base import Native, utf16
from slukh.desktop.protocol import DesktopError
from slukh.desktop.win32.calls import calling_windows, dll, rect_of
from slukh.desktop.win32.rights import check_input
from slukh.runtime.messages import tr


class _KeyboardInput(ctypes.Structure):
    _fields_ = (
        *(("key", ctypes.c_uint16), ("unit", ctypes.c_uint16), ("flags", ctypes.c_uint32)),
        *(("time", ctypes.c_uint32), ("extra", ctypes.c_size_t)),
    )


class _Input(ctypes.Structure):
    """Win32's INPUT. The padding makes it as large as its union's other member, MOUSEINPUT."""

    _fields_ = (("kind", ctypes.c_uint32), ("keyboard", _KeyboardInput), ("_", ctypes.c_byte * 8))


_INPUT_KEYBOARD, _KEYEVENTF_KEYUP, _KEYEVENTF_UNICODE = 1, 2, 4
_IS_DOWN = 0x8000
# Windows counts its milliseconds in 32 bits.
_TICKS = 2**32


class Win32(Native):
    """The `Desktop` of Microsoft Windows. It counts in real pixels, at any scale."""

    name = "Windows"
    layout_switch = Chord(("super",), "space")
    codes: ClassVar[dict[str, int]] = {
        **{key: ord(key.upper()) for key in string.ascii_lowercase + string.digits},
        **dict(zip(PUNCTUATION, b"\xbd\xbb\xdb\xdd\xdc\xba\xde\xc0\xbc\xbe\xbf", strict=True)),
    }

    @calling_windows()
    def monitors(self) -> list[Rect]:
        return [rect_of(edges) for *_, edges in win32api.EnumDisplayMonitors()]

    @calling_windows()
    def position(self) -> Point:
        x, y = win32api.GetCursorPos()
        return x, y

    def switch_layout(self) -> None:
        if len(win32api.GetKeyboardLayoutList()) < 2:
            raise DesktopError(tr("the keyboard has only one layout."))
        super().switch_layout()

    def watch(self, key: str) -> Callable[[], bool]:
        """The key's state is asked for. A hook would hold all keys up while Python is busy."""
        code = self.codes.get(key) or self._key(key).value.vk
        return lambda: bool(win32api.GetAsyncKeyState(code) & _IS_DOWN)

    def idle_s(self) -> float | None:
        return float((win32api.GetTickCount() - win32api.GetLastInputInfo()) % _TICKS / 1000)

    @contextmanager
    def _sending(self) -> Iterator[None]:
        with calling_windows():
            check_input()
            yield

    def _send(self, character: str) -> None:
        inputs = [
            _Input(_INPUT_KEYBOARD, _KeyboardInput(0, unit, _KEYEVENTF_UNICODE | release))
            for release in (0, _KEYEVENTF_KEYUP)
            for unit in utf16(character)
        ]
        array = (_Input * len(inputs))(*inputs)
        if dll("user32").SendInput(len(inputs), array, ctypes.sizeof(_Input)) < len(inputs):
            raise DesktopError(
                tr("Windows refused the text. Does the window run as administrator?")
            )
