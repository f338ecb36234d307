"""The energy VAD: which ticks are loud against the room, and the segments that they form."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from slukh.endpoint import options
from slukh.endpoint.measures import ENERGY, PRODUCT, Meter
from slukh.endpoint.noise import QUIETEST_ENERGY, NoiseFloor
from slukh.endpoint.protocol import Levels
from slukh.settings.values import DefaultSettings
from slukh.units import Ticks, ticks_in


class EnergyVad:
    """Compares each tick's energy, zero crossings and their product with the noise floor."""

    def __init__(self, settings: DefaultSettings) -> None:
        self._ratios = settings.energy_ratio, settings.crossing_ratio, settings.efp_ratio
        self._meter, self._noise = Meter(), NoiseFloor()
        self._latest = np.full(3, QUIETEST_ENERGY), np.full(3, QUIETEST_ENERGY)
        self._loud_run = 0
        self._energies: deque[float] = deque(maxlen=ticks_in(options.LONGEST_JOINED_S))

    def classify(self, ticks: Ticks) -> Iterator[tuple[float, float, int]]:
        """For each tick: its energy, its ratio to the floor, and the loud ticks in a row."""
        measures = self._meter.measure(ticks)
        floor = self._noise.follow(measures)
        self._latest = measures[-1], floor[-1]
        energy_ratio, crossing_ratio, efp_ratio = self._ratios
        rows = zip(measures[:, ENERGY].tolist(), (measures / floor).tolist(), strict=True)
        for energy, (louder, busier, product) in rows:
            is_loud = (
                louder > energy_ratio
                or product > efp_ratio
                or (busier > crossing_ratio and louder > 1)
            )
            self._loud_run = self._loud_run + 1 if is_loud else 0
            self._energies.append(energy)
            yield energy, louder, self._loud_run

    def has_only_faded(self, ticks: int) -> bool:
        """Whether sound has lasted through the last so many ticks, and has not risen again."""
        trough = min(self._recent(0, ticks + 1))
        return self._loud_run > ticks and self._energies[-1] < options.RISE_RATIO * trough

    def masking_level(self, peak: float, began_ago: int) -> float:
        """The energy under which sound is only the background of some speech.

        The speech has this peak, and began so many ticks ago. In a quiet room the level is zero.
        """
        first, length = began_ago + ticks_in(options.ONSET_S), ticks_in(options.BACKGROUND_S)
        peaks = [max(self._recent(at, length), default=0) for at in (first, first + length)]
        background, most = min(peaks), options.MASKED_RATIO * peak
        if options.TAIL_RATIO * peak < background < most and max(peaks) < options.OWN_RATIO * peak:
            return min(options.OVER_BACKGROUND_RATIO * background, most)
        return 0.0

    def _recent(self, ago: int, count: int) -> Iterator[float]:
        """The energies of some ticks, backwards from so many ticks ago."""
        return islice(reversed(self._energies), ago, ago + count)

    def levels(self, silent_s: float | None) -> Levels:
        """The measures of the last tick that was classified; `silent_s` is passed through."""
        (measures, floor), efp_ratio = self._latest, self._ratios[PRODUCT]
        threshold = floor[PRODUCT] * efp_ratio
        return Levels(measures[ENERGY], measures[PRODUCT], floor[PRODUCT], threshold, silent_s)


class ForegroundOnset:
    """Detects a nearer voice that breaks in on talk, such as the user's over a television."""

    def __init__(self) -> None:
        self._rising: deque[float] = deque()
        self._peak, self._ticks = 0.0, 0

    def detect(self, energy: float) -> bool:
        """Take the energy of the next loud tick, and return whether a nearer voice starts."""
        self._ticks += 1
        self._rising.append(energy)
        if len(self._rising) > options.RISING_TICKS:
            self._peak = max(self._peak * options.PEAK_DECAY_RATIO, self._rising.popleft())
        is_established = self._ticks > options.BACKGROUND_TICKS
        return is_established and energy > options.FOREGROUND_RATIO * self._peak


@dataclass
class Segment:
    """A stretch of sound that is still open. Times are in ticks."""

    opened: int
    last_loud: int
    fades_at: int | None = None
    """When its last strong sound will be `FADED_S` ago; None if that was not plainly speech."""
    peak: float = 0.0
    masking_level: float = 0.0
    """The energy under which sound is only the background of its speech."""
    is_clear: bool = False
    """Whether it has stood far enough over the noise for an early endpoint."""
    is_sequel: bool = False
    """Whether it was cut from the one before, and so may have been loud before it opened."""
    foreground: ForegroundOnset = field(default_factory=ForegroundOnset)

    def is_fading(self, now: int) -> bool:
        """Whether its last strong sound was plainly speech, and is at least `FADED_S` ago."""
        return self.fades_at is not None and now >= self.fades_at
