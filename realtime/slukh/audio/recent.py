"""The latest audio of a stream, from which free text is cut. It is held only in memory."""

from collections import deque

import numpy as np

from slukh.units import TICK_S, Samples, Ticks, ticks_in


class RecentAudio:
    """At least the last `kept_s` of a stream that began at `origin_s`."""

    def __init__(self, origin_s: float, kept_s: float) -> None:
        self._origin_s, self._most = origin_s, ticks_in(kept_s)
        self._blocks: deque[Ticks] = deque()
        self._first = self._last = 0

    def add(self, ticks: Ticks, *, is_kept: bool) -> None:
        """Take the next ticks. Unless they are kept, they and all before them are forgotten."""
        self._last += len(ticks)
        if not is_kept:
            self._blocks.clear()
            self._first = self._last
            return
        # The newest block does not count, since it has not been listened to yet.
        oldest = self._last - len(ticks) - self._most
        while self._blocks and self._first + len(self._blocks[0]) <= oldest:
            self._first += len(self._blocks.popleft())
        self._blocks.append(ticks)

    def between(self, start_s: float, end_s: float) -> Samples | None:
        """The samples between two times of the stream; None if the first is not held."""
        first, last = (round((s - self._origin_s) / TICK_S) for s in (start_s, end_s))
        if not self._first <= first < self._last:
            return None
        return np.concatenate(self._blocks)[first - self._first : last - self._first].ravel()
