"""The reading end of the ring buffer: it hands on the audio, and keeps the device alive."""

import logging
import sys
import threading
import time
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import Protocol

from slukh.audio.channels import Downmix
from slukh.audio.privacy import privacy_advice
from slukh.audio.ring import Loss, RingBuffer
from slukh.errors import DeviceError
from slukh.runtime.messages import tr
from slukh.units import Samples

# A reader that stalls for longer loses audio. More would only let commands fire long after.
RING_S = 5.0
POLL_S = 0.02
# Waking up is most of what a silent room costs. No word and its pause are over in this time.
DOZE_S = 0.25
STALL_S = 1.5
RETRY_S = 0.5
# Exact zeros mean a dead device only after this much unbroken signal: a noise gate gives them too.
UNGATED_S = 10.0

log = logging.getLogger(__name__)


class Source(Protocol):
    """Writes (frames, channels) blocks into a ring buffer from a thread of its own."""

    name: str
    rate: int
    channels: int
    can_fail: bool
    """Whether a stall or a dead silence means that it must be opened again."""

    def start(self, ring: RingBuffer) -> None:
        """Begin to write into `ring`, and return without waiting for audio."""

    def stop(self) -> None:
        """Stop writing, and release the device. It may be called while stopped."""

    def find_again(self) -> None:
        """Look for the device anew while stopped; `rate` and `channels` may change."""

    @property
    def finished(self) -> bool:
        """Whether all of the audio has been written; never true of a microphone."""


@dataclass(frozen=True)
class Gap:
    """A marker in the captured audio: `seconds` were lost here, and what follows is at `rate`."""

    seconds: float
    rate: int


class Capture:
    """Reads a source's audio as mono, and reopens a device that fails.

    One thread reads `blocks`; any thread may call `close`.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self.closed = threading.Event()
        self._device_lock, self._closing_lock = threading.Lock(), threading.RLock()
        self.overruns = 0
        self.dozing = False
        """The reader sets it while nothing is being said, to be woken less often."""
        self.is_polled = False
        """The reader of `polls` sets it to be given None when there is no audio, and not wait."""

    def blocks(self) -> Iterator[Samples | Gap]:
        """Start the source, and yield its audio until it finishes or `close` is called."""
        return (item for item in self.polls() if item is not None)

    def polls(self) -> Iterator[Samples | Gap | None]:
        """The same, with a None in place of each wait while `is_polled` is set."""
        ring = self._start()
        while (silent_since := (yield from self._follow(ring))) is not None:
            reopened = self._reopen()
            if reopened is None:
                return
            ring = reopened
            log.warning(tr("the microphone is back."))
            yield Gap(time.monotonic() - silent_since, self._source.rate)

    @property
    def finished(self) -> bool:
        """Whether the source came to its own end."""
        return self._source.finished

    def close(self) -> None:
        """End `blocks` and stop the source, waiting at most `STALL_S` for the device.

        A second caller waits for the first. Otherwise the program could exit, and end PortAudio,
        while another thread is still closing the stream.
        """
        # No thread runs once the interpreter is exiting; sounddevice then closes the stream.
        if sys.is_finalizing():
            self.closed.set()
            return
        with self._closing_lock:
            if self.closed.is_set():
                return
            self.closed.set()
            # Closing a device that has gone can hang, and must not hang the caller with it.
            stopper = threading.Thread(target=self._stop, daemon=True)
            # From Python 3.12, a function that runs at exit may start no thread.
            with suppress(RuntimeError):
                stopper.start()
                stopper.join(STALL_S)

    def _start(self) -> RingBuffer:
        ring = RingBuffer(round(RING_S * self._source.rate), self._source.channels)
        with self._device_lock:
            if not self.closed.is_set():
                self._source.start(ring)
        return ring

    def _stop(self) -> None:
        with self._device_lock:
            self._source.stop()

    def _follow(self, ring: RingBuffer) -> Generator[Samples | Gap | None, None, float | None]:
        """Yield audio. If the device fails, return the time of its last audio."""
        source, heard = self._source, time.monotonic()
        downmix, silence = Downmix(source.channels), _SilenceWatch(source.rate)
        while not self.closed.is_set():
            finished, now = source.finished, time.monotonic()
            item = ring.read()
            if isinstance(item, Loss):
                self.overruns += 1
                log.warning(
                    tr("overrun %d: audio was lost, as it was not read in time."), self.overruns
                )
                yield Gap(item.frames / source.rate, source.rate)
            elif item is not None:
                samples = downmix.mix(item)
                yield samples
                heard = time.monotonic()
                if source.can_fail and silence.has_died(samples):
                    while self.is_polled:
                        yield None
                    log.warning(tr("the microphone has gone silent; reopening it."))
                    return heard
            elif self.is_polled:
                yield None
            elif finished:
                break
            elif source.can_fail and now - heard > STALL_S:
                log.warning(tr("the microphone sends no audio; reopening it."))
                return heard
            else:
                self.closed.wait(DOZE_S if self.dozing else POLL_S)
        return None

    def _reopen(self) -> RingBuffer | None:
        """A new ring buffer, once the device gives audio again; None if `close` comes first.

        The attempts run on another thread, so that Ctrl-C works if one hangs.
        """
        opened: list[RingBuffer] = []

        def keep_trying() -> None:
            # Finding it again restarts PortAudio for the whole process, so that comes second.
            for attempt in count():
                with suppress(DeviceError):
                    self._stop()
                    if attempt:
                        with self._device_lock:
                            self._source.find_again()
                    ring = self._start()
                    if self._delivers(ring):
                        opened.append(ring)
                        return
                if self.closed.wait(RETRY_S):
                    return

        worker = threading.Thread(target=keep_trying, daemon=True)
        worker.start()
        while worker.is_alive() and not self.closed.is_set():
            worker.join(RETRY_S)
        return opened[0] if opened else None

    def _delivers(self, ring: RingBuffer) -> bool:
        deadline = time.monotonic() + STALL_S
        while ring.read() is None:
            if time.monotonic() > deadline or self.closed.wait(POLL_S):
                return False
        return True


class _SilenceWatch:
    """Notices a device that goes on sending, but only zeros."""

    def __init__(self, rate: int) -> None:
        self._rate = rate
        self._signal_s = 0.0
        self._zeros_s = 0.0
        self._ever_heard = False

    def has_died(self, samples: Samples) -> bool:
        seconds = len(samples) / self._rate
        if samples.any():
            self._signal_s = seconds + (0 if self._zeros_s else self._signal_s)
            self._zeros_s, self._ever_heard = 0.0, True
            return False
        before, self._zeros_s = self._zeros_s, self._zeros_s + seconds
        if not before < STALL_S <= self._zeros_s:
            return False
        if not self._ever_heard:
            log.warning(privacy_advice() or tr("the microphone gives only silence. Is it muted?"))
        return self._signal_s >= UNGATED_S
