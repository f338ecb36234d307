"""The noise floor, which every endpoint threshold is a multiple of.

Guo et al. take it from a recording's first frames. A live stream has none, so ours is a low
percentile of the last few seconds.
"""

import numpy as np

from slukh.endpoint.measures import Measures
from slukh.endpoint.options import NOISE_MEMORY_S, NOISE_QUANTILE
from slukh.runtime.kernels import kernel
from slukh.units import ticks_in

# Digital silence is taken to be a third of a 16-bit step, so that ratios to it stay finite.
QUIETEST_ENERGY, FEWEST_CROSSINGS = 1e-5, 10
_FLOOR = np.array([QUIETEST_ENERGY, FEWEST_CROSSINGS, QUIETEST_ENERGY * FEWEST_CROSSINGS])


class NoiseFloor:
    """Tracks the noise floor of each measure."""

    def __init__(self) -> None:
        self._by_age = np.full((len(_FLOOR), ticks_in(NOISE_MEMORY_S)), np.inf)
        self._by_size = self._by_age.copy()
        self._seen = 0

    def follow(self, measures: Measures) -> Measures:
        """Take the measures of more ticks, and return the noise floor at each; (ticks, 3)."""
        room = _running_percentile(measures, self._by_age, self._by_size, self._seen)
        self._seen += len(measures)
        return room


@kernel
def _running_percentile(
    values: Measures, by_age: Measures, by_size: Measures, seen: int
) -> Measures:
    """The `NOISE_QUANTILE` of each column's recent values, at each row.

    For each column, `by_age` is a ring of its last values and `by_size` is the same sorted.
    Infinity fills both at first.
    """
    found = np.empty_like(values)
    size = by_age.shape[1]
    for column in range(values.shape[1]):
        ring, ranked = by_age[column], by_size[column]
        for row in range(len(values)):
            value, oldest = values[row, column], ring[(seen + row) % size]
            ring[(seen + row) % size] = value
            place, above = 0, size - 1
            while place < above:
                middle = (place + above) // 2
                place, above = (middle + 1, above) if ranked[middle] < oldest else (place, middle)
            while place > 0 and ranked[place - 1] > value:
                ranked[place] = ranked[place - 1]
                place -= 1
            while place < size - 1 and ranked[place + 1] < value:
                ranked[place] = ranked[place + 1]
                place += 1
            ranked[place] = value
            rank = int(NOISE_QUANTILE * min(seen + row + 1, size))
            found[row, column] = max(ranked[rank], _FLOOR[column])
    return found
