"""Wayland, through wtype and ydotool.

wtype brings a keymap of its own, so the layout does not matter; but only compositors with the
virtual-keyboard protocol take it, such as Sway and Hyprland. ydotool 1.0 works anywhere, and is the
only way to the mouse. It presses physical keys, so its text goes through the clipboard.
"""

import os
import shutil
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

from slukh.actions.keys import SIGN_NAMES, Chord
from slukh.apps.desktop.keysyms import keysym_name
from slukh.apps.desktop.protocol import WHEEL, DesktopError

PATIENCE_S = 20
# A new virtual keyboard's first key is lost if it comes before the window has taken the keymap.
KEYMAP_MS = 30
PASTE_S = 0.3

_INSTALL = "Install ydotool 1.0 or later, and start ydotoold."
# From linux/input-event-codes.h: the first code of each row of keys, and then the rest.
_ROWS = {2: "1234567890-=", 16: "qwertyuiop[]", 30: "asdfghjkl;'`", 43: "\\zxcvbnm,./"}
CODES = {
    **{
        SIGN_NAMES.get(sign, sign): code
        for first, row in _ROWS.items()
        for code, sign in enumerate(row, first)
    },
    **{f"f{number}": 58 + number for number in range(1, 11)},
    "f11": 87,
    "f12": 88,
    "ctrl": 29,
    "shift": 42,
    "alt": 56,
    "super": 125,
    "menu": 127,
    "escape": 1,
    "backspace": 14,
    "tab": 15,
    "enter": 28,
    "space": 57,
    "scrolllock": 70,
    "print": 99,
    "home": 102,
    "up": 103,
    "pageup": 104,
    "left": 105,
    "right": 106,
    "end": 107,
    "down": 108,
    "pagedown": 109,
    "insert": 110,
    "delete": 111,
    "mute": 113,
    "pause": 119,
    "volumedown": 114,
    "volumeup": 115,
    "next": 163,
    "play": 164,
    "previous": 165,
    "stop": 166,
}
_CLICKS = {"left": "0xC0", "right": "0xC1", "middle": "0xC2"}


class Wayland:
    name = "Wayland"

    def press(self, chord: Chord) -> None:
        if self._has_wtype:
            names = ["logo" if name == "super" else name for name in chord.modifiers]
            down, up = ([word for name in names for word in (flag, name)] for flag in ("-M", "-m"))
            _tool("wtype", "-s", str(KEYMAP_MS), *down, "-k", keysym_name(chord.key), *up)
            return
        codes = [CODES[name] for name in (*chord.modifiers, chord.key)]
        releases = [f"{code}:0" for code in reversed(codes)]
        try:
            _tool("ydotool", "key", *(f"{code}:1" for code in codes), *releases)
        except DesktopError:
            with suppress(DesktopError):
                _tool("ydotool", "key", *releases)
            raise

    def type(self, text: str) -> None:
        if self._has_wtype:
            _tool("wtype", "-s", str(KEYMAP_MS), "-", text=text)
            return
        before = None
        with suppress(DesktopError):
            before = _tool("wl-paste", "--no-newline", "--type", "text")
        _copy(text)
        self.press(Chord(("ctrl",), "v"))
        time.sleep(PASTE_S)
        if before is not None:
            _copy(before)

    def click(self, button: str, count: int) -> None:
        _tool("ydotool", "click", *[_CLICKS[button]] * count)

    def scroll(self, direction: str, steps: int) -> None:
        across, along = (str(steps * sign) for sign in WHEEL[direction])
        _tool("ydotool", "mousemove", "--wheel", "-x", across, "-y", along)

    def watch(self, key: str) -> Callable[[], bool]:
        raise DesktopError(
            f"Wayland lets no program watch the key {key}. Use `--push-to-talk signal`, and bind "
            "the key in your compositor as docs/desktop.md shows."
        )

    def lacks(self) -> list[str]:
        if shutil.which("ydotool"):
            can_type = self._has_wtype or shutil.which("wl-copy")
            return [] if can_type else ["Text cannot be typed. Install wl-clipboard."]
        if self._has_wtype:
            return [f"The mouse cannot be used. {_INSTALL}"]
        return [f"No key can be pressed. On Sway or Hyprland, install wtype. Elsewhere: {_INSTALL}"]

    def close(self) -> None:
        """Each tool has ended with its action."""

    @cached_property
    def _has_wtype(self) -> bool:
        try:
            _tool("wtype", "-s", "1")
        except DesktopError:
            return False
        return True


def _copy(text: str) -> None:
    # wl-copy stays behind to serve the clipboard, and would hold a pipe open.
    _tool("wl-copy", text=text, output=subprocess.DEVNULL)


def _tool(*command: str, text: str = "", output: int = subprocess.PIPE) -> str:
    """In a session of its own, so that Ctrl-C does not stop it with a key down."""
    try:
        run = subprocess.run(
            command,
            input=text,
            stdout=output,
            stderr=output,
            encoding="utf-8",
            errors="replace",
            env=os.environ | {"LC_ALL": "C.UTF-8"},
            timeout=PATIENCE_S,
            start_new_session=True,
            check=False,
        )
    except FileNotFoundError:
        raise DesktopError(f"{command[0]} is not installed. See `slukh doctor`.") from None
    except subprocess.TimeoutExpired:
        raise DesktopError(f"{command[0]} did not finish in {PATIENCE_S} s.") from None
    if run.returncode:
        said = " ".join((run.stderr or run.stdout or f"status {run.returncode}").split())
        raise DesktopError(f"{command[0]} failed: {said[:200]}")
    return run.stdout or ""
