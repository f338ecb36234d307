"""Several processes that serve the same ports, since Python keeps one process to about one core.

The first process forks the others, so that all share the models' memory. Each listens with
SO_REUSEPORT, and Linux spreads the connections among them.
"""

import asyncio
import logging
import multiprocessing
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing.process import BaseProcess

from slukh.apps.server.service import Service
from slukh.runtime.messages import tr

log = logging.getLogger(__name__)


@contextmanager
def forked(service: Service, serve: Callable[[], None]) -> Iterator[list[BaseProcess]]:
    """Run `serve` in each of the service's further processes, and end them after the block."""

    def run(number: int) -> None:
        service.process = number
        serve()

    others: list[BaseProcess] = []
    try:
        for number in range(1, service.limits.processes):
            other = multiprocessing.get_context("fork").Process(target=run, args=(number,))
            other.start()
            others.append(other)
        yield others
    finally:
        for one in others:
            one.terminate()
        for one in others:
            one.join()


@contextmanager
def watching(service: Service, others: list[BaseProcess], stop: asyncio.Event) -> Iterator[None]:
    """Report any of the `others` that dies during the block, and ask the rest to stop after it.

    In one of those processes, it sets `stop` if the first has died.
    """
    loop = asyncio.get_running_loop()

    def on_death(number: int, other: BaseProcess) -> None:
        loop.remove_reader(other.sentinel)
        service.forget(number)
        if not stop.is_set():
            log.error(tr("process %d of the server has ended. The others go on."), other.pid)

    for number, other in enumerate(others, 1):
        loop.add_reader(other.sentinel, on_death, number, other)
    watched = [other.sentinel for other in others]
    if service.process and (first := multiprocessing.parent_process()):
        loop.add_reader(first.sentinel, stop.set)
        watched.append(first.sentinel)
    try:
        yield
    finally:
        for sentinel in watched:
            loop.remove_reader(sentinel)
        for other in others:
            other.terminate()
