"""Guo, Zhang and Lu 2000: endpoints, syllables and voicing from relative EFP and EFQ."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from slukh.settings.paper import PaperSettings
from slukh.units import RATE, Samples

FRAME_SAMPLES = 80
FRAME_S = FRAME_SAMPLES / RATE


class Frame(NamedTuple):
    """§3: the measures of one frame, or their means over several."""

    energy: float
    """E: the sum of absolute amplitudes."""
    crossings: float
    """Z, taken as at least one so that EFQ is finite."""

    @property
    def product(self) -> float:
        """The energy-frequency product, EFP = E·Z."""
        return self.energy * self.crossings

    @property
    def quotient(self) -> float:
        """The energy-frequency quotient, EFQ = E/Z."""
        return self.energy / self.crossings


class Syllable(NamedTuple):
    """A syllable's times, in frames. From `start` to `voiced` is its unvoiced beginning."""

    start: int
    voiced: int
    end: int


def measure(samples: Samples) -> list[Frame]:
    """The energy and zero crossings of each whole frame of 5 ms (§3)."""
    frames = samples[: len(samples) // FRAME_SAMPLES * FRAME_SAMPLES].reshape(-1, FRAME_SAMPLES)
    crossings = np.count_nonzero(np.diff(frames >= 0, axis=1), axis=1).clip(1)
    return list(map(Frame, np.abs(frames).sum(axis=1).tolist(), crossings.tolist()))


def mean(frames: list[Frame]) -> Frame:
    """The mean energy and mean zero crossings of one frame or more."""
    return Frame(*(sum(column) / len(frames) for column in zip(*frames, strict=True)))


@dataclass(frozen=True)
class Thresholds:
    """The limits on E, Z, EFP and EFQ at which a syllable starts, is voiced and ends."""

    start_energy: float
    start_crossings: float
    start_product: float
    voicing_energy: float
    voicing_crossings: tuple[float, float]
    voicing_quotient: float
    end_energy: float
    end_crossings: float
    end_product: float
    end_quotient: float = 0.0

    def starts(self, frame: Frame) -> bool:
        """Whether a frame's E, Z or EFP is high enough to start a syllable."""
        return (
            frame.energy > self.start_energy
            or frame.crossings > self.start_crossings
            or frame.product > self.start_product
        )

    def is_voiced(self, frame: Frame) -> bool:
        """Whether a frame is voiced: its E and EFQ are high, and its Z is in range."""
        low, high = self.voicing_crossings
        return (
            frame.energy >= self.voicing_energy
            and low <= frame.crossings <= high
            and frame.quotient >= self.voicing_quotient
        )

    def ends(self, frame: Frame) -> bool:
        """Whether a frame can end a syllable: its E, Z and EFP are all low, or its EFQ is.

        In our reading of §5, low EFQ is enough: the next syllable's unvoiced start has it.
        """
        return frame.quotient < self.end_quotient or (
            frame.energy < self.end_energy
            and frame.crossings < self.end_crossings
            and frame.product < self.end_product
        )


def rough_thresholds(silence: Frame, constants: PaperSettings) -> Thresholds:
    """The first-pass thresholds, as multiples of the measures of silence (§4, step 1).

    A stream has no last frames, so one silence serves for both start and end.
    """
    crossing_range = constants.voicing_crossings_low, constants.voicing_crossings_high
    return Thresholds(
        start_energy=constants.start_energy * silence.energy,
        start_crossings=constants.start_crossings * silence.crossings,
        start_product=constants.start_product * silence.product,
        voicing_energy=constants.voicing_energy * silence.energy,
        voicing_crossings=(
            crossing_range[0] * silence.crossings,
            crossing_range[1] * silence.crossings,
        ),
        voicing_quotient=constants.voicing_quotient * silence.quotient,
        end_energy=constants.end_ratio * silence.energy,
        end_crossings=constants.end_ratio * silence.crossings,
        end_product=constants.end_ratio * silence.product,
    )


class SyllableTracker:
    """The state machine that finds syllables, one frame at a time (§4, steps 2 to 5)."""

    def __init__(self, constants: PaperSettings) -> None:
        self._constants = constants
        self._loud = self._voiced = self._quiet = 0
        self.now = 0
        self.start: int | None = None
        self.voicing: int | None = None

    def push(self, frame: Frame, thresholds: Thresholds) -> Syllable | None:
        """Return the syllable that this frame ends, if it does."""
        constants = self._constants
        self.now += 1
        self._loud = (self._loud + 1) * thresholds.starts(frame)
        self._voiced = (self._voiced + 1) * thresholds.is_voiced(frame)
        self._quiet = (self._quiet + 1) * thresholds.ends(frame)
        if self.start is None:
            if self._loud >= constants.start_frames:
                self.start, self._quiet = self.now - constants.start_frames, 0
        elif self.voicing is None:
            if self._voiced >= constants.voicing_frames:
                self.voicing = max(self.now - self._voiced, self.start)
            elif self._is_false_start(self.start) and not self._loud:
                self.start = None
        elif self._quiet >= constants.end_frames:
            return self.finish(self.now - self._quiet)
        return None

    def _is_false_start(self, start: int) -> bool:
        """Whether a start has fallen quiet again without voicing, and is to be dropped.

        This is our reading: the paper would wait for voicing for ever, after any flicker of noise.
        """
        constants = self._constants
        never_sounded = self._quiet >= self.now - start - constants.start_frames
        return self._quiet >= (
            constants.end_frames if never_sounded else constants.syllable_gap_frames
        )

    def finish(self, end: int) -> Syllable | None:
        """End the syllable in progress, if it has reached its voiced part."""
        start, voicing = self.start, self.voicing
        self.start, self.voicing, self._loud = None, None, 0
        return None if start is None or voicing is None else Syllable(start, voicing, end)


def refine(
    frames: list[Frame], rough: list[Syllable], thresholds: Thresholds, constants: PaperSettings
) -> list[Syllable]:
    """The syllables found again, with thresholds from the first rough one (§5).

    The two ends of speech stay.
    """
    first, last = rough[0].start, rough[-1].end
    sample = mean(frames[first : rough[0].end])
    finer = replace(
        thresholds,
        start_energy=constants.refined_start_energy * sample.energy,
        start_product=constants.refined_start_product * sample.product,
        voicing_energy=constants.refined_voicing_energy * sample.energy,
        voicing_quotient=constants.refined_voicing_quotient * sample.quotient,
        end_energy=constants.refined_end_energy * sample.energy,
        end_product=np.inf,
        end_quotient=constants.refined_end_quotient * sample.quotient,
    )
    tracker = SyllableTracker(constants)
    tracker.now = first
    ended = [*(tracker.push(frame, finer) for frame in frames[first:last]), tracker.finish(last)]
    syllables = [syllable for syllable in ended if syllable] or list(rough)
    syllables[0] = syllables[0]._replace(start=first)
    syllables[-1] = syllables[-1]._replace(end=last)
    return syllables
