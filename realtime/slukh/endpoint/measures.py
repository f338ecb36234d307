"""Energy, zero crossings and their product: Guo, Zhang and Lu 2000, §2."""

import math

import numpy as np
from numpy.typing import NDArray

from slukh.runtime.kernels import Kernel
from slukh.units import RATE, SPEECH_BAND_HZ, Ticks

# Measures are averaged over this many ticks. The paper's 5 ms frames flicker in a real room.
SMOOTHING_TICKS = 3

Measures = NDArray[np.float64]
"""(ticks, 3), with these columns: E, the mean absolute amplitude; Z, the zero crossings; E·Z."""
ENERGY, CROSSINGS, PRODUCT = range(3)


class Meter:
    """Measures a stream, any number of ticks at a time."""

    def __init__(self) -> None:
        low, high = SPEECH_BAND_HZ
        self._sections = np.array([_butterworth(low, -1), _butterworth(high, 1)])
        self._memory = np.zeros(5)
        self._recent = np.full((SMOOTHING_TICKS, 2), -1.0)

    def measure(self, ticks: Ticks) -> Measures:
        measures = np.empty((len(ticks), 3))
        filter_and_measure(ticks, self._sections, self._memory, self._recent, measures)
        return measures


@Kernel
def filter_and_measure(
    ticks: Ticks, sections: Measures, memory: Measures, recent: Measures, measures: Measures
) -> None:
    """Filter through two biquads (b0, b1, b2, a1, a2), then measure.

    From one call to the next, `memory` carries the filters' state and last output, and `recent`
    the last E and Z, with -1 for those before the stream.
    """
    a, b = sections[0], sections[1]
    a0, a1, a2, a3, a4 = a[0], a[1], a[2], a[3], a[4]
    b0, b1, b2, b3, b4 = b[0], b[1], b[2], b[3], b[4]
    first, second, third, fourth, last = memory[0], memory[1], memory[2], memory[3], memory[4]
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


def _butterworth(cutoff_hz: float, sign: int) -> list[float]:
    """A second-order low-pass (sign 1) or high-pass (sign -1); scipy.signal is slow to import."""
    warped = math.tan(math.pi * cutoff_hz / RATE)
    scale = 1 + math.sqrt(2) * warped + warped**2
    gain = (warped**2 if sign > 0 else 1) / scale
    feedback = [2 * (warped**2 - 1) / scale, (1 - math.sqrt(2) * warped + warped**2) / scale]
    return [gain, 2 * sign * gain, gain, *feedback]
