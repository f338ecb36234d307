"""D-Bus for threads that have no event loop: each client gets a loop on a thread of its own."""

import asyncio
import threading
from collections.abc import Callable, Coroutine
from contextlib import closing
from typing import Any, TypeVar

from dbus_fast import DBusError, Message
from dbus_fast.aio import MessageBus

from slukh.desktop.protocol import DesktopError
from slukh.runtime.messages import tr

Node = tuple[str, str]
"""A program's name on the bus, and the path of an object in it."""
_Result = TypeVar("_Result")

DAEMON: Node = "org.freedesktop.DBus", "/org/freedesktop/DBus"
PROPERTIES = "org.freedesktop.DBus.Properties"
FAILURES = (OSError, ValueError, TypeError, EOFError, DBusError)
PATIENCE_S = 10.0


class Loop:
    """An event loop that runs on its own thread. Any thread may call its methods."""

    def __init__(self) -> None:
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def run(self, work: Coroutine[Any, Any, _Result]) -> _Result:
        """Run a coroutine on the loop, and return its result."""
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    def close(self) -> None:
        """Stop the loop and its thread."""
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()


class SessionBus:
    """A connection to the session bus. Any thread may use it. A failure is a `DesktopError`."""

    def __init__(self) -> None:
        self._loop = Loop()
        try:
            self.bus = self.run(_connected())
        except DesktopError:
            self._loop.close()
            raise

    def run(self, work: Coroutine[Any, Any, _Result], patience_s: float = PATIENCE_S) -> _Result:
        """Run a coroutine on the connection's thread, and return its result."""
        try:
            return self._loop.run(asyncio.wait_for(work, patience_s))
        except TimeoutError:
            raise DesktopError(tr("the desktop did not answer in time.")) from None
        except FAILURES as error:
            raise DesktopError(tr("D-Bus failed: {error}", error=error)) from None

    def call(self, node: Node, method: str, signature: str = "", *arguments: object) -> Any:
        """The first result of a method, which is named with its interface; None if it has none."""
        return self.run(self.ask(node, method, signature, *arguments))

    async def ask(self, node: Node, method: str, signature: str = "", *arguments: object) -> Any:
        """The same as `call`, for a coroutine that `run` runs."""
        interface, member = method.rsplit(".", 1)
        message = Message(*node, interface, member, signature=signature, body=list(arguments))
        reply = await self.bus.call(message)
        if reply.error_name:
            raise DBusError(reply.error_name, str(next(iter(reply.body), reply.error_name)))
        return next(iter(reply.body), None)

    def listen(self, signal: str, on_signal: Callable[[str, list[Any]], object]) -> None:
        """Pass the path and the arguments of each such signal on, from the connection's thread."""
        interface, member = signal.rsplit(".", 1)

        def on_message(message: Message) -> None:
            if (message.interface, message.member) == (interface, member):
                on_signal(message.path or "", message.body)

        self.bus.add_message_handler(on_message)
        rule = f"type=signal,interface={interface},member={member}"
        self.call(DAEMON, f"{DAEMON[0]}.AddMatch", "s", rule)

    def close(self) -> None:
        """Leave the bus, and stop the thread."""
        with closing(self._loop):
            self._loop.run(leave(self.bus))


def activate(name: str) -> None:
    """Start a program, or bring it forward, through the name that its desktop entry has."""
    path = "/" + name.replace(".", "/").replace("-", "_")
    with closing(SessionBus()) as bus:
        bus.call((name, path), "org.freedesktop.Application.Activate", "a{sv}", {})


async def leave(bus: MessageBus) -> None:
    """Disconnect from a bus, if it is still there."""
    if bus.connected:
        bus.disconnect()
        await bus.wait_for_disconnect()  # type: ignore[no-untyped-call]


async def _connected() -> MessageBus:
    return await MessageBus().connect()
