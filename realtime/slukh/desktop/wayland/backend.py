"""Wayland: keys through wtype and the pointer through Sway where they work, or else ydotool.

ydotool presses physical keys, whose letters depend on the layout, so its text is pasted.
"""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cached_property

from slukh.actions.keys import Chord
from slukh.desktop.geometry import Point, Rect
from slukh.desktop.protocol import INPUT_KINDS, DesktopError, Lack
from slukh.desktop.wayland import clipboard, wtype
from slukh.desktop.wayland.sway import SwayPointer, is_sway
from slukh.desktop.wayland.tools import run_tool
from slukh.desktop.wayland.ydotool import INSTALL, OldYdotool, Ydotool, find_ydotool
from slukh.runtime.messages import noted, tr

# How long a window gets to fetch what was pasted.
PASTE_S = 0.3
_UNMOVED = noted("On Wayland, Slukh can move the pointer only under Sway. Or log in with X11.")


class Wayland:
    """The `Desktop` of a Wayland session, which works through external tools."""

    name = "Wayland"

    def __init__(self) -> None:
        self._sway = SwayPointer() if is_sway() else None

    def press(self, chord: Chord) -> None:
        (wtype.press if self._has_wtype else self._ydotool.press)(chord)

    def type(self, text: str) -> None:
        if self._has_wtype:
            wtype.type_text(text)
            return
        ydotool = self._ydotool
        with clipboard.holding(text):
            ydotool.press(Chord(("ctrl",), "v"))
            time.sleep(PASTE_S)

    def click(self, button: str, count: int) -> None:
        (self._sway or self._ydotool).click(button, count)

    def scroll(self, direction: str, steps: int) -> None:
        (self._sway or self._ydotool).scroll(direction, steps)

    def monitors(self) -> list[Rect]:
        return self._pointer.monitors()

    def position(self) -> Point:
        return self._pointer.position()

    def move(self, place: Point) -> None:
        self._pointer.move(place)

    def nudge(self, across: int, down: int) -> None:
        self._pointer.nudge(across, down)

    def hold(self, *, is_down: bool) -> None:
        self._pointer.hold(is_down=is_down)

    def holding(self, modifiers: tuple[str, ...]) -> AbstractContextManager[object]:
        raise DesktopError(
            tr(
                "on this desktop, Slukh cannot hold {keys} during a click.",
                keys="+".join(modifiers),
            )
        )

    def switch_layout(self) -> None:
        if self._sway is None:
            raise DesktopError(tr("on this desktop, Slukh cannot switch the layout."))
        run_tool("swaymsg", "input type:keyboard xkb_switch_layout next")

    def watch(self, key: str) -> Callable[[], bool]:
        """Raise `DesktopError`, since Wayland lets no program watch a key."""
        raise DesktopError(
            tr(
                "Wayland lets no program watch the key {key}. Use `--push-to-talk signal`, and "
                "bind the key in your compositor as docs/actions.md shows.",
                key=key,
            )
        )

    def idle_s(self) -> float | None:
        return None

    def lacks(self) -> list[Lack]:
        if self._sway and self._has_wtype:
            return []
        unmoved = [] if self._sway else [Lack(("grid", "pointer"), tr(_UNMOVED))]
        return self._lacks_of_tools() + unmoved

    def _lacks_of_tools(self) -> list[Lack]:
        try:
            ydotool = self._ydotool
        except DesktopError as error:
            if self._has_wtype:
                return [
                    Lack(("click", "scroll"), tr("The mouse cannot be used: {error}", error=error))
                ]
            remedy = tr("On Sway or Hyprland, wtype is enough for keys.")
            return [
                Lack(
                    INPUT_KINDS,
                    tr("No key can be pressed: {error} {remedy}", error=error, remedy=remedy),
                )
            ]
        lacks = []
        if not ydotool.has_wheel:
            lacks.append(
                Lack(("scroll",), tr("This ydotool cannot scroll. {install}", install=tr(INSTALL)))
            )
        if not self._has_wtype and isinstance(ydotool, OldYdotool):
            lacks.append(
                Lack(
                    ("keys",),
                    tr("ydotool 0.1 has no media or menu keys. {install}", install=tr(INSTALL)),
                )
            )
        if not self._has_wtype and not clipboard.is_installed():
            lacks.append(Lack(("type",), tr("Text cannot be typed. Install wl-clipboard.")))
        return lacks

    def close(self) -> None:
        """Do nothing: each tool has ended with its action."""

    @property
    def _pointer(self) -> SwayPointer:
        if self._sway is None:
            raise DesktopError(tr(_UNMOVED))
        return self._sway

    @cached_property
    def _has_wtype(self) -> bool:
        return wtype.works()

    @cached_property
    def _ydotool(self) -> Ydotool:
        """The installed ydotool. A failure is not cached, so the daemon may be started later."""
        return find_ydotool()
