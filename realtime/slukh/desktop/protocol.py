"""What a desktop must provide."""

import re
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import Any, Literal, NamedTuple, Protocol

from slukh.actions.keys import Chord
from slukh.desktop.geometry import Point, Rect
from slukh.errors import SlukhError
from slukh.events import ActionKind
from slukh.runtime.messages import tr

INPUT_KINDS: tuple[ActionKind, ...] = (
    *("keys", "type", "click", "scroll", "grid", "pointer", "hold", "layout"),
    *("write", "dictate", "verbatim", "scratch", "select", "replace"),
)
"""The actions that need a desktop."""
TYPED_KEYS = {"\n": "enter", "\t": "tab"}
WHEEL = {"up": (0, 1), "down": (0, -1), "left": (-1, 0), "right": (1, 0)}
# How long a window gets to take the focus or to change, and how often it is looked at.
FOCUSING_S, LOOKING_S = 2.0, 0.02
MOST_TARGETS = 3_000
"""The most things that are read from one window."""
LONGEST_TEXT = 200
"""The most characters that are read of a title or a label."""
LONGEST_FIELD = 200_000
"""A field with more characters is not read."""
ANSWERING_S = 5.0
"""How long a program gets to answer about its labels."""

PlaceOfTyping = Literal["field", "terminal", ""]
"""What has the focus, which decides how text is pasted into it; "" if that is unknown."""


class DesktopError(SlukhError):
    """An action could not be carried out."""


class Lack(NamedTuple):
    """Kinds of action that will not work, and a sentence on why and what to do.

    With no kinds, it is a limit of which only `slukh doctor` tells.
    """

    kinds: tuple[ActionKind, ...]
    text: str


class Desktop(Protocol):
    """A back end for the keyboard and the mouse.

    One thread at a time may use it. Only `hold` leaves anything down, whatever goes wrong.
    """

    name: str

    def press(self, chord: Chord) -> None:
        """Press a key with its modifiers, and release them all."""

    def type(self, text: str) -> None:
        """Type text into the focused window, whatever the keyboard layout."""

    def click(self, button: str, count: int) -> None:
        """Click the left, middle or right button `count` times, where the pointer is."""

    def scroll(self, direction: str, steps: int) -> None:
        """Turn the wheel up, down, left or right by `steps` notches."""

    def monitors(self) -> list[Rect]:
        """The rectangle of each monitor, in the pointer's pixels."""

    def position(self) -> Point:
        """The pointer's place on the desktop, in pixels."""

    def move(self, place: Point) -> None:
        """Put the pointer at a place on the desktop."""

    def nudge(self, across: int, down: int) -> None:
        """Move the pointer by some pixels, to the right and downwards."""

    def hold(self, *, is_down: bool) -> None:
        """Press or release the left button."""

    def holding(self, modifiers: tuple[str, ...]) -> AbstractContextManager[object]:
        """A context in which some modifiers are down, for what the pointer does."""

    def switch_layout(self) -> None:
        """Go to the next keyboard layout."""

    def watch(self, key: str) -> Callable[[], bool]:
        """A function that says whether the key is held, whichever window has the focus."""

    def idle_s(self) -> float | None:
        """The seconds since any key or pointer input, Slukh's own too; None if that is unknown."""

    def ask_consent(self, *, waits: bool) -> None:
        """Have the desktop ask its user whether Slukh may press keys, if it is one that asks."""

    def lacks(self) -> list[Lack]:
        """What will not work on this desktop, and why; empty if everything will."""

    def close(self) -> None:
        """Undo any change to the keyboard, and drop the connection to the desktop."""


class Window(NamedTuple):
    """A top-level window, as the window manager lists it; `number` is its id there."""

    number: int
    title: str
    classes: frozenset[str]
    """The names of its program, in lower case."""
    pid: int
    place: Rect
    is_focused: bool
    is_apart: bool = False
    """Whether its program does not know where it is, as on Wayland."""
    is_hidden: bool = False
    """Whether it is minimized, or on another workspace."""


