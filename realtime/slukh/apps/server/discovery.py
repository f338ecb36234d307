"""Announces the Wyoming port by Zeroconf, so that Home Assistant offers to add it."""

import ipaddress
import logging
import re
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import ifaddr
from zeroconf import Error, ServiceInfo
from zeroconf.asyncio import AsyncZeroconf

from slukh import SlukhError
from slukh.runtime.messages import tr

SERVICE = "_wyoming._tcp.local."

log = logging.getLogger(__name__)


@asynccontextmanager
async def announced(sockets: list[tuple[str, int]]) -> AsyncIterator[None]:
    """Announce the Wyoming service by Zeroconf for the duration of the block.

    It does so only on the interfaces that the sockets, given as address and port, listen on.
    """
    ports = {
        address: port for address, port in sockets if ipaddress.ip_address(address).version == 4
    }
    if not ports:
        raise SlukhError(tr("--zeroconf needs an IPv4 address. Give one with --host."))
    host, port = next(iter(ports.items()))
    addresses = _own_addresses() if ipaddress.ip_address(host).is_unspecified else [host]
    name = "slukh-" + re.sub("[^a-z0-9]+", "-", socket.gethostname().lower())[:40].strip("-")
    info = ServiceInfo(
        SERVICE,
        f"{name}-{port}.{SERVICE}",
        port,
        server=f"{name}.local.",
        parsed_addresses=addresses,
    )
    try:
        zeroconf = AsyncZeroconf(interfaces=addresses)
        await zeroconf.async_register_service(info, allow_name_change=True)
    except (OSError, RuntimeError, Error) as error:
        raise SlukhError(
            tr("cannot announce by Zeroconf: {error!r}. Leave out --zeroconf.", error=error)
        ) from None
    log.info(tr("announced by Zeroconf at %s."), ", ".join(addresses))
    try:
        yield
    finally:
        await zeroconf.async_close()


def _own_addresses() -> list[str]:
    found = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips]
    every = [address for address in found if isinstance(address, str)]
    return [address for address in every if not ipaddress.ip_address(address).is_loopback] or every
