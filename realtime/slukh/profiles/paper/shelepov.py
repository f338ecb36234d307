"""Shelepov, Akopyan, Nitsenko and Kostenko 2012: W, C, F and P marks, and the end of a word."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from slukh.profiles.paper.eight_bit import FRAME, Signal, filtered, frames, runs, smooth
from slukh.settings.paper import PaperSettings
from slukh.units import Flags

VOWEL, CONSONANT, FRICATIVE, PAUSE = "W", "C", "F", "P"
# §4: the variation at which the count restarts, the range of an 8-bit sample.
FULL_VARIATION = 255


@dataclass(frozen=True)
class Word:
    """A word's W, C, F and P marks, and whether it ends in a plosive."""

    marks: str
    """One mark for each window up to the end of the word."""
    final_plosive: bool


def segment(samples: Signal, constants: PaperSettings) -> Word:
    """The marks and the end of a word, from its signal with the trailing pause after it."""
    voiceless = unvoiced(samples, constants)
    ends = variation_runs(samples)
    voiced_marks = np.where(vowels(samples, voiceless, constants), VOWEL, CONSONANT)
    unvoiced_marks = np.where(pauses(ends, len(voiceless), constants), PAUSE, FRICATIVE)
    return word_end("".join(np.where(voiceless, unvoiced_marks, voiced_marks)), ends, constants)


def unvoiced(samples: Signal, constants: PaperSettings) -> Flags:
    """§3: whether each window is unvoiced: mostly constant points, in the band of the pitch."""
    band = filtered(samples, constants.voice_band_high_hz, constants.voice_band_low_hz)
    constant = (np.diff(frames(band), axis=1) == 0).mean(axis=1)
    return smooth(constant > constants.constant_share)


def variation_runs(samples: Signal) -> NDArray[np.int64]:
    """§4: the sample at which each run of `FULL_VARIATION` ends.

    Our reading of variation is Σ|x[i+1] − x[i]|.
    """
    total = np.concatenate([[0], np.cumsum(np.abs(np.diff(samples)))])
    ends, start = [], 0
    while start < len(samples) - 1:
        start = int(np.searchsorted(total, total[start] + FULL_VARIATION, side="right")) - 1
        ends.append(start)
    return np.array(ends, np.int64)


def pauses(ends: NDArray[np.int64], windows: int, constants: PaperSettings) -> Flags:
    """§4: whether the middle of each window lies in a long run."""
    middles = np.arange(windows) * FRAME + FRAME // 2
    return smooth(np.diff(ends, prepend=0)[np.searchsorted(ends, middles)] > constants.pause_run)


def vowels(samples: Signal, voiceless: Flags, constants: PaperSettings) -> Flags:
    """§5 and §6: whether each window is a vowel, by high variation in the intervals over it."""
    variation = np.where(voiceless, 0, np.abs(np.diff(frames(samples), axis=1)).sum(axis=1))
    size = min(constants.interval_windows, len(variation))
    rows: list[list[bool]] = [[] for _ in variation]
    for first in range(len(variation) - size + 1):
        interval = variation[first : first + size]
        for row, high in zip(rows[first:], smooth(interval > interval.mean()), strict=False):
            row.append(bool(high))
    high = np.array([row[0] if row[0] == row[-1] else 2 * sum(row) >= len(row) for row in rows])

    # §6: zeros pull the mean down, so next to them only the interval furthest from them is trusted.
    for order, column in ((range(len(rows)), -1), (range(len(rows) - 1, -1, -1), 0)):
        adjacent = False
        for window in order:
            low = adjacent and not rows[window][column]
            high[window] &= not low
            adjacent = bool(voiceless[window]) or low
    return smooth(high)


def word_end(marks: str, ends: NDArray[np.int64], constants: PaperSettings) -> Word:
    """§7: the word, cut at its last P mark unless a plosive's burst lies far behind that."""
    # The last run is cut short by the end of the recording, so its length means nothing.
    lengths = np.diff(ends, prepend=0)[:-1]
    sounding = np.flatnonzero(lengths <= constants.silence_run)
    presumed = int(ends[sounding[-1]]) if len(sounding) else 0
    last_pause = runs(marks)[-1]
    if last_pause.label != PAUSE:
        return Word(marks, final_plosive=False)
    if presumed - last_pause.first * FRAME > constants.plosive_sum:
        return Word(marks[: presumed // FRAME + 1], final_plosive=True)
    return Word(marks[: last_pause.first], final_plosive=False)
