"""Wayland: wtype and Sway where they work, or else the RemoteDesktop portal, or else ydotool.

The last two press physical keys, whose letters depend on the layout, so their text is pasted.
"""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, closing
from functools import cached_property

from slukh.actions.keys import Chord
from slukh.desktop.geometry import Point, Rect
from slukh.desktop.protocol import (
    INPUT_KINDS,
    TYPED_KEYS,
    DesktopError,
    Lack,
    PlaceOfTyping,
    typed_parts,
)
from slukh.desktop.wayland import clipboard, shortcuts, wtype
from slukh.desktop.wayland.kwin import KWin
from slukh.desktop.wayland.remote import RemoteDesktop, remote_desktop
from slukh.desktop.wayland.sessions import codes_of, gnome_chord, is_session_of
from slukh.desktop.wayland.sway import SwayPointer, is_sway
from slukh.desktop.wayland.tools import run_tool
from slukh.desktop.wayland.ydotool import INSTALL, OldYdotool, Ydotool, find_ydotool
from slukh.runtime.messages import noted, tr

# It pastes under any layout, and in a terminal too, where Ctrl+V does not.
PASTE = Chord(("shift",), "insert")
TERMINALS_PASTE = Chord(("ctrl", "shift"), "v")
# How long a window gets to learn of what is offered, and then to fetch it.
OFFERING_S, PASTE_S = 0.05, 0.4
_UNMOVED = noted(
    "On Wayland, Slukh can move the pointer only under Sway, or through the RemoteDesktop portal. "
    "Install your desktop's xdg-desktop-portal, or log in with X11."
)


class Wayland:
    """The `Desktop` of a Wayland session."""

    name = "Wayland"

    def __init__(self, place: Callable[[], PlaceOfTyping] = lambda: "") -> None:
        self._place = place
        self._sway = SwayPointer() if is_sway() else None

    def press(self, chord: Chord) -> None:
        (wtype.press if self._has_wtype else self._keyboard.press)(chord)

    def type(self, text: str) -> None:
        if self._has_wtype:
            wtype.type_text(text)
            return
        keyboard = self._keyboard
        if self._remote:
            self._remote.consent.session()
        # Most terminals paste the primary selection. A GTK field that loses it drops its own.
        with_primary = (place := self._place()) != "field" and clipboard.has_primary()
        paste = TERMINALS_PASTE if place == "terminal" and not with_primary else PASTE
        with clipboard.borrowed(with_primary=with_primary) as offer:
            for part in typed_parts(text):
                if part in TYPED_KEYS:
                    keyboard.press(Chord((), TYPED_KEYS[part]))
                    continue
                offer(part)
                time.sleep(OFFERING_S)
                keyboard.press(paste)
                time.sleep(PASTE_S)

    def click(self, button: str, count: int) -> None:
        (self._sway or self._remote or self._ydotool).click(button, count)

    def scroll(self, direction: str, steps: int) -> None:
        (self._sway or self._remote or self._ydotool).scroll(direction, steps)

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
        if self._remote:
            return self._remote.holding(modifiers)
        raise DesktopError(
            tr(
                "on this desktop, Slukh cannot hold {keys} during a click.",
                keys="+".join(modifiers),
            )
        )

    def switch_layout(self) -> None:
        if self._sway:
            run_tool("swaymsg", "input type:keyboard xkb_switch_layout next")
        elif is_session_of("KDE"):
            with closing(KWin()) as kwin:
                kwin.switch_layout()
        elif chord := gnome_chord("layout"):
            self.press(chord)
        else:
            raise DesktopError(tr("on this desktop, Slukh cannot switch the layout."))

    def watch(self, key: str) -> Callable[[], bool]:
        try:
            return shortcuts.watch(key)
        except DesktopError as error:
            raise DesktopError(
                tr(
                    "this desktop lets no program watch the key {key}: {error} Use "
                    "`--push-to-talk signal`, and bind the key as docs/actions.md shows.",
                    key=key,
                    error=error,
                )
            ) from None

    def idle_s(self) -> float | None:
        return None

    def ask_consent(self, *, waits: bool) -> None:
        if self._remote:
            self._remote.consent.ask(None if waits else 0)

    def lacks(self) -> list[Lack]:
        if self._remote:
            limits = [Lack((), text) for text in self._remote.limits()]
            return self._lacks_of_text() + _lacks_of_chords() + limits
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
        return lacks + self._lacks_of_text()

    def _lacks_of_text(self) -> list[Lack]:
        if self._has_wtype or not (package := clipboard.missing_package()):
            return []
        text = tr("Text cannot be typed. Install {package}.", package=package)
        return [Lack(("type", "write", "dictate", "verbatim", "replace"), text)]

    def close(self) -> None:
        """Do nothing: each tool has ended with its action, and the portal's consent is kept."""

    @property
    def _pointer(self) -> SwayPointer | RemoteDesktop:
        if (pointer := self._sway or self._remote) is None:
            raise DesktopError(tr(_UNMOVED))
        return pointer

    @property
    def _keyboard(self) -> RemoteDesktop | Ydotool:
        return self._remote or self._ydotool

    @property
    def _remote(self) -> RemoteDesktop | None:
        return None if self._sway else remote_desktop()

    @cached_property
    def _has_wtype(self) -> bool:
        return wtype.works()

    @cached_property
    def _ydotool(self) -> Ydotool:
        """The installed ydotool. A failure is not cached, so the daemon may be started later."""
        return find_ydotool()


def _lacks_of_chords() -> list[Lack]:
    """What the keys that switch the layout take from the usual shortcuts."""
    for chord in (Chord(("ctrl", "shift"), "s"), Chord(("alt", "shift"), "tab")):
        try:
            codes_of(chord)
        except DesktopError as error:
            return [Lack(("keys",), str(error))]
    return []
