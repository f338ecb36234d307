"""Keys and the pointer through the RemoteDesktop portal, which GNOME and KDE have."""

import json
import logging
import os
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, cached_property
from pathlib import Path

from slukh.actions.keys import Chord
from slukh.desktop.dbus import SessionBus
from slukh.desktop.geometry import Point, Rect
from slukh.desktop.protocol import WHEEL, DesktopError
from slukh.desktop.wayland.codes import BUTTON_CODES
from slukh.desktop.wayland.kwin import KWin
from slukh.desktop.wayland.portal import PortalSession, version_of
from slukh.desktop.wayland.sessions import codes_of, is_session_of
from slukh.runtime.messages import tr
from slukh.runtime.storage import data_folder, replace_file

FORMAT_VERSION = 1
# Consent that is remembered comes within this time. A key that waited for a dialog could go astray.
RESTORING_S = 1.5
# A compositor may take the pointer's steps out of order with the keys', unless they are apart.
STEP_S = 0.01
_KEYBOARD_AND_POINTER, _MONITORS, _UNTIL_REVOKED = 3, 1, 2
_WITH_TOKENS = 2

log = logging.getLogger(__name__)


class Consent:
    """The portal's session, in which the user lets Slukh press keys. Any thread may use it."""

    def __init__(self, bus: SessionBus) -> None:
        self._bus = bus
        self._lock = threading.Lock()
        self._asking: threading.Thread | None = None
        self._session: PortalSession | None = None
        self.streams: dict[int, Rect] = {}
        """The monitors that the user has shared, by their streams. No picture is ever taken."""

    def ask(self, patience_s: float | None) -> None:
        """Ask for consent unless there is some, and wait for the answer; with None, to the end."""
        with self._lock:
            if not (self._is_given or (self._asking and self._asking.is_alive())):
                self._asking = threading.Thread(target=self._start, daemon=True)
                self._asking.start()
        if self._asking:
            self._asking.join(patience_s)

    def session(self) -> PortalSession:
        """The session; `DesktopError` while the user has not allowed one."""
        self.ask(RESTORING_S)
        if not (self._session and self._is_given):
            raise DesktopError(
                tr("the desktop has not let Slukh press keys. Allow that in its dialog.")
            )
        return self._session

    @property
    def is_kept(self) -> bool:
        """Whether the portal can remember the consent for the next start."""
        return version_of(self._bus, "RemoteDesktop") >= _WITH_TOKENS

    @property
    def _is_given(self) -> bool:
        return self._session is not None and self._session.is_open

    def _start(self) -> None:
        try:
            session = PortalSession(self._bus, "RemoteDesktop")
            kept = {"persist_mode": _UNTIL_REVOKED, **_stored_token()} if self.is_kept else {}
            session.request("RemoteDesktop.SelectDevices", types=_KEYBOARD_AND_POINTER, **kept)
            # The pointer can be put only on a shared monitor, unless KWin says where it is.
            if not is_session_of("KDE") and version_of(self._bus, "ScreenCast"):
                session.request("ScreenCast.SelectSources", types=_MONITORS, multiple=True)
            given = session.request("RemoteDesktop.Start", "s", "")
            if given.get("devices", 0) & _KEYBOARD_AND_POINTER != _KEYBOARD_AND_POINTER:
                session.close()
                raise DesktopError(tr("the screen was shared, but input was not allowed."))
            self.streams = {
                number: Rect(*facts["position"].value, *facts["size"].value)
                for number, facts in given.get("streams", ())
                if {"position", "size"} <= facts.keys()
            }
            self._session = session
            if token := given.get("restore_token"):
                stored = {"version": FORMAT_VERSION, "restore_token": token}
                replace_file(_token_path(), json.dumps(stored).encode())
        except (DesktopError, OSError) as error:
            log.warning(tr("Control of the keyboard and the pointer: {error}", error=error))


