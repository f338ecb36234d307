"""The field that is written into: one that gives its text, or one of which only ours is known."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Protocol

from slukh.actions.keys import Chord
from slukh.desktop.protocol import Contents, Desktop, DesktopError, TextField
from slukh.runtime.messages import tr

# How long a program gets to show what was typed or selected, and how often it is asked.
ARRIVING_S, ASKING_S = 1.5, 0.03
# Two readings of the time of the last input may differ by this much.
JITTER_S = 0.05


class Field(Protocol):
    """A place for text. One thread at a time may use it."""

    key: object
    """What tells it from any other field."""

    def read(self) -> Contents:
        """Its text and selection, as far as they are known."""

    def check(self) -> None:
        """Raise `DesktopError` unless what `read` gives is surely what is there."""

    def select(self, start: int, end: int) -> None:
        """Select some characters; with none, put the caret there."""

    def put(self, start: int, end: int, text: str) -> Contents:
        """Type a text in place of some characters, and return the contents that result."""


class ReadField:
    """A `Field` whose program gives its text and lets it be selected. It is changed by keys."""

    def __init__(self, field: TextField, desktop: Desktop, type_: Callable[[str], object]) -> None:
        self.key, self._field, self._desktop, self._type = field.key, field, desktop, type_

    def read(self) -> Contents:
        return self._field.read()

    def check(self) -> None:
        pass

    def select(self, start: int, end: int) -> None:
        if self.read()[1:] != (start, end):
            if not self._field.select(start, end) and start < end:
                self.select(end, end)
                for _ in range(end - start):
                    self._desktop.press(Chord(("shift",), "left"))
            if self._awaited(lambda now: now[1:] == (start, end))[1:] != (start, end):
                raise DesktopError(tr("the program will not select it, so nothing was changed."))

    def put(self, start: int, end: int, text: str) -> Contents:
        self.select(start, end)
        old = self.read().text
        if text:
            self._type(text)
        else:
            self._desktop.press(Chord((), "backspace"))
        # A program may change a letter as it is typed, so only the length is awaited.
        length = len(old) - (end - start) + len(text)
        return self._awaited(lambda now: len(now.text) == length and now.start == start + len(text))

    def _awaited(self, is_there: Callable[[Contents], bool]) -> Contents:
        deadline = time.monotonic() + ARRIVING_S
        while time.monotonic() < deadline:
            # While a page is changing, its paragraphs may not add up.
            with suppress(DesktopError):
                if is_there(now := self.read()):
                    return now
            time.sleep(ASKING_S)
        return self.read()


class BlindField:
    """A `Field` that holds only what was dictated into a window. It is steered by the arrow keys.

    `window` is that window's number, or None if the desktop does not say.
    """

    def __init__(
        self, window: int | None, desktop: Desktop, type_: Callable[[str], object]
    ) -> None:
        self.key, self.window = object(), window
        self._desktop, self._type = desktop, type_
        self._contents = Contents("", 0, 0)
        self._touched = self._last_input()
        self.sure_from = 0
        """The text before this place may have been changed since, and serves only as context."""

    def read(self) -> Contents:
        return self._contents

    def check(self) -> None:
        if self.window is None or self._touched is None:
            raise DesktopError(
                tr("this window does not give its text, so Slukh cannot tell what would change.")
            )
        if self._has_had_input():
            raise DesktopError(
                tr("the keyboard or the mouse has been used since, so nothing was changed.")
            )

    def select(self, start: int, end: int) -> None:
        if self._contents[1:] != (start, end):
            self._move_to(end)
            self._press("left", end - start, "shift")
            self._note(Contents(self._contents.text, start, end))

    def put(self, start: int, end: int, text: str) -> Contents:
        old = self._contents
        if self._has_had_input():
            self.sure_from = end
        if old[1:] != (start, end):
            # A terminal selects nothing by keys.
            self._move_to(end)
            self._press("backspace", end - start)
        elif start < end and not text:
            self._press("backspace", 1)
        self._type(text)
        caret = start + len(text)
        # Enter may have sent the line, run it or indented the next.
        if "\n" in text:
            self.sure_from = start + text.rindex("\n") + 1
        return self._note(Contents(old.text[:start] + text + old.text[end:], caret, caret))

    def _move_to(self, place: int) -> None:
        _, start, end = self._contents
        self._press("right", int(start < end))
        self._press("left" if place < end else "right", abs(end - place))

    def _press(self, key: str, count: int, *modifiers: str) -> None:
        for _ in range(count):
            self._desktop.press(Chord(modifiers, key))

    def _note(self, contents: Contents) -> Contents:
        self._contents, self._touched = contents, self._last_input()
        return contents

    def _has_had_input(self) -> bool:
        last = self._last_input()
        return last is not None and self._touched is not None and last > self._touched + JITTER_S

    def _last_input(self) -> float | None:
        idle_s = self._desktop.idle_s()
        return None if idle_s is None else time.monotonic() - idle_s
