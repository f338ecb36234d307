"""Whether Windows lets Slukh's input through. It drops what it does not, and tells nobody."""

import os

import pywintypes
import win32con
import win32gui
import win32security
import win32service

from slukh.desktop.protocol import DesktopError
from slukh.desktop.win32.calls import opened_process, pid_of
from slukh.runtime.messages import tr

_ACCESS_DENIED = 5


def check_input() -> None:
    """Raise `DesktopError` if keys and clicks would not arrive now."""
    try:
        win32service.OpenInputDesktop(0, False, win32con.DESKTOP_READOBJECTS).CloseDesktop()
    except pywintypes.error:
        raise DesktopError(
            tr("the screen is locked, or Windows asks for permission. No program may answer that.")
        ) from None
    if focused := win32gui.GetForegroundWindow():
        check_window(focused)


def check_window(handle: int) -> None:
    """Raise `DesktopError` if a window's program has more rights than Slukh."""
    try:
        is_above = _integrity_of(pid_of(handle)) > _integrity_of(os.getpid())
    except pywintypes.error as error:
        is_above = error.winerror == _ACCESS_DENIED
    if is_above:
        raise DesktopError(
            tr(
                "this window runs as administrator, so Windows keeps Slukh out of it. "
                "Use another window, or start Slukh as administrator too."
            )
        )


def _integrity_of(pid: int) -> int:
    """A process's integrity level, which is higher for an elevated one."""
    token = win32security.OpenProcessToken(opened_process(pid), win32con.TOKEN_QUERY)
    label, _ = win32security.GetTokenInformation(token, win32security.TokenIntegrityLevel)
    return int(label.GetSubAuthority(0))
