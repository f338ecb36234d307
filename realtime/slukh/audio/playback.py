"""A recording played in real time, in place of a microphone."""

import threading
import time

from slukh.audio.microphone import BLOCK_S
from slukh.audio.ring import RingBuffer
from slukh.units import Samples


class Playback:
    """A `capture.Source` with a thread of its own."""

    channels = 1

    def __init__(self, name: str, samples: Samples, rate: int) -> None:
        self.name = name
        self.rate = rate
        self._samples = samples
        self._position = 0
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    def start(self, ring: RingBuffer) -> None:
        self._stopping.clear()
        self._thread = threading.Thread(target=self._play, args=(ring,), daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread is not None:
            self._thread.join()

    def find_again(self) -> None:
        """A recording does not go away."""

    @property
    def finished(self) -> bool:
        return self._position >= len(self._samples)

    def _play(self, ring: RingBuffer) -> None:
        size, began = round(BLOCK_S * self.rate), time.monotonic() - self._position / self.rate
        while not self.finished:
            end = self._position + size
            if self._stopping.wait(began + end / self.rate - time.monotonic()):
                return
            ring.write(self._samples[self._position : end, None])
            self._position = end
