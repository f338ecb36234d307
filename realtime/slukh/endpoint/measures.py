"""Energy, zero crossings and their product: Guo, Zhang and Lu 2000, §2."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slukh.kernels import kernel
from slukh.units import RATE, Samples

# Hum and rumble lie below this band, and little but hiss above it.
BAND_HZ = (200, 6000)
# Measures are averaged over this many ticks. The paper's 5 ms frames flicker in a real room.
SMOOTHING_TICKS = 3


class Measures(NamedTuple):
    energy: float
    """E: the mean absolute amplitude."""
    crossings: float
    """Z: the zero crossings in a tick."""
    product: float
    """EFP = E·Z."""


class Meter:
    """Measures a stream one tick at a time."""

    def __init__(self) -> None:
        self._sections = np.array([_butterworth(BAND_HZ[0], -1), _butterworth(BAND_HZ[1], 1)])
        self._memory = np.zeros(2 * len(self._sections) + 1)
        self._recent: deque[tuple[float, int]] = deque(maxlen=SMOOTHING_TICKS)

    def measure(self, tick: Samples) -> Measures:
        self._recent.append(energy_and_crossings(tick, self._sections, self._memory))
        energies, counts = zip(*self._recent, strict=True)
        energy, crossings = sum(energies) / len(energies), sum(counts) / len(counts)
        return Measures(energy, crossings, energy * crossings)


@kernel
def energy_and_crossings(
    samples: Samples, sections: NDArray[np.float64], memory: NDArray[np.float64]
) -> tuple[float, int]:
    """Filter through biquads (b0, b1, b2, a1, a2), then measure E and Z.

    `memory` carries two values a section and the last output from one call to the next.
    """
    total, crossings = 0.0, 0
    for sample in samples:
        # The offset keeps digital silence from decaying into slow subnormal numbers.
        value = sample + 1e-20
        for index in range(len(sections)):
            b0, b1, b2, a1, a2 = sections[index]
            output = b0 * value + memory[2 * index]
            memory[2 * index] = b1 * value - a1 * output + memory[2 * index + 1]
            memory[2 * index + 1] = b2 * value - a2 * output
            value = output
        total += abs(value)
        crossings += (value < 0) != (memory[-1] < 0)
        memory[-1] = value
    return total / len(samples), crossings


def _butterworth(cutoff_hz: float, sign: int) -> list[float]:
    """A second-order low-pass (sign 1) or high-pass (sign -1); scipy.signal is slow to import."""
    warped = math.tan(math.pi * cutoff_hz / RATE)
    scale = 1 + math.sqrt(2) * warped + warped**2
    gain = (warped**2 if sign > 0 else 1) / scale
    feedback = [2 * (warped**2 - 1) / scale, (1 - math.sqrt(2) * warped + warped**2) / scale]
    return [gain, 2 * sign * gain, gain, *feedback]
