"""What a desktop must provide."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from slukh import SlukhError
from slukh.actions.keys import Chord
from slukh.events import ActionKind

INPUT_KINDS: tuple[ActionKind, ...] = ("keys", "type", "click", "scroll")
"""The actions that need a desktop."""
TYPED_KEYS = {"\n": "enter", "\t": "tab"}
WHEEL = {"up": (0, 1), "down": (0, -1), "left": (-1, 0), "right": (1, 0)}


class DesktopError(SlukhError):
    """An action could not be carried out."""


class Lack(NamedTuple):
    """Kinds of action that will not work, and a sentence on why and what to do."""

    kinds: tuple[ActionKind, ...]
    text: str


class Desktop(Protocol):
    """One thread at a time may use it. No method leaves a key down, whatever goes wrong."""

    name: str

    def press(self, chord: Chord) -> None: ...
    def type(self, text: str) -> None: ...
    def click(self, button: str, count: int) -> None: ...
    def scroll(self, direction: str, steps: int) -> None: ...
    def watch(self, key: str) -> Callable[[], bool]:
        """Give a function that says whether the key is held, whichever window has the focus."""

    def lacks(self) -> list[Lack]: ...
    def close(self) -> None: ...
