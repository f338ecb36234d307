"""Windows: keys through pynput, and text through SendInput."""

import ctypes
import string
from collections.abc import Callable
from typing import Any, ClassVar

from slukh.actions.keys import PUNCTUATION, Chord
from slukh.desktop.geometry import Rect
from slukh.desktop.native.base import Native, utf16
from slukh.desktop.protocol import DesktopError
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


class Windows(Native):
    """The `Desktop` of Microsoft Windows; unrelated to the protocol `Windows`."""

    name = "Windows"
    layout_switch = Chord(("super",), "space")
    codes: ClassVar[dict[str, int]] = {
        **{key: ord(key.upper()) for key in string.ascii_lowercase + string.digits},
        **dict(zip(PUNCTUATION, b"\xbd\xbb\xdb\xdd\xdc\xba\xde\xc0\xbc\xbe\xbf", strict=True)),
    }

    def monitors(self) -> list[Rect]:
        """The monitors' rectangles, in real pixels.

        Asking for them also makes the process count in real pixels, as the pointer then does.
        """
        from screeninfo import get_monitors

        return [Rect(one.x, one.y, one.width, one.height) for one in get_monitors()]

    def watch(self, key: str) -> Callable[[], bool]:
        wanted, held = self._key(key), False

        def note(state: bool, pressed: Any) -> None:
            nonlocal held
            if pressed == wanted or getattr(pressed, "vk", -1) == self.codes.get(key, -2):
                held = state

        self._keyboard.Listener(
            on_press=lambda pressed: note(True, pressed),
            on_release=lambda pressed: note(False, pressed),
        ).start()
        return lambda: held

    def _send(self, character: str) -> None:
        inputs = [
            _Input(_INPUT_KEYBOARD, _KeyboardInput(0, unit, _KEYEVENTF_UNICODE | release))
            for release in (0, _KEYEVENTF_KEYUP)
            for unit in utf16(character)
        ]
        send = ctypes.WinDLL("user32").SendInput  # type: ignore[attr-defined,unused-ignore]
        if send(len(inputs), (_Input * len(inputs))(*inputs), ctypes.sizeof(_Input)) < len(inputs):
            raise DesktopError(
                tr("Windows refused the text. Does the window run as administrator?")
            )
