"""The back end for the desktop that Slukh was started in."""

import os
import sys
from collections.abc import Callable
from typing import cast

from slukh.desktop.protocol import Desktop, DesktopError, Labels, PlaceOfTyping, Windows
from slukh.desktop.wayland.sessions import is_session_of
from slukh.runtime.messages import noted, tr

NO_DESKTOP = "SLUKH_NO_DESKTOP"
"""The environment variable that keeps Slukh off the desktop, as tests need."""
_UNLISTED = noted("Slukh lists windows only on Windows, X11, GNOME, KDE and Sway. Use Alt+Tab.")


def open_desktop(place: Callable[[], PlaceOfTyping] = lambda: "") -> Desktop:
    """The keyboard and mouse back end for this system; `DesktopError` if there is no desktop.

    Call it on the main thread: macOS kills a process that asks for the layout on another.
    """
    if (platform := _platform()) == "win32":
        from slukh.desktop.win32.backend import Win32

        return Win32()
    if platform == "darwin":
        from slukh.desktop.native.macos import MacOS

        return MacOS()
    # XWayland sets DISPLAY too, but what is sent there reaches only the X11 windows.
    if os.environ.get("WAYLAND_DISPLAY"):
        from slukh.desktop.wayland.backend import Wayland

        return Wayland(place)
    if os.environ.get("DISPLAY"):
        from slukh.desktop.x11.backend import X11

        return X11()
    raise _no_desktop()


def open_windows(labels: Callable[[], Labels]) -> Windows:
    """The back end that lists and focuses windows; `DesktopError` if there is none.

    GNOME's shares the connection of `labels`.
    """
    if (platform := _platform()) == "win32":
        from slukh.desktop.win32.windows import Win32Windows

        return Win32Windows(open_desktop)
    if platform == "darwin":
        raise DesktopError(tr(_UNLISTED))
    if is_session_of("GNOME"):
        from slukh.desktop.atspi.gnome import GnomeWindows
        from slukh.desktop.atspi.labels import AtspiLabels

        return GnomeWindows(cast(AtspiLabels, labels()).bus, open_desktop)
    if is_session_of("KDE"):
        from slukh.desktop.wayland.kwin import KWinWindows

        return KWinWindows()
    if os.environ.get("WAYLAND_DISPLAY"):
        from slukh.desktop.wayland.sway import SwayWindows, is_sway

        if not is_sway():
            raise DesktopError(tr(_UNLISTED))
        return SwayWindows()
    if os.environ.get("DISPLAY"):
        from slukh.desktop.x11.windows import X11Windows

        return X11Windows()
    raise _no_desktop()


def open_labels(switches_on: Callable[[], bool]) -> Labels:
    """The back end that reads and presses labels; `DesktopError` if there is none.

    `switches_on` says whether it may switch the desktop's accessibility on.
    """
    if (platform := _platform()) == "win32":
        from slukh.desktop.win32.labels import Win32Labels

        return Win32Labels()
    if platform != "linux":
        raise DesktopError(tr("Slukh reads labels only on Linux and Windows. Use the grid."))
    from slukh.desktop.atspi.bus import Bus
    from slukh.desktop.atspi.labels import AtspiLabels

    return AtspiLabels(Bus(switches_on))


def _platform() -> str:
    """The system's name, as `sys.platform` has it; `DesktopError` if its desktop is barred."""
    if os.environ.get(NO_DESKTOP):
        raise DesktopError(tr("there is no desktop, since {name} is set.", name=NO_DESKTOP))
    return sys.platform


def _no_desktop() -> DesktopError:
    return DesktopError(
        tr(
            "there is no desktop: neither DISPLAY nor WAYLAND_DISPLAY is set. "
            "Start Slukh from a terminal in your graphical session."
        )
    )
