"""Notices a nearer voice that breaks in on talk, such as the user's over a television."""

from collections import deque

# In loud ticks: how long the talk must have gone on, and how long a syllable takes to rise.
ESTABLISHED_TICKS, RISING_TICKS = 120, 30
# 8 dB over the loudest of the talk. One speaker's syllables seldom jump so far.
NEARER_RATIO = 2.5
# The talk's peak falls by half in seven seconds, so that one loud scene is forgotten.
FADING = 0.999


class Nearness:
    """Follows one stretch of sound."""

    def __init__(self) -> None:
        self._rising: deque[float] = deque()
        self._peak = 0.0
        self._ticks = 0

    def breaks_in(self, energy: float) -> bool:
        """Take the energy of the next loud tick."""
        self._ticks += 1
        self._rising.append(energy)
        if len(self._rising) > RISING_TICKS:
            self._peak = max(self._peak * FADING, self._rising.popleft())
        return self._ticks > ESTABLISHED_TICKS and energy > NEARER_RATIO * self._peak
