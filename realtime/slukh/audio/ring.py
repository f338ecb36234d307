"""The ring buffer between the capture thread and the thread that recognizes."""

from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np

from slukh.units import Floats


@dataclass(frozen=True)
class Loss:
    """A place in the stream where audio is missing."""

    frames: int
    """Zero if the amount is not known."""


class RingBuffer:
    """A queue of audio frames, of fixed size, between one writer and one reader.

    It has no lock: each moves only its own position, after copying.

    When it is full the newest audio is dropped, and the reader is told exactly where and how much.
    """

    def __init__(self, frames: int, channels: int) -> None:
        self._data = np.zeros((frames, channels), np.float32)
        # Slices of a memoryview cost the capture thread less than numpy's do.
        self._bytes, self._frame_bytes = self._data.data.cast("B"), self._data[0].nbytes
        self._written = 0
        self._read = 0
        self._dropped: int | None = None
        self._losses: deque[tuple[int, int]] = deque()

    def write(self, block: Any, *, after_loss: bool = False) -> None:
        """Append a buffer of float32 frames. Capture thread only; it copies, and never waits."""
        given, size = memoryview(block), len(self._data)
        frames = given.nbytes // self._frame_bytes
        if after_loss:
            self._dropped = self._dropped or 0
        if self._written - self._read + frames > size:
            self._dropped = (self._dropped or 0) + frames
            return
        if self._dropped is not None:
            self._losses.append((self._written, self._dropped))
            self._dropped = None
        if frames:
            given, start = given.cast("B"), self._written % size * self._frame_bytes
            head = min(len(given), len(self._bytes) - start)
            self._bytes[start : start + head] = given[:head]
            self._bytes[: len(given) - head] = given[head:]
            self._written += frames

    def read(self) -> Floats | Loss | None:
        """Take all the audio up to the next loss, or that loss. Reader thread only."""
        # The position first: any loss before it has been noted by then.
        end = self._written
        if self._losses:
            place, frames = self._losses[0]
            if place == self._read:
                self._losses.popleft()
                return Loss(frames)
            end = min(end, place)
        if end == self._read:
            return None
        start, count = self._read % len(self._data), end - self._read
        head = self._data[start : start + count]
        block = np.concatenate([head, self._data[: count - len(head)]])
        self._read = end
        return block
