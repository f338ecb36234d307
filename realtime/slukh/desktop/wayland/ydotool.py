"""Physical keys and the mouse through ydotool, which works under any compositor.

Its versions share no syntax, and none refuses another's: 0.1.8 reads `29:1` as the digit 2, and a
name that it does not know as the name's first letter. None states its version, so each is known by
its help, and one that is not known is sent nothing.
"""

import shutil
import string
from contextlib import suppress
from dataclasses import dataclass

from slukh.actions.keys import FUNCTION_KEYS, MODIFIERS, PUNCTUATION, Chord
from slukh.desktop.protocol import WHEEL, DesktopError
from slukh.desktop.wayland.codes import RIGHT_HAND_CODES
from slukh.desktop.wayland.sessions import codes_of
from slukh.desktop.wayland.tools import attempt, run_tool, said_by
from slukh.runtime.messages import noted, tr

INSTALL = noted("Install ydotool 1.0.2 or later, and start ydotoold.")
_START = noted("Start ydotoold, and let your user write to its socket.")
_BUTTONS = ("left", "right", "middle")
_DOWN_AND_UP = 0xC0

_NAMED_IN_0_1 = (
    *("enter", "tab", "backspace", "delete", "insert", "home", "end", "pageup", "pagedown"),
    *("up", "down", "left", "right", "pause", "scrolllock", *MODIFIERS),
    *FUNCTION_KEYS,
    *string.ascii_lowercase,
    *string.digits,
)
NAMES_IN_0_1 = (
    {name: name for name in _NAMED_IN_0_1}
    | PUNCTUATION
    | {"escape": "esc", "space": " ", "print": "sysrq"}
)


@dataclass(frozen=True)
class Ydotool:
    """Keys, clicks and the wheel of `Desktop`, in the syntax of ydotool 1."""

    mouse_help: str

    def press(self, chord: Chord) -> None:
        codes = codes_of(chord)
        releases = [f"{code}:0" for code in reversed(codes)]
        try:
            run_tool("ydotool", "key", *(f"{code}:1" for code in codes), *releases)
        except DesktopError:
            with suppress(DesktopError):
                run_tool("ydotool", "key", *releases)
            raise

    def click(self, button: str, count: int) -> None:
        run_tool("ydotool", "click", *[f"0x{_DOWN_AND_UP + _BUTTONS.index(button):X}"] * count)

    @property
    def has_wheel(self) -> bool:
        """Whether this ydotool can scroll, going by the help of its `mousemove`."""
        return "--wheel" in self.mouse_help

    def scroll(self, direction: str, steps: int) -> None:
        if not self.has_wheel:
            raise DesktopError(tr("this ydotool cannot scroll. {install}", install=tr(INSTALL)))
        across, along = (str(steps * sign) for sign in WHEEL[direction])
        # At first the option took a value.
        if "two -w" in self.mouse_help:
            run_tool("ydotool", "mousemove", "-w", across, "-w", along)
        else:
            run_tool("ydotool", "mousemove", "--wheel", "-x", across, "-y", along)


class OldYdotool(Ydotool):
    """A `Ydotool` for the syntax of version 0.1, as in Debian 12."""

    def press(self, chord: Chord) -> None:
        if chord.key not in NAMES_IN_0_1 or {*codes_of(chord)} & {*RIGHT_HAND_CODES.values()}:
            raise DesktopError(
                tr("ydotool 0.1 has no key {key}. {install}", key=chord, install=tr(INSTALL))
            )
        names = "+".join(NAMES_IN_0_1[name] for name in (*chord.modifiers, chord.key))
        run_tool("ydotool", "key", "--delay", "0", "--", names)

    def click(self, button: str, count: int) -> None:
        for _ in range(count):
            run_tool("ydotool", "click", "--delay", "0", str(_BUTTONS.index(button) + 1))


def find_ydotool() -> Ydotool:
    """The wrapper for the installed version of ydotool; `DesktopError` if it cannot be used.

    Asking for help presses nothing, but does connect to the daemon.
    """
    if not shutil.which("ydotool"):
        raise DesktopError(tr("ydotool is not installed. {install}", install=tr(INSTALL)))
    said = said_by(attempt("ydotool", "key", "--help"))
    # With no daemon, 0.1 makes a new keyboard for each call, and its first keys are lost.
    if "backend unavailable" in said or "failed to connect" in said:
        raise DesktopError(tr("ydotool cannot reach its daemon. {start}", start=tr(_START)))
    if "<keycode>:<pressed>" in said:
        return Ydotool(said_by(attempt("ydotool", "mousemove", "--help")))
    if "Using ydotoold backend" in said and "[--delay <ms>] [--key-delay <ms>]" in said:
        return OldYdotool("")
    raise DesktopError(
        tr("this version of ydotool is not known, or has no daemon. {install}", install=tr(INSTALL))
    )
