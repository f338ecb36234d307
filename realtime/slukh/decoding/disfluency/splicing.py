"""Evidence that has been cut and joined, and still knows when each frame was heard."""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from slukh.acoustics.evidence import Evidence, runs
from slukh.events import Explanation, Sound, Word
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.units import FRAME_S, Flags, Ints

# What is left of a pause between two words. Confidence knows no longer one inside a phrase.
KEPT_PAUSE_FRAMES = 4
# A shorter silence may be the closure of a plosive.
SHORTEST_PAUSE_FRAMES = 11

_Timed = TypeVar("_Timed", Sound, Word)


@dataclass(frozen=True)
class Stretch:
    heard: Evidence
    times: NDArray[np.float64]
    """When each frame begins, in seconds of the stream."""

    @classmethod
    def of(cls, heard: Evidence, origin_s: float) -> "Stretch":
        frames = np.arange(len(heard.spoken), dtype=np.int32)
        return cls(heard.take(frames), origin_s + frames * FRAME_S)

    def __len__(self) -> int:
        return len(self.times)

    @property
    def sounding(self) -> Flags:
        is_likeliest: Flags = self.heard.posteriors.argmax(axis=1) != SILENCE_INDEX
        return self.heard.spoken & is_likeliest

    def take(self, frames: Ints) -> "Stretch":
        return Stretch(self.heard.take(frames), self.times[frames])

    def followed_by(self, other: "Stretch") -> "Stretch":
        return Stretch(self.heard.followed_by(other.heard), np.append(self.times, other.times))

    def without_pauses(self) -> "Stretch":
        """Itself, if it has none."""
        is_kept, half = np.ones(len(self), np.bool_), KEPT_PAUSE_FRAMES // 2
        for first, last in runs(~self.heard.spoken):
            if first > 0 and last < len(self) and last - first >= SHORTEST_PAUSE_FRAMES:
                is_kept[first + half : last - half] = False
        return self if is_kept.all() else self.take(np.flatnonzero(is_kept).astype(np.int32))

    def retimed(self, explanation: Explanation) -> Explanation:
        """From times that count its own frames to those of the stream."""
        hypotheses = tuple(
            replace(one, words=tuple(map(self._retimed, one.words)))
            for one in explanation.hypotheses
        )
        sounds = tuple(map(self._retimed, explanation.sounds))
        return replace(explanation, sounds=sounds, hypotheses=hypotheses)

    def _retimed(self, part: _Timed) -> _Timed:
        start, end = self.times[[round(part.start / FRAME_S), round(part.end / FRAME_S) - 1]]
        return replace(part, start=round(float(start), 3), end=round(float(end) + FRAME_S, 3))
