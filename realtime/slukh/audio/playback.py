"""A recording played in real time, in place of a microphone."""

import logging
import threading
import time

from slukh.audio.files import STANDARD_INPUT, open_recording
from slukh.audio.microphone import BLOCK_S
from slukh.audio.ring import RingBuffer
from slukh.errors import InputError
from slukh.runtime.messages import bad_input

log = logging.getLogger(__name__)


class Playback:
    """A `capture.Source` that plays a file in real time, from a thread of its own."""

    channels = 1
    can_fail = False

    def __init__(self, name: str) -> None:
        if name == STANDARD_INPUT:
            raise bad_input("standard input cannot be played. Pass the file's name instead.")
        with open_recording(name) as recording:
            self.name, self.rate = name, recording.rate
        self.finished = False
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    def start(self, ring: RingBuffer) -> None:
        self._thread = threading.Thread(target=self._play, args=(ring,), daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread is not None:
            self._thread.join()

    def find_again(self) -> None:
        """Do nothing, as a recording does not go away."""

    def _play(self, ring: RingBuffer) -> None:
        size, due = round(BLOCK_S * self.rate), time.monotonic()
        try:
            with open_recording(self.name) as recording:
                for block in recording.blocks:
                    for first in range(0, len(block), size):
                        piece = block[first : first + size]
                        due += len(piece) / self.rate
                        if self._stopping.wait(due - time.monotonic()):
                            return
                        ring.write(piece.tobytes())
        except InputError as error:
            log.warning("%s", error)
        self.finished = True
