"""X11, through python-xlib and the XTEST extension.

A key is pressed in whichever layout has it, and the user's layout is put back at once. Characters
that no layout has are bound to unused keys, all before the first is pressed, and stay bound. A
window looks a key up only when it gets round to it, so a change between two keys loses letters.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import cast

from Xlib import XK, X, error
from Xlib.display import Display
from Xlib.ext import xtest

from slukh.actions.keys import Chord
from slukh.desktop.geometry import Point, Rect
from slukh.desktop.keysyms import BUTTON_NUMBERS, WHEEL_NUMBERS, keysym_name
from slukh.desktop.protocol import TYPED_KEYS, DesktopError, Lack
from slukh.desktop.x11.xkb import Locks
from slukh.runtime.messages import tr

# How long windows get to look their keys up, before the keyboard is changed again.
SETTLE_S = 0.4
# And to read the changed keyboard. One that gets a key meanwhile takes it for what it was before.
RELOAD_S = 0.1

# Layouts list Russian letters by older codes, which follow KOI8-R.
_CYRILLIC = {
    bytes([code]).decode("koi8-r"): 0x600 + code for code in (0xA3, 0xB3, *range(0xC0, 256))
}
_UNICODE = 0x1000000
_MASKS = {"alt": X.Mod1Mask, "super": X.Mod4Mask, "ctrl": X.ControlMask, "shift": X.ShiftMask}
# From ISO_Group_Latch to ISO_Last_Group_Lock.
_SWITCHES = frozenset(range(0xFE06, 0xFE10))
FAILURES = (error.DisplayError, error.ConnectionClosedError, error.XError, OSError)

XK.load_keysym_group("xf86")


class X11:
    """The `Desktop` of an X11 session."""

    name = "X11"

    def __init__(self) -> None:
        with reporting():
            self._display = Display()
            if not all(map(self._display.query_extension, ("XTEST", "XKEYBOARD"))):
                raise DesktopError(
                    tr("the X server lacks the XTEST or XKEYBOARD extension. Enable it.")
                )
            self._locks = Locks(self._display)
        self._rows: dict[int, list[int]] = {}
        self._borrowed: list[int] = []
        self._pressed_at = 0.0

    def press(self, chord: Chord) -> None:
        with self._keyboard() as group:
            self._borrow([_keysym(chord.key)])
            self._strike(_keysym(chord.key), chord.modifiers, group)

    def type(self, text: str) -> None:
        with self._keyboard() as group:
            keysyms = list(map(_keysym_of, text))
            while keysyms:
                for _ in range(self._borrow(keysyms)):
                    self._strike(keysyms.pop(0), (), group)

    def click(self, button: str, count: int) -> None:
        self._button(BUTTON_NUMBERS[button], count)

    def scroll(self, direction: str, steps: int) -> None:
        self._button(WHEEL_NUMBERS[direction], steps)

    def monitors(self) -> list[Rect]:
        with reporting():
            return monitors_of(self._display)

    def position(self) -> Point:
        with reporting():
            pointer = self._display.screen().root.query_pointer()
        return pointer.root_x, pointer.root_y

    def move(self, place: Point) -> None:
        with reporting():
            xtest.fake_input(self._display, X.MotionNotify, x=place[0], y=place[1])
            self._display.sync()

    def nudge(self, across: int, down: int) -> None:
        x, y = self.position()
        self.move((x + across, y + down))

    def hold(self, *, is_down: bool) -> None:
        left = BUTTON_NUMBERS["left"]
        with reporting():
            xtest.fake_input(self._display, X.ButtonPress if is_down else X.ButtonRelease, left)
            self._display.sync()

    @contextmanager
    def holding(self, modifiers: tuple[str, ...]) -> Iterator[None]:
        with self._keyboard(), self._down(modifiers):
            yield

    def switch_layout(self) -> None:
        with reporting():
            group, caps = self._locks.get()
            # The server wraps a group that is past the last one round.
            self._locks.set(group + 1, caps)
            if self._locks.get()[0] == group:
                raise DesktopError(tr("the keyboard has only one layout."))

    def watch(self, key: str) -> Callable[[], bool]:
        with self._keyboard() as group:
            place = self._find(_keysym(key), group)
        if place is None:
            raise DesktopError(
                tr("the keyboard has no key {key}. Choose another, such as f9.", key=key)
            )
        byte, bit = divmod(place[0], 8)

        def is_held() -> bool:
            with reporting():
                return bool(self._display.query_keymap()[byte] >> bit & 1)

        return is_held

    def idle_s(self) -> float | None:
        with reporting():
            root = self._display.screen().root
            is_told = self._display.has_extension("MIT-SCREEN-SAVER")
            return root.screensaver_query_info().idle / 1000 if is_told else None

    def ask_consent(self, *, waits: bool) -> None:
        """Do nothing: no consent is asked for here."""

    def lacks(self) -> list[Lack]:
        return []

    def close(self) -> None:
        with suppress(*FAILURES):
            self._bind(dict.fromkeys(self._borrowed, X.NoSymbol))
            self._display.close()

    @contextmanager
    def _keyboard(self) -> Iterator[int]:
        """Read the layouts afresh, give the active one, and restore it and Caps Lock afterwards."""
        with reporting():
            info = self._display.display.info
            count = info.max_keycode - info.min_keycode + 1
            rows = self._display.get_keyboard_mapping(info.min_keycode, count)
            self._rows = dict(enumerate(map(list, rows), info.min_keycode))
            while self._display.pending_events():
                self._display.next_event()
            group, caps = self._locks.get()
            try:
                yield group
            finally:
                self._locks.set(group, caps)
                self._display.sync()

    def _strike(self, keysym: int, modifiers: tuple[str, ...], active: int) -> None:
        """Press and release a keysym's key with some modifiers, in whichever layout has it.

        The presses and releases leave in one write, so nothing can come between them.
        """
        code, group, shifted = cast("tuple[int, int, bool]", self._find(keysym, active))
        self._locks.set(group, caps=False)
        with self._down((*modifiers, *["shift"] * shifted)) as held:
            for kind in () if code in held else (X.KeyPress, X.KeyRelease):
                xtest.fake_input(self._display, kind, code)
        self._pressed_at = time.monotonic()

    @contextmanager
    def _down(self, modifiers: tuple[str, ...]) -> Iterator[list[int]]:
        """Keep some modifiers down for the block, and give the keys that are pressed for that."""
        held, locked = self._ways_to_hold(modifiers)
        for code in held:
            xtest.fake_input(self._display, X.KeyPress, code)
        self._locks.set_modifiers(locked, is_on=True)
        try:
            yield held
        finally:
            self._locks.set_modifiers(locked, is_on=False)
            for code in reversed(held):
                xtest.fake_input(self._display, X.KeyRelease, code)
            self._display.sync()

    def _ways_to_hold(self, modifiers: tuple[str, ...]) -> tuple[list[int], int]:
        """The keys to hold for some modifiers, and the mask of those to lock instead.

        A key that shares in a layout switch, as Shift may with Ctrl, modifies only if it is first.
        """
        held, locked = list[int](), 0
        # A window manager waits for Alt or Super to be let go, so these are the first.
        for name in sorted({*modifiers}, key=[*_MASKS].index):
            code = next((c for c, row in self._rows.items() if row[0] == _keysym(name)), None)
            if code is None or (held and not _SWITCHES.isdisjoint(self._rows[code])):
                locked |= _MASKS[name]
            else:
                held.append(code)
        return held, locked

    def _find(self, keysym: int, active: int) -> tuple[int, int, bool] | None:
        """A keysym's key code, its group and whether it needs Shift; None if no key has it.

        Only two groups have a fixed place.
        """
        for group in (1, 0) if active == 1 else (0, 1):
            for level in (0, 1):
                for code, row in self._rows.items():
                    if row[2 * group + level : 2 * group + level + 1] == [keysym]:
                        return code, group, bool(level)
        return None

    def _borrow(self, keysyms: list[int]) -> int:
        """Bind keys for as many of the first keysyms as fit, and return how many those are."""
        # Some toolkits take the lowest code for no key at all.
        unused = [code for code, row in self._rows.items() if not any(row) and code > 8]
        free = list(dict.fromkeys([*reversed(unused), *self._borrowed]))
        wanted: dict[int, int] = {}
        count = 0
        for keysym in keysyms:
            if place := self._find(keysym, 0):
                free = [code for code in free if code != place[0]]
            elif not free and not count:
                raise DesktopError(
                    tr("no layout has this character, and no key is free. Add a layout.")
                )
            elif not free:
                break
            else:
                wanted[code := free.pop(0)] = keysym
                self._rows[code] = [keysym] * 4
            count += 1
        if wanted:
            self._bind(wanted)
            time.sleep(RELOAD_S)
        self._borrowed = [code for code in self._borrowed if code not in wanted] + list(wanted)
        return count

    def _bind(self, keysyms: dict[int, int]) -> None:
        if self._borrowed:
            time.sleep(max(self._pressed_at + SETTLE_S - time.monotonic(), 0))
        # Or a window may read the keyboard halfway through, and miss a key.
        self._display.grab_server()
        for code, keysym in keysyms.items():
            self._display.change_keyboard_mapping(code, [(keysym, keysym)])
        self._display.ungrab_server()
        self._display.sync()

    def _button(self, button: int, count: int) -> None:
        with reporting():
            for _ in range(count):
                xtest.fake_input(self._display, X.ButtonPress, button)
                xtest.fake_input(self._display, X.ButtonRelease, button)
            self._display.sync()


def monitors_of(display: Display) -> list[Rect]:
    """The rectangle of each monitor of an X server."""
    root = display.screen().root
    # RandR 1.5 brought them.
    found = root.xrandr_get_monitors().monitors if hasattr(root, "xrandr_get_monitors") else []
    whole = root.get_geometry()
    listed = [Rect(one.x, one.y, one.width_in_pixels, one.height_in_pixels) for one in found]
    return listed or [Rect(0, 0, whole.width, whole.height)]


@contextmanager
def reporting() -> Iterator[None]:
    """Turn the X connection's failures in the block into `DesktopError`."""
    try:
        yield
    except FAILURES as failure:
        raise DesktopError(
            tr("the X server does not answer: {failure}. Check DISPLAY.", failure=failure)
        ) from failure


def _keysym(key: str) -> int:
    keysym: int = XK.string_to_keysym(keysym_name(key).replace("XF86", "XF86_"))
    return keysym


def _keysym_of(character: str) -> int:
    if character in TYPED_KEYS:
        return _keysym(TYPED_KEYS[character])
    return _CYRILLIC.get(character) or ord(character) + (_UNICODE if ord(character) > 0xFF else 0)
