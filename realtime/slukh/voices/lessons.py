"""Adaptation data: a speaker's mel spectra and phoneme labels, to fit a correction to.

No encoder has touched them, so any later one can learn the voice from them too.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from slukh.acoustics.spectrum import ENCODER_BANDS, RANGE_BELS, SPECTRA_PER_FRAME, mel_filters
from slukh.units import Floats, Ints

_STEPS_A_BEL = 255 / RANGE_BELS


@dataclass(frozen=True)
class Lesson:
    """One enrolment take as adaptation data: its 8-bit mel spectra and its phoneme labels."""

    levels: NDArray[np.uint8]
    """(2 * frames, 80): how far each mel band lies under the take's peak."""
    labels: NDArray[np.uint8]
    """The phoneme of each frame."""

    @property
    def bands(self) -> Floats:
        """The power in each mel band, relative to the take's peak; (2 * frames, 80)."""
        return np.asarray(10 ** (self.levels / -_STEPS_A_BEL), np.float32)


def levels_of(power: Floats) -> NDArray[np.uint8]:
    """The `Lesson.levels` of a take's power spectra; (spectra, 201) -> (spectra, 80)."""
    bels = np.log10(power @ mel_filters(ENCODER_BANDS) + 1e-20)
    return np.asarray(np.minimum(bels.max() - bels, RANGE_BELS) * _STEPS_A_BEL + 0.5, np.uint8)


def lesson_of(levels: NDArray[Any], labels: Ints) -> Lesson:
    """A lesson from a take's levels and its labels, of which there is one for each spectrum."""
    return Lesson(levels, labels[::SPECTRA_PER_FRAME].astype(np.uint8))


def to_arrays(lessons: Sequence[Lesson]) -> dict[str, Any]:
    """The lessons joined end to end, as named arrays to store; empty if there are none."""
    if not lessons:
        return {}
    return {
        "lessons.levels": np.concatenate([lesson.levels for lesson in lessons]),
        "lessons.labels": np.concatenate([lesson.labels for lesson in lessons]),
        "lessons.frames": np.array([len(lesson.labels) for lesson in lessons]),
    }


def from_arrays(arrays: Mapping[str, Any]) -> tuple[Lesson, ...]:
    """The lessons in the arrays that `to_arrays` gave; empty if none were stored."""
    if "lessons.frames" not in arrays:
        return ()
    cuts = np.cumsum(arrays["lessons.frames"])[:-1]
    levels = np.split(arrays["lessons.levels"], cuts * SPECTRA_PER_FRAME)
    return tuple(map(Lesson, levels, np.split(arrays["lessons.labels"], cuts)))
