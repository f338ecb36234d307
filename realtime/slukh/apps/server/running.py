"""Starts the servers, and stops them on a signal."""

import asyncio
import ipaddress
import logging
import signal
import socket
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractAsyncContextManager, contextmanager, nullcontext, suppress
from typing import Any

from slukh import SlukhError
from slukh.apps.server import vosk_protocol, wyoming_protocol
from slukh.apps.server.access import Access
from slukh.apps.server.service import GRACE_S, Service
from slukh.runtime.messages import socket_cause, tr

# Beyond the grace, for the last replies and the closing handshakes.
_LEAVING_S = 5

Discovery = Callable[[list[tuple[str, int]]], AbstractAsyncContextManager[None]]

log = logging.getLogger(__name__)


def is_loopback(host: str) -> bool:
    """Whether `host` is a loopback address or `localhost`. No name is resolved."""
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


async def run(
    service: Service,
    access: Access,
    host: str,
    ports: tuple[int | None, int | None],
    rate: int,
    discovery: Discovery | None = None,
) -> None:
    """Serve until SIGTERM or SIGINT, and then let the utterances in progress end.

    `ports` are Vosk's and Wyoming's; None leaves that protocol out.
    """
    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop.set))
    vosk = wyoming = None
    if ports[0] is not None:
        with _binding(host, ports[0]):
            vosk = await vosk_protocol.start(service, access, host, ports[0], rate)
        _announce("Vosk", "ws", vosk.sockets)
    if ports[1] is not None:
        with _binding(host, ports[1]):
            wyoming = await wyoming_protocol.start(service, host, ports[1])
        _announce("Wyoming", "tcp", wyoming.sockets)
    found_at = [listening.getsockname()[:2] for listening in wyoming.sockets] if wyoming else []
    async with discovery(found_at) if discovery else nullcontext():
        await stop.wait()

    log.info(tr("stopping; utterances in progress will be finished."))
    service.stop()
    if vosk:
        vosk.close(close_connections=False)
    if wyoming:
        wyoming.close()
    deadline = loop.time() + GRACE_S + _LEAVING_S
    while (service.vosk.taken or service.wyoming.taken) and loop.time() < deadline:
        await asyncio.sleep(0.05)
    service.close()


@contextmanager
def _binding(host: str, port: int) -> Iterator[None]:
    try:
        yield
    except (OSError, UnicodeError) as error:
        raise SlukhError(
            tr(
                "cannot listen on {host}, port {port}: {cause}. Choose another.",
                host=host,
                port=port,
                cause=socket_cause(error),
            )
        ) from None


def _announce(name: str, scheme: str, sockets: Iterable[Any]) -> None:
    for listening in sockets:
        host, port = listening.getsockname()[:2]
        address = f"[{host}]" if listening.family == socket.AF_INET6 else host
        log.info(tr("%s is at %s://%s:%d"), name, scheme, address, port)
