"""Modifiers that the user has asked to hold. No key stays down: each step gets them anew.

They go only with the pointer and with the keys that move the caret. With any other key they would
turn one command into another, as Shift turns «удали» into a deletion for good.
"""

from collections.abc import Callable

from slukh.actions.arguments import DIRECTIONS
from slukh.actions.keys import Chord, parse_chord
from slukh.desktop.protocol import Desktop
from slukh.events import Action

MOVING_KEYS = frozenset({*DIRECTIONS, "home", "end", "pageup", "pagedown"})
_KEEPING = frozenset({"hold", "click", "scroll", "grid", "pointer", "show", "wait"})


class HeldModifiers:
    """The modifiers of the last `hold` actions. One thread at a time may use it."""

    def __init__(self, desktop: Callable[[], Desktop]) -> None:
        self._desktop = desktop
        self._names: tuple[str, ...] = ()

    def follow(self, action: Action) -> None:
        """Take more on for a `hold` action, and let all go for one that they do not go with."""
        is_moving = action.kind == "keys" and all(
            parse_chord(chord).key in MOVING_KEYS for chord in action.arguments
        )
        if action == Action("hold", ("nothing",)) or not (is_moving or action.kind in _KEEPING):
            self.release()
        elif action.kind == "hold":
            self._names = tuple(dict.fromkeys([*self._names, *action.arguments[0].split("+")]))

    def release(self) -> None:
        """Let them all go."""
        self._names = ()

    def press(self, chord: Chord) -> None:
        """Press a chord with them."""
        modifiers = tuple(dict.fromkeys([*self._names, *chord.modifiers]))
        self._desktop().press(Chord(modifiers, chord.key))

    def during(self, step: Callable[[], object]) -> None:
        """Carry out a step of the pointer with them down."""
        if not self._names:
            step()
            return
        with self._desktop().holding(self._names):
            step()
