"""What a desktop must provide, and the choice of this session's."""

import os
import sys
from collections.abc import Callable
from typing import Protocol

from slukh import SlukhError
from slukh.vocabulary.keys import Chord

TYPED_KEYS = {"\n": "enter", "\t": "tab"}
WHEEL = {"up": (0, 1), "down": (0, -1), "left": (-1, 0), "right": (1, 0)}


class DesktopError(SlukhError):
    """An action could not be carried out."""


class Desktop(Protocol):
    """One thread at a time may use it. No method leaves a key down, whatever goes wrong."""

    name: str

    def press(self, chord: Chord) -> None: ...
    def type(self, text: str) -> None: ...
    def click(self, button: str, count: int) -> None: ...
    def scroll(self, direction: str, steps: int) -> None: ...
    def watch(self, key: str) -> Callable[[], bool]:
        """Give a function that says whether the key is held, whichever window has the focus."""

    def lacks(self) -> list[str]:
        """What will not work here, each with its remedy."""

    def close(self) -> None: ...


def open_desktop() -> Desktop:
    platform: str = sys.platform
    if platform in {"win32", "darwin"}:
        from slukh.apps.desktop.native import MacOS, Windows

        return Windows() if platform == "win32" else MacOS()
    # XWayland sets DISPLAY too, but what is sent there reaches only the X11 windows.
    if os.environ.get("WAYLAND_DISPLAY"):
        from slukh.apps.desktop.wayland import Wayland

        return Wayland()
    if os.environ.get("DISPLAY"):
        from slukh.apps.desktop.x11 import X11

        return X11()
    raise DesktopError(
        "there is no desktop: neither DISPLAY nor WAYLAND_DISPLAY is set. "
        "Start Slukh from a terminal in your graphical session."
    )