class RemoteDesktop:
    """Physical keys, and the pointer's half of `Desktop`. There is one for the whole process."""

    def __init__(self, bus: SessionBus) -> None:
        self._bus, self.consent = bus, Consent(bus)
        self._place: Point | None = None

    def limits(self) -> Iterator[str]:
        """Sentences on what this desktop does not allow."""
        if not self.consent.is_kept and not is_session_of("KDE"):
            yield tr("It asks at each start whether Slukh may press keys.")
        if not version_of(self._bus, "GlobalShortcuts"):
            yield tr("It has no portal for a push-to-talk key. Use `--push-to-talk signal`.")
        if is_session_of("GNOME"):
            yield tr("A window is known only if its program describes it through AT-SPI.")
        if not os.environ.get("DISPLAY"):
            yield tr("With no XWayland, the grid, the numbers and the overlay are not drawn.")
        yield tr("The grid's lens shows no picture, and only a field with AT-SPI is corrected.")

    def press(self, chord: Chord) -> None:
        with self._down(codes_of(chord)):
            pass

    @contextmanager
    def holding(self, modifiers: tuple[str, ...]) -> Iterator[None]:
        with self._down(codes_of(Chord(modifiers[:-1], modifiers[-1]))):
            yield

    def click(self, button: str, count: int) -> None:
        for is_down in (True, False) * count:
            self._notify("PointerButton", "iu", BUTTON_CODES[button], is_down)

    def hold(self, *, is_down: bool) -> None:
        self._notify("PointerButton", "iu", BUTTON_CODES["left"], is_down)

    def scroll(self, direction: str, steps: int) -> None:
        across, up = WHEEL[direction]
        self._notify("PointerAxisDiscrete", "ui", bool(across), (across - up) * steps)

    def monitors(self) -> list[Rect]:
        if self._kwin:
            return self._kwin.monitors()
        self.consent.session()
        if not self.consent.streams:
            raise DesktopError(tr("no monitor was shared with Slukh, so it cannot point."))
        return list(self.consent.streams.values())

    def position(self) -> Point:
        if self._kwin:
            return self._kwin.position()
        if self._place is None:
            raise DesktopError(
                tr("this desktop does not say where the pointer is. Use the grid first.")
            )
        return self._place

    def move(self, place: Point) -> None:
        if self._kwin:
            x, y = self._kwin.position()
            self.nudge(place[0] - x, place[1] - y)
            return
        monitor = Rect(*place, 1, 1).monitor_among(self.monitors())
        stream = next(number for number, one in self.consent.streams.items() if one == monitor)
        within = float(place[0] - monitor.x), float(place[1] - monitor.y)
        self._notify("PointerMotionAbsolute", "udd", stream, *within)
        self._place = place

    def nudge(self, across: int, down: int) -> None:
        self._notify("PointerMotion", "dd", float(across), float(down))
        self._place = self._place and (self._place[0] + across, self._place[1] + down)

    @cached_property
    def _kwin(self) -> KWin | None:
        return KWin() if is_session_of("KDE") else None

    @contextmanager
    def _down(self, codes: Sequence[int]) -> Iterator[None]:
        with ExitStack() as releases:
            for code in codes:
                self._notify("KeyboardKeycode", "iu", code, 1)
                releases.callback(self._notify, "KeyboardKeycode", "iu", code, 0)
            yield

    def _notify(self, what: str, signature: str, *arguments: float) -> None:
        self.consent.session().call(f"RemoteDesktop.Notify{what}", signature, *arguments)
        time.sleep(STEP_S)


@cache
def remote_desktop() -> RemoteDesktop | None:
    """The portal's keys and pointer; None if this desktop has no such portal. It asks nothing."""
    with suppress(DesktopError):
        if version_of(bus := SessionBus(), "RemoteDesktop"):
            return RemoteDesktop(bus)
        bus.close()
    return None


def _token_path() -> Path:
    return data_folder() / "portal.json"


def _stored_token() -> dict[str, str]:
    """The option that restores the last consent. If it is lost, the user is only asked again."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        return {"restore_token": str(json.loads(_token_path().read_bytes())["restore_token"])}
    return {}
