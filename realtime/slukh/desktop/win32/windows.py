"""The top-level windows of Microsoft Windows, on the present virtual desktop."""

import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import PureWindowsPath

import pywintypes
import win32api
import win32con
import win32gui

from slukh.actions.keys import Chord
from slukh.desktop.geometry import Rect
from slukh.desktop.protocol import (
    Desktop,
    DesktopError,
    Window,
    awaited,
    closing_of,
    refusal,
    unavailable,
)
from slukh.desktop.win32 import calls
from slukh.desktop.win32.calls import calling_windows, rect_of
from slukh.desktop.win32.rights import check_window
from slukh.desktop.win32.start_menu import package_name
from slukh.runtime.messages import tr

# How often the focus is looked at. Windows's own events come for every move of the pointer.
WATCHING_S = 0.25

# The desktop's background and the taskbars. Asked to close, they offer to shut Windows down.
_SHELL = frozenset({"Progman", "WorkerW", "Shell_TrayWnd", "Shell_SecondaryTrayWnd"})
# It draws the frame of each Store app, whose own window lies inside.
_FRAME_HOST = "applicationframehost"
# Each request's item in a window's own menu, and the style of a window that has that item.
_COMMANDS = {
    "close": (win32con.SC_CLOSE, 0),
    "minimize": (win32con.SC_MINIMIZE, win32con.WS_MINIMIZEBOX),
    "maximize": (win32con.SC_MAXIMIZE, win32con.WS_MAXIMIZEBOX),
    "restore": (win32con.SC_RESTORE, 0),
}
_WORKSPACE_KEYS = {"next": "right", "previous": "left"}


class Win32Windows:
    """The `Windows` back end for Microsoft Windows. A window's number is its handle."""

    def __init__(self, desktop: Callable[[], Desktop]) -> None:
        self._desktop, self._closed = desktop, threading.Event()

    @calling_windows()
    def windows(self) -> list[Window]:
        stacked, found, focused = list[int](), [], win32gui.GetForegroundWindow()
        win32gui.EnumWindows(lambda handle, _: stacked.append(handle), None)
        for handle in stacked:
            # A window may close at any moment.
            with suppress(pywintypes.error):
                if _is_listed(handle, focused):
                    is_on_top = _extended_style(handle) & win32con.WS_EX_TOPMOST
                    found.append((handle != focused, is_on_top, _window(handle, focused)))
        return [window for *_, window in sorted(found, key=lambda one: one[:2])]

    @calling_windows()
    def focus(self, window: Window) -> None:
        handle = window.number
        if win32gui.IsIconic(handle):
            win32gui.PostMessage(handle, win32con.WM_SYSCOMMAND, win32con.SC_RESTORE, 0)
        # Only the program that gave the last input may move the focus, so this one gives none.
        win32api.mouse_event(0, 0, 0, 0, 0)
        with suppress(pywintypes.error):
            win32gui.SetForegroundWindow(_dialog_of(handle))
        awaited(
            lambda: (
                handle in owners_of(win32gui.GetForegroundWindow())
                and not win32gui.IsIconic(handle)
            ),
            tr("Windows did not let that window take the focus. Say «нажми альт таб»."),
        )

    @calling_windows()
    def change(self, window: Window, request: str) -> None:
        check_window(handle := window.number)
        if request not in _COMMANDS:
            self._snap(window, request)
            return
        command, style = _COMMANDS[request]
        if not win32gui.IsWindowEnabled(handle):
            raise DesktopError(tr("that window waits for an answer in its dialog."))
        if style & ~win32gui.GetWindowLong(handle, win32con.GWL_STYLE):
            raise DesktopError(refusal(request))
        has_happened: Callable[[], object] = {
            "minimize": lambda: win32gui.IsIconic(handle),
            "maximize": lambda: _is_maximized(handle),
            "restore": lambda: not _is_maximized(handle),
        }.get(request) or closing_of(window, self.windows)
        win32gui.PostMessage(handle, win32con.WM_SYSCOMMAND, command, 0)
        awaited(has_happened, refusal(request))

    def switch_workspace(self, which: str) -> None:
        """Press Windows's own shortcut, since it has no public call for that."""
        if which not in _WORKSPACE_KEYS:
            raise DesktopError(unavailable())
        self._desktop().press(Chord(("ctrl", "super"), _WORKSPACE_KEYS[which]))

    def watch(self, on_change: Callable[[], object]) -> None:
        def look() -> None:
            seen = None
            while not self._closed.wait(WATCHING_S):
                before, seen = seen, (now := win32gui.GetForegroundWindow(), calls.caption_of(now))
                if seen != before:
                    on_change()

        threading.Thread(target=look, daemon=True).start()

    def close(self) -> None:
        self._closed.set()

    def _snap(self, window: Window, request: str) -> None:
        """Give a window the left or the right half of its monitor."""
        handle = window.number
        if not win32gui.GetWindowLong(handle, win32con.GWL_STYLE) & win32con.WS_THICKFRAME:
            raise DesktopError(refusal(request))
        if _is_maximized(handle):
            self.change(window, "restore")
        monitor = win32api.MonitorFromWindow(handle, win32con.MONITOR_DEFAULTTONEAREST)
        room = rect_of(win32api.GetMonitorInfo(monitor)["Work"])
        half = room.half_of([room], None, request.removeprefix("snap "))
        borders = zip(half, rect_of(win32gui.GetWindowRect(handle)), _frame(handle), strict=True)
        place = (round(wanted + whole - drawn) for wanted, whole, drawn in borders)
        win32gui.SetWindowPos(
            handle, 0, *place, win32con.SWP_NOZORDER | win32con.SWP_ASYNCWINDOWPOS
        )
        awaited(lambda: _frame(handle).is_near(half), refusal(request))


