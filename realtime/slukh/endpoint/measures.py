"""Energy, zero crossings and their product: Guo, Zhang and Lu 2000, §2."""

import numpy as np
from numpy.typing import NDArray

from slukh.endpoint.options import SMOOTHING_TICKS
from slukh.runtime.kernels import kernel
from slukh.units import Ticks

Measures = NDArray[np.float64]
"""(ticks, 3), with these columns: E, the mean absolute amplitude; Z, the zero crossings; E·Z."""
ENERGY, CROSSINGS, PRODUCT = range(3)

# Second-order Butterworth filters for the edges of `SPEECH_BAND_HZ`, as `scipy.signal.butter`
# designs them: (b0, b1, b2, a1, a2).
_HIGH_GAIN, _LOW_GAIN = 0.9459768560027902, 0.5690355937288493
_HIGH_PASS = (_HIGH_GAIN, -2 * _HIGH_GAIN, _HIGH_GAIN, -1.8890330793945245, 0.8948743446166354)
_LOW_PASS = (_LOW_GAIN, 2 * _LOW_GAIN, _LOW_GAIN, 0.9428090415820634, 0.33333333333333337)


class Meter:
    """Measures the energy and zero crossings of a stream, any number of ticks at a time."""

    def __init__(self) -> None:
        self._memory = np.zeros(5)
        self._recent = np.full((SMOOTHING_TICKS, 2), -1.0)

    def measure(self, ticks: Ticks) -> Measures:
        """The smoothed measures of each tick, in the band of speech."""
        return _filter_and_measure(np.array(ticks), self._memory, self._recent)


@kernel
def _filter_and_measure(ticks: Ticks, memory: Measures, recent: Measures) -> Measures:
    """Filter through the two biquads, then measure.

    From one call to the next, `memory` carries the filters' state and last output, and `recent`
    the last E and Z, with -1 for those before the stream.
    """
    (a0, a1, a2, a3, a4), (b0, b1, b2, b3, b4) = _HIGH_PASS, _LOW_PASS
    first, second, third, fourth, last = memory
    measures = np.empty((len(ticks), 3))
    for row in range(len(ticks)):
        total, crossings = 0.0, 0.0
        for sample in ticks[row]:
            # The offset keeps digital silence from decaying into slow subnormal numbers.
            value = sample + 1e-20
            high = a0 * value + first
            first, second = a1 * value + second - a3 * high, a2 * value - a4 * high
            band = b0 * high + third
            third, fourth = b1 * high + fourth - b3 * band, b2 * high - b4 * band
            total += abs(band)
            crossings += (band < 0) != (last < 0)
            last = band
        for age in range(len(recent) - 1, 0, -1):
            recent[age, 0], recent[age, 1] = recent[age - 1, 0], recent[age - 1, 1]
        recent[0, 0], recent[0, 1] = total / ticks.shape[1], crossings
        energy, crossings, count = 0.0, 0.0, 0
        while count < len(recent) and recent[count, 0] >= 0:
            energy, crossings = energy + recent[count, 0], crossings + recent[count, 1]
            count += 1
        energy, crossings = energy / count, crossings / count
        measures[row, 0], measures[row, 1], measures[row, 2] = energy, crossings, energy * crossings
    memory[0], memory[1], memory[2], memory[3], memory[4] = first, second, third, fourth, last
    return measures
