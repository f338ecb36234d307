"""The back end for the desktop that Slukh was started in."""

import os
import sys

from slukh.apps.desktop.protocol import Desktop, DesktopError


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
