"""The windows of an X11 desktop, from any window manager that follows EWMH."""

import select
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from typing import Any

from Xlib import X, Xutil, error
from Xlib.display import Display
from Xlib.protocol.event import ClientMessage

from slukh.desktop.geometry import Rect
from slukh.desktop.protocol import (
    DesktopError,
    Window,
    awaited,
    closing_of,
    refusal,
    workspace_index,
)
from slukh.desktop.x11.backend import FAILURES, monitors_of, reporting
from slukh.runtime.messages import tr

# In words of four bytes, of a title or of the list of windows.
LONGEST_PROPERTY = 1_000
# A window manager obeys a request that says that it comes from the user.
_FROM_A_PAGER = 2
_ON_EVERY_DESKTOP = 0xFFFFFFFF
# The frame's top left corner is placed, and all four numbers are given.
_MOVE_AND_RESIZE = X.NorthWestGravity | 0xF << 8 | _FROM_A_PAGER << 12
_CURRENT, _HIDDEN = "_NET_CURRENT_DESKTOP", "_NET_WM_STATE_HIDDEN"
_MAXIMIZED = ("_NET_WM_STATE_MAXIMIZED_HORZ", "_NET_WM_STATE_MAXIMIZED_VERT")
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
                    self._request(self._root, _CURRENT, desktop)
            self._request(own, "_NET_ACTIVE_WINDOW", _FROM_A_PAGER)
            before = self._active()
            # The focus may go to a dialog of the window instead.
            awaited(
                lambda: (now := self._active()) == window.number or now not in {before, 0},
                refusal("focus"),
            )

    def change(self, window: Window, request: str) -> None:
        with reporting():
            own = self._display.create_resource_object("window", window.number)
            has_happened: Callable[[], object]
            match request.split():
                case ["close"]:
                    has_happened = closing_of(window, self.windows)
                    self._request(own, "_NET_CLOSE_WINDOW", X.CurrentTime, _FROM_A_PAGER)
                case ["minimize"]:
                    self._request(own, "WM_CHANGE_STATE", Xutil.IconicState)
                    has_happened = partial(self._has_state, own, _HIDDEN)
                case ["snap", side]:
                    has_happened = self._snap(own, window.place, side)
                case _:
                    has_happened = self._maximize(own, request == "maximize")
            awaited(has_happened, refusal(request))

    def switch_workspace(self, which: str) -> None:
        with reporting():
            count = self._first(self._root, "_NET_NUMBER_OF_DESKTOPS")
            index = workspace_index(which, self._first(self._root, _CURRENT), count or 1)
            self._request(self._root, _CURRENT, index)
            awaited(lambda: self._first(self._root, _CURRENT) == index, refusal("workspace"))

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

    def _maximize(self, own: Any, is_wanted: bool) -> Callable[[], bool]:
        atoms = map(self._display.get_atom, _MAXIMIZED)
        self._request(own, "_NET_WM_STATE", is_wanted, *atoms, _FROM_A_PAGER)
        return lambda: all(self._has_state(own, state) == is_wanted for state in _MAXIMIZED)

    def _snap(self, own: Any, place: Rect, side: str) -> Callable[[], bool]:
        """Ask for a window to fill the left or right half of its monitor, panels aside."""
        awaited(self._maximize(own, is_wanted=False), refusal("snap"))
        areas = [*(_property(self._display, self._root, "_NET_WORKAREA") or ())]
        area = areas[4 * self._first(self._root, _CURRENT) :][:4]
        half = place.half_of(monitors_of(self._display), Rect(*area) if area else None, side)
        extents = _property(self._display, own, "_NET_FRAME_EXTENTS")
        left, right, top, bottom = extents or (0, 0, 0, 0)
        inner = half.x, half.y, half.width - left - right, half.height - top - bottom
        self._request(own, "_NET_MOVERESIZE_WINDOW", _MOVE_AND_RESIZE, *map(int, inner))
        return lambda: self._place(own).is_near(half)

    def _has_state(self, own: Any, name: str) -> bool:
        states = _property(self._display, own, "_NET_WM_STATE") or ()
        return self._display.get_atom(name) in states

    def _first(self, window: Any, name: str) -> int:
        return int((_property(self._display, window, name) or [0])[0])

    def _active(self) -> int:
        return self._first(self._root, "_NET_ACTIVE_WINDOW")

    def _place(self, own: Any) -> Rect:
        size, corner = own.get_geometry(), self._root.translate_coords(own, 0, 0)
        return Rect(corner.x, corner.y, size.width, size.height)

    def _describe(self, number: int, active: int) -> Window | None:
        display, own = self._display, self._display.create_resource_object("window", number)
        kinds = _property(display, own, "_NET_WM_WINDOW_TYPE") or ()
        if any(display.get_atom(kind) in kinds for kind in _FURNITURE):
            return None
        title = _text(next(filter(None, (_property(display, own, n) for n in _TITLES)), None))
        classes = frozenset(_text(_property(display, own, "WM_CLASS")).lower().split("\0")) - {""}
        in_sight = {self._first(self._root, _CURRENT), _ON_EVERY_DESKTOP}
        is_away = self._first(own, "_NET_WM_DESKTOP") not in in_sight
        facts = self._first(own, "_NET_WM_PID"), self._place(own), number == active
        is_hidden = is_away or self._has_state(own, _HIDDEN)
        return Window(number, title, classes, *facts, is_hidden=is_hidden)

    def _request(self, window: Any, name: str, *values: int) -> None:
        # What is left out is 0, which as a time means now.
        kind, data = self._display.get_atom(name), (32, [*values, 0, 0, 0, 0][:5])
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