class Windows(Protocol):
    """A back end that lists and manages top-level windows. One thread at a time may use it."""

    def windows(self) -> list[Window]:
        """The open windows, the last used first."""

    def focus(self, window: Window) -> None:
        """Give a window the focus, on whichever workspace it is."""

    def change(self, window: Window, request: str) -> None:
        """Have a window minimized, maximized, restored or closed, or `snap left` or `snap right`.

        It raises `DesktopError` unless that is seen to happen.
        """

    def switch_workspace(self, which: str) -> None:
        """Go to the `next` or `previous` workspace, or to one by its number, counted from 1."""

    def watch(self, on_change: Callable[[], object]) -> None:
        """Call `on_change` from another thread when the windows, the focus or its title change."""

    def close(self) -> None:
        """Stop watching, and drop the connection to the window manager."""


class Contents(NamedTuple):
    """A field's text, and the selection in it. With none, both its ends are at the caret."""

    text: str
    start: int
    end: int


class TextField(Protocol):
    """A field that its program describes. One for a password is never read."""

    @property
    def key(self) -> object:
        """What tells it from any other field."""

    @property
    def is_secret(self) -> bool:
        """Whether it is for a password."""

    def read(self) -> Contents:
        """Its text and selection."""

    def select(self, start: int, end: int) -> bool:
        """Ask the program to select some characters; with none, to put the caret there.

        Returns False if it cannot be asked, as when they lie in several paragraphs of a page.
        """


class Target(NamedTuple):
    """A control that can be pressed: what its back end knows it by, and its label."""

    node: Any
    label: str


class Labels(Protocol):
    """A back end that finds and presses the controls of a window. Any thread may use it.

    Where `window` is None, the windows cannot be listed, and the back end finds the active one.
    """

    def app(self) -> frozenset[str]:
        """The focused program's names, for a desktop that does not list its windows."""

    def targets(self, window: Window | None) -> list[Target]:
        """What can be pressed in a window and its menus, up to `MOST_TARGETS`."""

    def places(self, targets: Sequence[Target], window: Window) -> list[Rect]:
        """Each target's rectangle on the desktop; of no size for one that has gone."""

    def press(self, target: Target, click: Callable[[], object]) -> None:
        """Activate a target. `click` clicks its middle, for where its program offers no action."""

    def pick(self, target: Target) -> bool:
        """Select a row or a file without opening it, and return whether it is then selected."""

    def place_of_typing(self, window: Window | None) -> PlaceOfTyping:
        """What has the focus in a window."""

    def text_field(self, window: Window | None) -> TextField | None:
        """The field that has the focus in a window; None if it describes none."""

    def close(self) -> None:
        """Drop the connection to the programs."""


def typed_parts(text: str) -> list[str]:
    """A text, cut into runs of characters and the single ones that are `TYPED_KEYS`."""
    return [part for part in re.split(f"([{''.join(TYPED_KEYS)}])", text) if part]


def awaited(has_happened: Callable[[], object], failure: str) -> None:
    """Wait for what a window manager was asked for; `DesktopError` if it does not come."""
    deadline = time.monotonic() + FOCUSING_S
    while not has_happened():
        if time.monotonic() > deadline:
            raise DesktopError(failure)
        time.sleep(LOOKING_S)


def closing_of(window: Window, windows: Callable[[], list[Window]]) -> Callable[[], bool]:
    """A function that says whether a window has since gone, or has opened a dialog instead."""
    before = {one.number for one in windows()} - {window.number}
    return lambda: {one.number for one in windows()} - before != {window.number}


def refusal(request: str) -> str:
    """A sentence on a request to a `Windows` back end that was not carried out."""
    if request == "focus":
        return tr("the window did not take the focus.")
    if request == "close":
        return tr("the window is still open. It may be asking something.")
    return tr("the window manager did not do it.")


def unanswered() -> str:
    """A sentence on a program that has not answered within `ANSWERING_S`."""
    return tr("the program does not answer about its labels.")


def unpressed() -> str:
    """A sentence on a target that its program gives no way to press."""
    return tr("the program will not press it. Use the grid.")


def unavailable() -> str:
    """A sentence on a request for which this desktop has no way."""
    return tr("this desktop gives Slukh no way to do that, so nothing was pressed.")


def workspace_index(which: str, current: int, count: int) -> int:
    """The workspace, counted from 0, that `Windows.switch_workspace` is to go to."""
    index = {"next": current + 1, "previous": current - 1}.get(which)
    if not 0 <= (index := int(which) - 1 if index is None else index) < count:
        raise DesktopError(tr("there is no such workspace; there are {count}.", count=count))
    return index
