"""The accessibility bus of a Linux desktop, on a thread of its own."""

import asyncio
import os
import threading
from collections.abc import Awaitable, Callable, Coroutine, Sequence
from typing import Any, TypeVar

from dbus_fast import DBusError, Message, Variant
from dbus_fast.aio import MessageBus

from slukh.desktop.geometry import Rect
from slukh.desktop.protocol import DesktopError
from slukh.desktop.screen.names import LONGEST_TEXT
from slukh.runtime.messages import tr

Node = tuple[str, str]
"""A program's name on the bus, and the path of an object in it."""
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

# How long a program gets to answer all the questions of one `Bus.run`.
PATIENCE_S = 5.0
# The bus refuses more questions that wait for an answer.
AT_ONCE = 100
REGISTRY: Node = "org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root"
_DAEMON: Node = "org.freedesktop.DBus", "/org/freedesktop/DBus"
_LAUNCHER: Node = "org.a11y.Bus", "/org/a11y/bus"
_ON_SCREEN = 0
_PROPERTIES = "org.freedesktop.DBus.Properties"


class Bus:
    """A client of the AT-SPI accessibility bus, with an event loop on its own thread.

    Any thread may call `run`. The coroutines are for what it runs.
    """

    def __init__(self) -> None:
        self.switches_on = False
        """Whether to switch the desktop's accessibility on.

        Chromium, Firefox and Qt join the bus only if accessibility is on as they start.
        """
        self._is_on = False
        self._bus: MessageBus | None = None
        self._loop = asyncio.new_event_loop()
        self._joining = asyncio.Lock()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def run(self, work: Coroutine[Any, Any, _Result]) -> _Result:
        """Run a coroutine on the bus's thread, and return its result.

        It connects first if need be. After `PATIENCE_S` it raises `DesktopError`.
        """

        async def in_time() -> _Result:
            try:
                async with asyncio.timeout(PATIENCE_S):
                    await self._join()
                    return await work
            except TimeoutError:
                raise DesktopError(tr("the program does not answer about its labels.")) from None
            finally:
                work.close()

        return asyncio.run_coroutine_threadsafe(in_time(), self._loop).result()

    def close(self) -> None:
        """Disconnect, and end the thread."""

        async def leave() -> None:
            if self._bus:
                await _leave(self._bus)

        asyncio.run_coroutine_threadsafe(leave(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    async def ask(self, node: Node, method: str, signature: str = "", *arguments: object) -> Any:
        """An AT-SPI method's result; None if the object lacks the method or has gone."""
        return next(iter(await self.ask_all(node, method, signature, *arguments)), None)

    async def ask_all(self, node: Node, method: str, signature: str, *arguments: object) -> Any:
        """The list of an AT-SPI method's results, which is empty if it fails."""
        interface, member = f"org.a11y.atspi.{method}".rsplit(".", 1)
        return await _results(self._bus, node, interface, member, signature, *arguments)

    async def get(self, node: Node, name: str) -> Any:
        """The value of an AT-SPI property, such as `Accessible.Name`; None if it cannot be read."""
        interface, member = f"org.a11y.atspi.{name}".rsplit(".", 1)
        found = await _call(self._bus, node, _PROPERTIES, "Get", "ss", interface, member)
        return getattr(found, "value", None)

    async def children(self, node: Node) -> list[Node]:
        """An object's direct children; none if it has gone."""
        return list(map(tuple, await self.ask(node, "Accessible.GetChildren") or ()))

    async def name(self, node: Node) -> str:
        """An object's accessible name, cut to `LONGEST_TEXT` characters; "" if it has none."""
        return str(await self.get(node, "Accessible.Name") or "")[:LONGEST_TEXT]

    async def states(self, node: Node) -> int:
        """An object's first 32 AT-SPI states, as a bit mask."""
        return int((await self.ask(node, "Accessible.GetState") or [0])[0])

    async def extents(self, node: Node) -> Rect:
        """An object's rectangle on the screen, as its program reports it; zeros if unknown."""
        return Rect(*await self.ask(node, "Component.GetExtents", "u", _ON_SCREEN) or [0] * 4)

    async def process_of(self, node: Node) -> Any:
        """The process id of the program that owns an object; None if it is unknown."""
        return await _call(
            self._bus, _DAEMON, _DAEMON[0], "GetConnectionUnixProcessID", "s", node[0]
        )

    async def _join(self) -> None:
        async with self._joining:
            is_joined = self._bus is not None and self._bus.connected
            if is_joined and (self._is_on or not self.switches_on):
                return
            try:
                address = await self._find()
                if not is_joined:
                    self._bus = await MessageBus(address).connect()
            except (OSError, ValueError, EOFError, DBusError):
                raise DesktopError(
                    tr("there is no accessibility bus. Install at-spi2-core, and log in again.")
                ) from None

    async def _find(self) -> str:
        """The accessibility bus's address. With `switches_on`, it switches accessibility on."""
        session = await MessageBus().connect()
        try:
            if self.switches_on:
                setting = "org.a11y.Status", "IsEnabled", Variant("b", True)
                await _call(session, _LAUNCHER, _PROPERTIES, "Set", "ssv", *setting)
                self._is_on = True
            address = await _call(session, _LAUNCHER, _LAUNCHER[0], "GetAddress")
        finally:
            await _leave(session)
        if not (found := os.environ.get("AT_SPI_BUS_ADDRESS") or address):
            raise ConnectionError
        return str(found)


async def each(ask: Callable[[_Item], Awaitable[_Result]], items: Sequence[_Item]) -> list[_Result]:
    """The results of `ask` for all the items, in order, with `AT_ONCE` asked at a time."""
    answers: list[_Result] = []
    for first in range(0, len(items), AT_ONCE):
        answers += await asyncio.gather(*map(ask, items[first : first + AT_ONCE]))
    return answers


async def _call(
    bus: MessageBus | None, node: Node, interface: str, member: str, signature: str = "", *body: Any
) -> Any:
    return next(iter(await _results(bus, node, interface, member, signature, *body)), None)


async def _results(
    bus: MessageBus | None, node: Node, interface: str, member: str, signature: str, *body: Any
) -> list[Any]:
    try:
        message = Message(*node, interface, member, signature=signature, body=list(body))
        reply = await bus.call(message) if bus else None
    except (OSError, ValueError, TypeError, EOFError, DBusError):
        return []
    return reply.body if reply and not reply.error_name else []


async def _leave(bus: MessageBus) -> None:
    if bus.connected:
        bus.disconnect()
        await bus.wait_for_disconnect()  # type: ignore[no-untyped-call]
