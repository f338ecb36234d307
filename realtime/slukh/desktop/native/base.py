"""What Windows and macOS have in common, through pynput.

pynput looks a character up in one layout, which need not be the focused window's. So a shortcut is
given to it by the key's code, and text goes to the system as Unicode.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from typing import Any, ClassVar

from slukh.actions.keys import Chord
from slukh.desktop.geometry import Point
from slukh.desktop.protocol import TYPED_KEYS, WHEEL, DesktopError, Lack
from slukh.runtime.messages import tr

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


class Native(ABC):
    """The base of the `Desktop` back ends for Windows and macOS."""

    name: str
    codes: ClassVar[dict[str, int]]
    """The virtual key codes of the keys whose meaning changes with the layout."""
    layout_switch: ClassVar[Chord]

    def __init__(self) -> None:
        from pynput import keyboard, mouse

        self._keyboard, self._mouse = keyboard, mouse
        self._keys, self._pointer = keyboard.Controller(), mouse.Controller()

    def press(self, chord: Chord) -> None:
        with self.holding((*chord.modifiers, chord.key)):
            pass

    @contextmanager
    def holding(self, modifiers: tuple[str, ...]) -> Iterator[None]:
        keys = [*map(self._key, modifiers)]
        with self._sending(), ExitStack() as held:
            for key in keys:
                held.callback(self._keys.release, key)
                self._keys.press(key)
            yield

    def switch_layout(self) -> None:
        self.press(self.layout_switch)

    def type(self, text: str) -> None:
        with self._sending():
            for character in text:
                if character in TYPED_KEYS:
                    self.press(Chord((), TYPED_KEYS[character]))
                else:
                    self._send(character)

    def click(self, button: str, count: int) -> None:
        with self._sending():
            self._pointer.click(getattr(self._mouse.Button, button), count)

    def scroll(self, direction: str, steps: int) -> None:
        with self._sending():
            self._pointer.scroll(*(steps * sign for sign in WHEEL[direction]))

    def position(self) -> Point:
        x, y = self._pointer.position
        return round(x), round(y)

    def move(self, place: Point) -> None:
        with self._sending():
            self._pointer.position = place

    def nudge(self, across: int, down: int) -> None:
        with self._sending():
            self._pointer.move(across, down)

    def hold(self, *, is_down: bool) -> None:
        with self._sending():
            (self._pointer.press if is_down else self._pointer.release)(self._mouse.Button.left)

    def idle_s(self) -> float | None:
        return None

    def ask_consent(self, *, waits: bool) -> None:  # noqa: B027
        """Do nothing: no consent is asked for here."""

    def lacks(self) -> list[Lack]:
        return []

    def close(self) -> None:  # noqa: B027
        """Do nothing: there is no connection to drop."""

    def _sending(self) -> AbstractContextManager[object]:
        """The context of all input. It raises `DesktopError` if that is known not to arrive."""
        return nullcontext()

    def _key(self, name: str) -> Any:
        if name in self.codes:
            return self._keyboard.KeyCode.from_vk(self.codes[name])
        key = getattr(self._keyboard.Key, _PYNPUT_NAMES.get(name, name), None)
        if key is None:
            raise DesktopError(tr("{name} has no key {name2}.", name=self.name, name2=name))
        return key

    @abstractmethod
    def _send(self, character: str) -> None:
        """Type one character as Unicode, whatever the layout."""


def utf16(character: str) -> Iterator[int]:
    """The UTF-16 code units of a character: one, or a surrogate pair."""
    return iter(memoryview(character.encode("utf-16-le")).cast("H"))
