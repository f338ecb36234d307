"""Windows and macOS, through pynput.

pynput looks a character up in one layout, which need not be the focused window's. So a shortcut is
given to it by the key's code, and text goes to the system as Unicode.
"""

import ctypes
import string
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import Any, ClassVar

from slukh.actions.keys import PUNCTUATION, SIGN_NAMES, Chord
from slukh.apps.desktop.protocol import TYPED_KEYS, WHEEL, DesktopError

_PYNPUT_NAMES = {
    "super": "cmd",
    "escape": "esc",
    "pageup": "page_up",
    "pagedown": "page_down",
    "print": "print_screen",
    "scrolllock": "scroll_lock",
    "mute": "media_volume_mute",
    "volumeup": "media_volume_up",
    "volumedown": "media_volume_down",
    "stop": "media_stop",
    "play": "media_play_pause",
    "next": "media_next",
    "previous": "media_previous",
}


class _Native(ABC):
    name: str
    codes: ClassVar[dict[str, int]]
    """Of the keys whose meaning changes with the layout."""

    def __init__(self) -> None:
        from pynput import keyboard, mouse

        self._keyboard, self._mouse = keyboard, mouse
        self._keys, self._pointer = keyboard.Controller(), mouse.Controller()

    def press(self, chord: Chord) -> None:
        keys = [self._key(name) for name in (*chord.modifiers, chord.key)]
        with ExitStack() as held:
            for key in keys:
                held.callback(self._keys.release, key)
                self._keys.press(key)

    def type(self, text: str) -> None:
        for character in text:
            if character in TYPED_KEYS:
                self.press(Chord((), TYPED_KEYS[character]))
            else:
                self._send(character)

    def click(self, button: str, count: int) -> None:
        self._pointer.click(getattr(self._mouse.Button, button), count)

    def scroll(self, direction: str, steps: int) -> None:
        self._pointer.scroll(*(steps * sign for sign in WHEEL[direction]))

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

    def lacks(self) -> list[str]:
        return []

    def close(self) -> None:  # noqa: B027
        """The listener's thread ends with the program."""

    def _key(self, name: str) -> Any:
        if name in self.codes:
            return self._keyboard.KeyCode.from_vk(self.codes[name])
        key = getattr(self._keyboard.Key, _PYNPUT_NAMES.get(name, name), None)
        if key is None:
            raise DesktopError(f"{self.name} has no key {name}.")
        return key

    @abstractmethod
    def _send(self, character: str) -> None: ...


class _KeyboardInput(ctypes.Structure):
    _fields_ = (
        *(("key", ctypes.c_uint16), ("unit", ctypes.c_uint16), ("flags", ctypes.c_uint32)),
        *(("time", ctypes.c_uint32), ("extra", ctypes.c_size_t)),
    )


class _Input(ctypes.Structure):
    """Win32's INPUT. The padding makes it as large as its union's other member, MOUSEINPUT."""

    _fields_ = (("kind", ctypes.c_uint32), ("keyboard", _KeyboardInput), ("_", ctypes.c_byte * 8))


_INPUT_KEYBOARD, _KEYEVENTF_KEYUP, _KEYEVENTF_UNICODE = 1, 2, 4


class Windows(_Native):
    name = "Windows"
    codes: ClassVar[dict[str, int]] = {
        **{key: ord(key.upper()) for key in string.ascii_lowercase + string.digits},
        **dict(zip(PUNCTUATION, b"\xbd\xbb\xdb\xdd\xdc\xba\xde\xc0\xbc\xbe\xbf", strict=True)),
    }

    def _send(self, character: str) -> None:
        inputs = [
            _Input(_INPUT_KEYBOARD, _KeyboardInput(0, unit, _KEYEVENTF_UNICODE | release))
            for release in (0, _KEYEVENTF_KEYUP)
            for unit in _utf16(character)
        ]
        send = ctypes.WinDLL("user32").SendInput  # type: ignore[attr-defined,unused-ignore]
        if send(len(inputs), (_Input * len(inputs))(*inputs), ctypes.sizeof(_Input)) < len(inputs):
            raise DesktopError("Windows refused the text. Does the window run as administrator?")


class MacOS(_Native):
    name = "macOS"
    # Carbon's kVK_ANSI codes are the places in this string; a space stands for another key.
    _ORDER = "asdfhgzxcv bqweryt123465=97-80]ou[ip lj'k;\\,/nm.  `"
    codes: ClassVar[dict[str, int]] = {
        SIGN_NAMES.get(sign, sign): code for code, sign in enumerate(_ORDER) if sign != " "
    }

    def lacks(self) -> list[str]:
        import HIServices  # type: ignore[import-not-found,unused-ignore]

        remedy = "Allow your terminal in System Settings, Privacy & Security, Accessibility."
        return [] if HIServices.AXIsProcessTrusted() else [f"No key can be pressed. {remedy}"]

    def _send(self, character: str) -> None:
        import Quartz

        for is_down in (True, False):
            event = Quartz.CGEventCreateKeyboardEvent(None, 0, is_down)
            Quartz.CGEventSetFlags(event, 0)
            Quartz.CGEventKeyboardSetUnicodeString(event, len([*_utf16(character)]), character)
            Quartz.CGEventPost(Quartz.kCGHIDEventTap, event)


def _utf16(character: str) -> Iterator[int]:
    return iter(memoryview(character.encode("utf-16-le")).cast("H"))
