"""The accessibility bus of a Linux desktop, on a thread of its own."""

import asyncio
import logging
import os
from collections.abc import Awaitable, Callable, Coroutine, Sequence
from typing import Any, TypeVar

from dbus_fast import Message, Variant
from dbus_fast.aio import MessageBus

from slukh.desktop.dbus import DAEMON, FAILURES, PROPERTIES, Loop, Node, leave
from slukh.desktop.geometry import Rect
from slukh.desktop.protocol import ANSWERING_S, LONGEST_TEXT, DesktopError, unanswered
from slukh.runtime.messages import tr

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

# A program that hangs must not hide the others. One that opens a dialog may never answer a press.
GLANCE_S = 0.5
# The bus refuses more questions that wait for an answer.
AT_ONCE = 100
REGISTRY: Node = "org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root"
GTK3, GTK4, QT = "gtk", "GTK", "Qt"
_LAUNCHER: Node = "org.a11y.Bus", "/org/a11y/bus"
_ON_SCREEN = 0
_STATUS = "org.a11y.Status", "IsEnabled"

log = logging.getLogger(__name__)


class Bus:
    """A client of the AT-SPI accessibility bus, with an event loop on its own thread.

    Any thread may call `run`. The coroutines are for what it runs.
    """

    def __init__(self, switches_on: Callable[[], bool] = bool) -> None:
        """`switches_on` says whether to switch the desktop's accessibility on, by now.

        Chromium, Firefox and Qt join the bus only if accessibility is on as they start.
        """
        self._switches_on = switches_on
        self._is_on = False
        self._bus: MessageBus | None = None
        self._loop = Loop()
        self._joining = asyncio.Lock()

    def run(self, work: Coroutine[Any, Any, _Result]) -> _Result:
        """Run a coroutine on the bus's thread, and return its result.

        It connects first if need be. After `ANSWERING_S` it raises `DesktopError`.
        """

        async def in_time() -> _Result:
            try:
                async with asyncio.timeout(ANSWERING_S):
                    await self._join()
                    return await work
            except TimeoutError:
                raise DesktopError(unanswered()) from None
            finally:
                work.close()

        return self._loop.run(in_time())

    def close(self) -> None:
        """Disconnect, and end the thread."""
        if self._bus:
            self._loop.run(leave(self._bus))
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
        found = await _call(self._bus, node, PROPERTIES, "Get", "ss", interface, member)
        return getattr(found, "value", None)

    async def children(self, node: Node) -> list[Node]:
        """An object's direct children; none if it has gone."""
        return list(map(tuple, await self.ask(node, "Accessible.GetChildren") or ()))

    async def name(self, node: Node) -> str:
        """An object's accessible name, cut to `LONGEST_TEXT` characters; "" if it has none."""
        return str(await self.get(node, "Accessible.Name") or "")[:LONGEST_TEXT]

    async def role(self, node: Node) -> Any:
        """The number of an object's AT-SPI role; None if it has gone."""
        return await self.ask(node, "Accessible.GetRole")

    async def parent(self, node: Node) -> Node:
        """The object that holds an object; that itself, if none is known."""
        name, path = await self.get(node, "Accessible.Parent") or node
        return name, path

    async def states(self, node: Node) -> int:
        """An object's first 32 AT-SPI states, as a bit mask."""
        return int((await self.ask(node, "Accessible.GetState") or [0])[0])

    async def extents(self, node: Node) -> Rect:
        """An object's rectangle on the screen, as its program reports it; zeros if unknown."""
        return Rect(*await self.ask(node, "Component.GetExtents", "u", _ON_SCREEN) or [0] * 4)

    async def toolkit_of(self, node: Node) -> str:
        """The name of the toolkit that an object's program is made with."""
        return str(await self.get((node[0], REGISTRY[1]), "Application.ToolkitName"))

    async def process_of(self, node: Node) -> Any:
        """The process id of the program that owns an object; None if it is unknown."""
        return await _call(self._bus, DAEMON, DAEMON[0], "GetConnectionUnixProcessID", "s", node[0])

    async def _join(self) -> None:
        async with self._joining:
            is_joined = self._bus is not None and self._bus.connected
            if is_joined and (self._is_on or not self._switches_on()):
                return
            try:
                address = await self._find()
                if not is_joined:
                    self._bus = await MessageBus(address).connect()
            except FAILURES:
                raise DesktopError(
                    tr("there is no accessibility bus. Install at-spi2-core, and log in again.")
                ) from None

    async def _find(self) -> str:
        """The accessibility bus's address. With `switches_on`, it switches accessibility on."""
        session = await MessageBus().connect()
        try:
            if self._switches_on():
                await _switch_on(session)
                self._is_on = True
            address = await _call(session, _LAUNCHER, _LAUNCHER[0], "GetAddress")
        finally:
            await leave(session)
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
    except FAILURES:
        return []
    return reply.body if reply and not reply.error_name else []


async def _switch_on(session: MessageBus) -> None:
    """Switch accessibility on, and say so. It is left on: programs look only as they start."""
    was = await _call(session, _LAUNCHER, PROPERTIES, "Get", "ss", *_STATUS)
    if was is not None and not was.value:
        await _call(session, _LAUNCHER, PROPERTIES, "Set", "ssv", *_STATUS, Variant("b", True))
        log.info(
            tr(
                "the desktop's accessibility is now on, and stays on after Slukh ends. To undo "
                "that, run: gsettings set org.gnome.desktop.interface toolkit-accessibility false"
            )
        )
