"""The windows of an X11 desktop, from any window manager that follows EWMH."""

import select
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from typing import Any

from Xlib import X, error
from Xlib.display import Display
from Xlib.protocol.event import ClientMessage

from slukh.desktop.geometry import Rect
from slukh.desktop.protocol import FOCUSING_S, DesktopError, Window
from slukh.desktop.x11.backend import FAILURES, reporting
from slukh.runtime.messages import tr

# In words of four bytes, of a title or of the list of windows.
LONGEST_PROPERTY = 1_000
# A window manager obeys a request that says that it comes from the user.
_FROM_A_PAGER = 2
_ON_EVERY_DESKTOP = 0xFFFFFFFF
_FURNITURE = ("_NET_WM_WINDOW_TYPE_DOCK", "_NET_WM_WINDOW_TYPE_DESKTOP")
# The last may be in an old encoding, which the window manager has read for the second.
_TITLES = ("_NET_WM_NAME", "_NET_WM_VISIBLE_NAME", "WM_NAME")
_WATCHED = ("_NET_ACTIVE_WINDOW", "_NET_CLIENT_LIST", "_NET_WM_NAME")


class X11Windows:
    """The `Windows` back end for X11. Docks and the desktop's own window are left out."""

    def __init__(self) -> None:
        with reporting():
            self._display = Display()
        self._root = self._display.screen().root
        self._closed = threading.Event()

    def windows(self) -> list[Window]:
        with reporting():
            stacked = _property(self._display, self._root, "_NET_CLIENT_LIST_STACKING")
            if stacked is None:
                raise DesktopError(tr("no window manager lists the windows. Start one."))
            active, windows = self._active(), list[Window]()
            for number in reversed(stacked):
                # It may close at any moment.
                with suppress(error.XError):
                    windows += filter(None, [self._describe(number, active)])
        return sorted(windows, key=lambda window: not window.is_focused)

    def focus(self, window: Window) -> None:
        with reporting():
            own = self._display.create_resource_object("window", window.number)
            for desktop in _property(self._display, own, "_NET_WM_DESKTOP") or ():
                if desktop != _ON_EVERY_DESKTOP:
                    self._request(self._root, "_NET_CURRENT_DESKTOP", desktop)
            self._request(own, "_NET_ACTIVE_WINDOW", _FROM_A_PAGER)
            before, deadline = self._active(), time.monotonic() + FOCUSING_S
            # The focus may go to a dialog of the window instead.
            while (now := self._active()) != window.number and now in {before, 0}:
                if time.monotonic() > deadline:
                    raise DesktopError(tr("the window did not take the focus."))
                time.sleep(0.02)

    def watch(self, on_change: Callable[[], object]) -> None:
        threading.Thread(target=self._watch, args=(on_change,), daemon=True).start()

    def close(self) -> None:
        self._closed.set()
        with suppress(*FAILURES):
            self._display.close()

    def _watch(self, on_change: Callable[[], object]) -> None:
        with suppress(*FAILURES), closing(Display()) as display:
            display.set_error_handler(lambda *_: None)
            root, watched = display.screen().root, set(map(display.get_atom, _WATCHED))
            root.change_attributes(event_mask=X.PropertyChangeMask)
            has_changed = True
            while not self._closed.is_set():
                if has_changed:
                    for number in _property(display, root, _WATCHED[0]) or ():
                        active = display.create_resource_object("window", number)
                        active.change_attributes(event_mask=X.PropertyChangeMask)
                    display.flush()
                    on_change()
                if not display.pending_events():
                    select.select([display], [], [], 2)
                events = [display.next_event() for _ in range(display.pending_events())]
                has_changed = any(getattr(event, "atom", None) in watched for event in events)

    def _active(self) -> int:
        return int((_property(self._display, self._root, "_NET_ACTIVE_WINDOW") or [0])[0])

    def _describe(self, number: int, active: int) -> Window | None:
        display, own = self._display, self._display.create_resource_object("window", number)
        kinds = _property(display, own, "_NET_WM_WINDOW_TYPE") or ()
        if any(display.get_atom(kind) in kinds for kind in _FURNITURE):
            return None
        title = _text(next(filter(None, (_property(display, own, n) for n in _TITLES)), None))
        classes = frozenset(_text(_property(display, own, "WM_CLASS")).lower().split("\0")) - {""}
        size, corner = own.get_geometry(), self._root.translate_coords(own, 0, 0)
        place = Rect(corner.x, corner.y, size.width, size.height)
        pid = (_property(display, own, "_NET_WM_PID") or [0])[0]
        return Window(number, title, classes, pid, place, number == active)

    def _request(self, window: Any, name: str, value: int) -> None:
        kind, data = self._display.get_atom(name), (32, [value, X.CurrentTime, 0, 0, 0])
        self._root.send_event(
            ClientMessage(window=window, client_type=kind, data=data),
            event_mask=X.SubstructureRedirectMask | X.SubstructureNotifyMask,
        )
        self._display.flush()


def _property(display: Any, window: Any, name: str) -> Any:
    found = window.get_property(display.get_atom(name), X.AnyPropertyType, 0, LONGEST_PROPERTY)
    return found.value if found else None


def _text(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else ""
