"""The window that a question is about. A yes acts on that window and on no other."""

from collections.abc import Sequence
from contextlib import suppress

from slukh.desktop.protocol import INPUT_KINDS, DesktopError, Window
from slukh.desktop.screen.screen import Screen
from slukh.events import Action
from slukh.runtime.messages import tr
from slukh.text.output import capitalized, printable

LONGEST_TITLE = 60


class Question:
    """The windows as they were when a command was asked about. One thread at a time may use it."""

    def __init__(self, screen: Screen) -> None:
        self._screen = screen
        self._windows = self._listed()

    def wording(self, said: str, actions: Sequence[Action]) -> str:
        """The question, with its window's title; "" if it is about no window that has one."""
        if (window := self._subject(actions, self._windows)) is None or not window.title:
            return ""
        title = printable(window.title[:LONGEST_TITLE])
        if all(action.kind == "window" and action.arguments[0] == "close" for action in actions):
            return tr("Close «{title}»?", title=title)
        return tr("{said}, in «{title}»?", said=capitalized(said), title=title)

    def check(self, actions: Sequence[Action]) -> None:
        """Raise `DesktopError` unless the actions would still reach the window that was named.

        Keys go to a document or a tab, so for them its title must be the same too.
        """
        then, now = (self._subject(actions, each) for each in (self._windows, self._listed()))
        has_keys = any(action.kind in INPUT_KINDS for action in actions)
        if len({one and (one.number, one.title * has_keys) for one in (then, now)}) > 1:
            raise DesktopError(tr("the window has changed since the question. Nothing was done."))

    def _listed(self) -> list[Window]:
        with suppress(DesktopError):
            return self._screen.windows()
        return []

    def _subject(self, actions: Sequence[Action], windows: list[Window]) -> Window | None:
        """The window that the first of some actions to reach any would reach."""
        for action in actions:
            match action.kind, action.arguments:
                case ("window", ["close", name]) | ("focus", [name]):
                    with suppress(DesktopError):
                        return self._screen.named(name, windows)[0]
                    return None
                case kind, _ if kind in {*INPUT_KINDS, "window", "press", "pick"}:
                    return next((window for window in windows if window.is_focused), None)
        return None
