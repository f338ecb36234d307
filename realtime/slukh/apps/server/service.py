"""What the connections of both protocols have in common: limits, workers and shutdown."""

import asyncio
import mmap
import os
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import copy_context
from dataclasses import dataclass
from typing import TypeVar

from slukh import Settings, Vocabulary

LARGEST_MESSAGE = 2**20
# Audio is worked through this many bytes at a time, so that a long chunk holds up no other client.
SLICE_BYTES = 2**15
# After SIGTERM, an utterance in progress gets this long to end, and its client this long a pause.
GRACE_S, GRACE_PAUSE_S = 12.0, 2.0

Result = TypeVar("Result")


@dataclass(frozen=True)
class Limits:
    """How many clients may be connected, how long one may send nothing, and how many processes."""

    connections: int
    """The most open connections of each protocol, in all the processes together."""
    idle_s: float
    processes: int = 1


class Seats:
    """The open connections of one protocol, counted for each process."""

    def __init__(self, most: int, processes: int = 1) -> None:
        self._most, self.process = most, 0
        # Forked processes share this memory. Each writes only its own count, so none needs a lock.
        self.counts = memoryview(mmap.mmap(-1, 8 * processes)).cast("q")

    @property
    def taken(self) -> int:
        """How many connections this process has."""
        return self.counts[self.process]

    @property
    def is_full(self) -> bool:
        """Whether the limit of connections has been reached."""
        return sum(self.counts) >= self._most

    @contextmanager
    def take(self) -> Iterator[None]:
        """Count one connection for the duration of the block. It does not check `is_full`."""
        self.counts[self.process] += 1
        try:
            yield
        finally:
            self.counts[self.process] -= 1


class Service:
    """What all connections share: the vocabulary, the settings, the limits and worker threads.

    Use it on the event loop only. Any thread may set `vocabulary`.
    """

    def __init__(self, vocabulary: Vocabulary, settings: Settings, limits: Limits) -> None:
        self.vocabulary = vocabulary
        self.settings = settings
        self.limits = limits
        self.vosk, self.wyoming = (Seats(limits.connections, limits.processes) for _ in range(2))
        """Apart, so that clients with no token cannot take the seats of those with one."""
        self._workers = ThreadPoolExecutor(os.cpu_count())
        self._stop_by: float | None = None
        self._waits: dict[asyncio.Timeout, bool] = {}
        """The reads in progress, and whether each is in the middle of an utterance."""

    @property
    def process(self) -> int:
        """The number of this process among the server's. The one that the user started is 0."""
        return self.vosk.process

    @process.setter
    def process(self, number: int) -> None:
        self.vosk.process = self.wyoming.process = number

    def forget(self, process: int) -> None:
        """Free the seats of a process that has died."""
        self.vosk.counts[process] = self.wyoming.counts[process] = 0

    @property
    def is_stopping(self) -> bool:
        """Whether `stop` has been called."""
        return self._stop_by is not None

    async def work(self, job: Callable[[], Result]) -> Result:
        """Run a blocking job on a worker thread, with the caller's context variables."""
        return await asyncio.get_running_loop().run_in_executor(
            self._workers, copy_context().run, job
        )

    async def receive(self, read: Callable[[], Awaitable[Result]], *, speaking: bool) -> Result:
        """Await `read` under a deadline; `speaking` says that an utterance is in progress.

        It raises `TimeoutError` if the client is idle, or if the server is stopping and the
        client's grace has run out.
        """
        deadline = self._deadline(speaking)
        if deadline <= asyncio.get_running_loop().time():
            raise TimeoutError
        async with asyncio.timeout_at(deadline) as wait:
            self._waits[wait] = speaking
            try:
                return await read()
            finally:
                del self._waits[wait]

    def stop(self) -> None:
        """Begin the shutdown: silent clients time out now, and speaking ones within `GRACE_S`."""
        self._stop_by = asyncio.get_running_loop().time() + GRACE_S
        for wait, speaking in self._waits.items():
            # One that is expiring just now cannot be moved.
            with suppress(RuntimeError):
                wait.reschedule(self._deadline(speaking))

    def close(self) -> None:
        """Cancel the jobs that have not begun, and wait for the worker threads to end."""
        self._workers.shutdown(cancel_futures=True)

    def _deadline(self, speaking: bool) -> float:
        now = asyncio.get_running_loop().time()
        if self._stop_by is None:
            return now + self.limits.idle_s
        return min(now + GRACE_PAUSE_S * speaking, self._stop_by)
