"""Splicing: evidence that has been cut and joined, and the stream time of each of its frames."""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from slukh.acoustics.evidence import Evidence, runs
from slukh.endpoint.options import LONGEST_CLOSURE_S
from slukh.events import Explanation, Sound, Word
from slukh.units import FRAME_S, Ints, frames_in

# What is left of a pause between two words. Confidence knows no longer one inside a phrase.
KEPT_PAUSE_FRAMES = 4

_Timed = TypeVar("_Timed", Sound, Word)


@dataclass(frozen=True)
class Splice:
    """Frames of evidence that need not have followed one another in the stream."""

    evidence: Evidence
    times: NDArray[np.float64]
    """When each frame begins, in seconds of the stream."""

    @classmethod
    def of(cls, evidence: Evidence, origin_s: float) -> "Splice":
        """A splice of unbroken evidence, whose first frame begins at `origin_s`."""
        frames = np.arange(len(evidence.spoken), dtype=np.int32)
        return cls(evidence.take(frames), origin_s + frames * FRAME_S)

    def __len__(self) -> int:
        return len(self.times)

    def take(self, frames: Ints) -> "Splice":
        """A copy of the frames with these indices, which keep their stream times."""
        return Splice(self.evidence.take(frames), self.times[frames])

    def followed_by(self, other: "Splice") -> "Splice":
        """A copy with the frames of `other` appended."""
        return Splice(self.evidence.followed_by(other.evidence), np.append(self.times, other.times))

    def without_pauses(self) -> "Splice":
        """A copy with its inner pauses cut short; itself, if it has none."""
        is_kept, half = np.ones(len(self), np.bool_), KEPT_PAUSE_FRAMES // 2
        for first, last in runs(~self.evidence.spoken):
            if first > 0 and last < len(self) and last - first >= frames_in(LONGEST_CLOSURE_S):
                is_kept[first + half : last - half] = False
        return self if is_kept.all() else self.take(np.flatnonzero(is_kept).astype(np.int32))

    def retimed(self, explanation: Explanation) -> Explanation:
        """The explanation with its times, which count along this splice, made stream times."""
        hypotheses = tuple(
            replace(one, words=tuple(map(self._retimed, one.words)))
            for one in explanation.hypotheses
        )
        sounds = tuple(map(self._retimed, explanation.sounds))
        return replace(explanation, sounds=sounds, hypotheses=hypotheses)

    def _retimed(self, part: _Timed) -> _Timed:
        start, end = self.times[[round(part.start / FRAME_S), round(part.end / FRAME_S) - 1]]
        return replace(part, start=round(float(start), 3), end=round(float(end) + FRAME_S, 3))
