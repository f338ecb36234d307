"""The model of a voice: an enrolled speaker's, or the stock one."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from slukh.acoustics.features import ALIGNMENT_SYSTEM, SYSTEMS
from slukh.acoustics.templates import Templates, from_arrays, to_arrays
from slukh.runtime.resources import STOCK_VOICE
from slukh.units import Floats
from slukh.voices import lessons as stored_lessons
from slukh.voices.lessons import Lesson


@dataclass(frozen=True)
class Correction:
    """A change to the encoder's head that suits one speaker."""

    weights: Floats
    """(width, phonemes)."""
    encoder: str
    """The digest of the encoder that it was fitted to."""


@dataclass(frozen=True)
class Voice:
    """A speaker's model: phoneme templates, durations, and any correction to the encoder."""

    templates: dict[str, Templates]
    """One set of templates for each of the three feature systems that vote."""
    centroids: Templates
    """The mel-cepstral templates that Tkachenko's aligner uses."""
    durations: Floats
    """(phonemes, 2): the usual shortest and longest, in seconds."""
    correction: Correction | None = None
    lessons: tuple[Lesson, ...] = ()
    """What the correction was fitted to, if that is kept."""

    def to_arrays(self) -> dict[str, Any]:
        """The voice as named arrays to store in an `.npz`."""
        arrays: dict[str, Any] = to_arrays(self.templates | {ALIGNMENT_SYSTEM: self.centroids})
        if self.correction:
            arrays |= {f"correction.{part}": a for part, a in vars(self.correction).items()}
        return arrays | {"durations": self.durations} | stored_lessons.to_arrays(self.lessons)

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> "Voice":
        """The voice in the arrays that `to_arrays` gave."""
        correction = None
        if "correction.weights" in arrays:
            correction = Correction(arrays["correction.weights"], str(arrays["correction.encoder"]))
        templates = {name: from_arrays(arrays, name) for name in SYSTEMS}
        centroids, kept = from_arrays(arrays, ALIGNMENT_SYSTEM), stored_lessons.from_arrays(arrays)
        return cls(templates, centroids, arrays["durations"], correction, kept)


@cache
def stock_voice() -> Voice:
    """The shipped voice, for a speaker who has not enrolled; loaded once in a process."""
    with np.load(STOCK_VOICE, allow_pickle=False) as arrays:
        return Voice.from_arrays(arrays)
