"""The noise reference that every endpoint threshold is a multiple of.

Guo et al. take it from a recording's first frames. A live stream has none, so ours is a low
percentile of the last few seconds.
"""

from bisect import bisect_left, insort
from collections import deque

from slukh.endpoint.measures import Measures
from slukh.units import TICK_S

MEMORY_S = 4.0
MEMORY_TICKS = round(MEMORY_S / TICK_S)
PERCENTILE = 0.3
# Digital silence is taken to be a third of a 16-bit step, so that ratios to it stay finite.
FLOOR = Measures(energy=1e-5, crossings=10, product=1e-4)


class _RunningPercentile:
    def __init__(self, floor: float) -> None:
        self._floor = floor
        self._by_age: deque[float] = deque()
        self._by_size: list[float] = []

    def update(self, value: float) -> float:
        self._by_age.append(value)
        insort(self._by_size, value)
        if len(self._by_age) > MEMORY_TICKS:
            del self._by_size[bisect_left(self._by_size, self._by_age.popleft())]
        return max(self._by_size[int(PERCENTILE * len(self._by_size))], self._floor)


class NoiseReference:
    """Follows the room."""

    def __init__(self) -> None:
        self._energy, self._crossings, self._product = map(_RunningPercentile, FLOOR)

    def relate(self, measures: Measures) -> Measures:
        """Take in one tick's measures, and return them as multiples of the room's."""
        energy, crossings, product = measures
        return Measures(
            energy / self._energy.update(energy),
            crossings / self._crossings.update(crossings),
            product / self._product.update(product),
        )
