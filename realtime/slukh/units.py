"""The sample rate, the units of time, and the array types that the stages share."""

import numpy as np
from numpy.typing import NDArray

# The rate that the encoder was trained at; every input is resampled to it.
RATE = 16_000
# The endpointer's step: 10 ms.
TICK_SAMPLES = 160
TICK_S = TICK_SAMPLES / RATE
# One frame of phoneme evidence: 20 ms.
FRAME_SAMPLES = 320
FRAME_S = FRAME_SAMPLES / RATE
TICKS_PER_FRAME = FRAME_SAMPLES // TICK_SAMPLES
# A sample this near full scale has been clipped.
CLIPPING = 0.99
# Hum and rumble lie below this band, and little but hiss above it.
SPEECH_BAND_HZ = (200, 6000)

Samples = NDArray[np.float32]
"""Mono audio, full scale at ±1."""
Ticks = NDArray[np.float32]
"""Mono audio cut into ticks; (ticks, TICK_SAMPLES)."""
Floats = NDArray[np.float32]
Ints = NDArray[np.int32]
Flags = NDArray[np.bool_]


def ticks_in(seconds: float) -> int:
    """The nearest whole number of ticks."""
    return round(seconds / TICK_S)


def frames_in(seconds: float) -> int:
    """The nearest whole number of frames."""
    return round(seconds / FRAME_S)
