"""What a desktop must provide."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from slukh.actions.keys import Chord
from slukh.desktop.geometry import Point, Rect
from slukh.errors import SlukhError
from slukh.events import ActionKind

INPUT_KINDS: tuple[ActionKind, ...] = ("keys", "type", "click", "scroll", "grid", "pointer")
"""The actions that need a desktop."""
TYPED_KEYS = {"\n": "enter", "\t": "tab"}
WHEEL = {"up": (0, 1), "down": (0, -1), "left": (-1, 0), "right": (1, 0)}
# How long a window gets to take the focus.
FOCUSING_S = 2.0


class DesktopError(SlukhError):
    """An action could not be carried out."""


class Lack(NamedTuple):
    """Kinds of action that will not work, and a sentence on why and what to do."""

    kinds: tuple[ActionKind, ...]
    text: str


class Desktop(Protocol):
    """One thread at a time may use it. Only `hold` leaves anything down, whatever goes wrong."""

    name: str

    def press(self, chord: Chord) -> None: ...
    def type(self, text: str) -> None: ...
    def click(self, button: str, count: int) -> None: ...
    def scroll(self, direction: str, steps: int) -> None: ...
    def monitors(self) -> list[Rect]: ...
    def position(self) -> Point: ...
    def move(self, place: Point) -> None: ...
    def nudge(self, across: int, down: int) -> None: ...
    def hold(self, *, is_down: bool) -> None:
        """The left button."""

    def watch(self, key: str) -> Callable[[], bool]:
        """Give a function that says whether the key is held, whichever window has the focus."""

    def lacks(self) -> list[Lack]: ...
    def close(self) -> None: ...


class Window(NamedTuple):
    number: int
    title: str
    classes: frozenset[str]
    """The names of its program, in lower case."""
    pid: int
    place: Rect
    is_focused: bool
    is_apart: bool = False
    """Whether its program does not know where it is, as on Wayland."""


class Windows(Protocol):
    """One thread at a time may use it."""

    def windows(self) -> list[Window]:
        """The last used first."""

    def focus(self, window: Window) -> None: ...
    def watch(self, on_change: Callable[[], object]) -> None:
        """From another thread, tell of a change of the windows, the focus or its title."""

    def close(self) -> None: ...