def owners_of(handle: int) -> list[int]:
    """A window, and then each that it is a dialog or a menu of."""
    line: list[int] = []
    with suppress(pywintypes.error):
        while handle and handle not in line:
            line.append(handle)
            handle = win32gui.GetWindow(handle, win32con.GW_OWNER)
    return line


def children_of(handle: int) -> list[int]:
    """All the windows inside a window, in the order of the Tab key."""
    found: list[int] = []
    with suppress(pywintypes.error):
        win32gui.EnumChildWindows(handle, lambda child, _: found.append(child), None)
    return found


def _is_listed(handle: int, focused: int) -> bool:
    """Whether a window has the focus, or is one that a user would switch to."""
    if not win32gui.IsWindowVisible(handle) or win32gui.GetClassName(handle) in _SHELL:
        return False
    style = _extended_style(handle)
    is_tool = style & win32con.WS_EX_TOOLWINDOW and not style & win32con.WS_EX_APPWINDOW
    is_usual = not is_tool and calls.caption_of(handle) and not calls.is_cloaked(handle)
    return bool(handle == focused or is_usual)


def _window(handle: int, focused: int) -> Window:
    title, pid = calls.caption_of(handle), calls.pid_of(handle)
    names = _names_of(pid)
    if _FRAME_HOST in names:
        inner = {*map(calls.pid_of, children_of(handle))} - {pid}
        names = _names_of(inner.pop()) if inner else set()
    # All of LibreOffice is one process, and only a title says which part a window is.
    if "soffice" in names:
        names.add("-".join(title.lower().split()[-2:]))
    return Window(
        handle,
        title,
        frozenset(names),
        pid,
        _frame(handle),
        is_focused=handle == focused,
        is_hidden=bool(win32gui.IsIconic(handle)),
    )


def _names_of(pid: int) -> set[str]:
    with suppress(pywintypes.error):
        path, family = calls.program_of(pid)
        return {PureWindowsPath(path).stem.lower(), package_name(family)} - {""}
    return set()


def _dialog_of(handle: int) -> int:
    """The dialog that a window waits for, or else the window itself."""
    if win32gui.IsWindowEnabled(handle):
        return handle
    return int(calls.dll("user32").GetLastActivePopup(handle))


def _frame(handle: int) -> Rect:
    return calls.drawn_frame(handle) or rect_of(win32gui.GetWindowRect(handle))


def _is_maximized(handle: int) -> bool:
    return bool(win32gui.GetWindowLong(handle, win32con.GWL_STYLE) & win32con.WS_MAXIMIZE)


def _extended_style(handle: int) -> int:
    return int(win32gui.GetWindowLong(handle, win32con.GWL_EXSTYLE))
