"""Starts the servers, and stops them on a signal."""

import asyncio
import ipaddress
import logging
import signal
import socket
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractAsyncContextManager, contextmanager, nullcontext, suppress
from functools import partial
from multiprocessing.process import BaseProcess
from typing import Any

from slukh import SlukhError
from slukh.apps.server import vosk_protocol, wyoming_protocol
from slukh.apps.server.access import Access
from slukh.apps.server.processes import forked, watching
from slukh.apps.server.service import GRACE_S, Service
from slukh.runtime.messages import socket_cause, tr

# Beyond the grace, for the last replies and the closing handshakes.
_LEAVING_S = 5

Ports = tuple[int | None, int | None]
"""Vosk's port and Wyoming's; None leaves that protocol out."""
Discovery = Callable[[list[tuple[str, int]]], AbstractAsyncContextManager[None]]

log = logging.getLogger(__name__)


def is_loopback(host: str) -> bool:
    """Whether `host` is a loopback address or `localhost`. No name is resolved."""
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def serve(
    service: Service,
    access: Access,
    host: str,
    ports: Ports,
    rate: int,
    discovery: Discovery | None = None,
) -> None:
    """Serve until SIGTERM or SIGINT, and then let the utterances in progress end."""
    if service.limits.processes > 1:
        vosk, wyoming = (None if port is None else _free_port(host, port) for port in ports)
        ports = vosk, wyoming
    run = partial(_run, service, access, host, ports, rate)
    with forked(service, lambda: asyncio.run(run(None, []))) as others:
        asyncio.run(run(discovery, others))


async def _run(
    service: Service,
    access: Access,
    host: str,
    ports: Ports,
    rate: int,
    discovery: Discovery | None,
    others: list[BaseProcess],
) -> None:
    """One process's serving. Only the first process tells the user how it goes."""
    if service.process:
        log.setLevel(logging.WARNING)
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
        with watching(service, others, stop):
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


def _free_port(host: str, port: int) -> int:
    """The port, or any free one for 0, once it is seen that nothing listens there.

    A process that shares its port would not notice another server that shares the same one.
    """
    with _binding(host, port):
        family, *_, address = socket.getaddrinfo(host or None, port, flags=socket.AI_PASSIVE)[0]
        with socket.create_server(address, family=family) as probe:
            return int(probe.getsockname()[1])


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
