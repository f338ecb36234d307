"""The ring buffer between the capture thread and the thread that recognizes."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from slukh.units import Floats


@dataclass(frozen=True)
class Loss:
    """A place in the stream where audio is missing."""

    frames: int
    """Zero if the amount is not known."""


class RingBuffer:
    """One writer and one reader, with no lock: each moves only its own position, after copying.

    When it is full the newest audio is dropped, and the reader is told exactly where and how much.
    """

    def __init__(self, frames: int, channels: int) -> None:
        self._data = np.zeros((frames, channels), np.float32)
        self._written = 0
        self._read = 0
        self._dropped: int | None = None
        self._losses: deque[tuple[int, int]] = deque()

    def write(self, block: Floats, *, after_loss: bool = False) -> None:
        """Append a (frames, channels) block. Capture thread only; it copies, and never waits."""
        size = len(self._data)
        if after_loss:
            self._dropped = self._dropped or 0
        if self._written - self._read + len(block) > size:
            self._dropped = (self._dropped or 0) + len(block)
            return
        if self._dropped is not None:
            self._losses.append((self._written, self._dropped))
            self._dropped = None
        start = self._written % size
        head = min(len(block), size - start)
        self._data[start : start + head] = block[:head]
        self._data[: len(block) - head] = block[head:]
        self._written += len(block)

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
