"""Requests and sessions of the desktop portals, through which a program asks for consent.

It follows the documentation of xdg-desktop-portal.
"""

import asyncio
from collections.abc import Callable
from itertools import count
from typing import Any

from dbus_fast import Variant

from slukh.desktop.dbus import PATIENCE_S, PROPERTIES, Node, SessionBus
from slukh.desktop.protocol import DesktopError
from slukh.runtime.messages import tr

PORTAL: Node = "org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop"
# How long the user gets to answer the desktop's dialog.
ANSWERING_S = 120.0
_PREFIX = "org.freedesktop.portal."
_SIGNATURES = {bool: "b", int: "u", str: "s"}

_tokens = (f"slukh{number}" for number in count())


def version_of(bus: SessionBus, portal: str) -> int:
    """The version of a portal, such as `RemoteDesktop`; 0 if this desktop has none."""
    try:
        return int(bus.call(PORTAL, f"{PROPERTIES}.Get", "ss", _PREFIX + portal, "version").value)
    except DesktopError:
        return 0


class PortalSession:
    """A session of one portal. It lasts until the user or the bus ends it. Any thread may use it.

    A method is named with its portal, as in `RemoteDesktop.Start`, and is given the session first.
    """

    def __init__(self, bus: SessionBus, portal: str, **options: object) -> None:
        self._bus, self.is_open = bus, True
        options["session_handle_token"] = next(_tokens)
        made = self._request(f"{portal}.CreateSession", "", [], options, PATIENCE_S)
        self.path: str = made["session_handle"]
        bus.listen(f"{_PREFIX}Session.Closed", lambda path, _: self._note_end(path))

    def call(self, method: str, signature: str, *arguments: object) -> Any:
        """Call a method that takes options second, and answers at once."""
        return self._bus.call(
            PORTAL, _PREFIX + method, f"oa{{sv}}{signature}", self.path, {}, *arguments
        )

    def request(
        self, method: str, signature: str = "", /, *arguments: object, **options: object
    ) -> dict[str, Any]:
        """The results of a method that takes options last, and may ask the user."""
        everything = [self.path, *arguments]
        return self._request(method, f"o{signature}", everything, options, ANSWERING_S)

    def listen(self, signal: str, on_signal: Callable[[], object]) -> None:
        """Call `on_signal` from another thread whenever this session gets such a signal."""
        self._bus.listen(_PREFIX + signal, lambda _, body: body[0] == self.path and on_signal())

    def close(self) -> None:
        """End the session."""
        self.is_open = False
        self._bus.call((PORTAL[0], self.path), f"{_PREFIX}Session.Close")

    def _note_end(self, path: str) -> None:
        self.is_open &= path != self.path

    def _request(
        self,
        method: str,
        signature: str,
        arguments: list[object],
        options: dict[str, object],
        patience_s: float,
    ) -> dict[str, Any]:
        token, responses = next(_tokens), asyncio.Queue[list[Any]]()
        typed = {name: _typed(one) for name, one in (options | {"handle_token": token}).items()}

        async def response() -> list[Any]:
            await self._bus.ask(PORTAL, _PREFIX + method, f"{signature}a{{sv}}", *arguments, typed)
            return await responses.get()

        def on_response(path: str, body: list[Any]) -> None:
            if path.endswith(f"/{token}"):
                responses.put_nowait(body)

        self._bus.listen(f"{_PREFIX}Request.Response", on_response)
        status, results = self._bus.run(response(), patience_s)
        if status:
            raise DesktopError(tr("the desktop, or its user, did not allow it."))
        return {name: variant.value for name, variant in results.items()}


def _typed(value: object) -> Variant:
    return value if isinstance(value, Variant) else Variant(_SIGNATURES[type(value)], value)
