"""The signal of the two Donetsk papers: 8 bits at 22,050 Hz, in frames of 256 samples."""

from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import soxr
from numpy.typing import NDArray
from scipy import signal

from slukh.units import RATE, Flags, Samples

PAPER_RATE = 22_050
FRAME = 256
FRAME_S = FRAME / PAPER_RATE
# The papers do not say what their filters are; ours are Butterworth, run both ways.
FILTER_ORDER = 4

Signal = NDArray[np.float64]
"""Samples at `PAPER_RATE`, as whole numbers from -128 to 127."""


class Run(NamedTuple):
    """Frames that share a label."""

    label: str
    first: int
    last: int
    """The frame after its last."""


def to_eight_bits(samples: Samples, peak_level: float) -> Signal:
    """The audio as the papers' 8-bit signal at 22,050 Hz, with its peak at `peak_level`.

    The authors set their microphone's gain by hand; we scale each utterance to one peak.
    """
    resampled = soxr.resample(samples - np.median(samples), RATE, PAPER_RATE).astype(np.float64)
    scaled = resampled * peak_level / (np.abs(resampled).max(initial=0) + 1e-12)
    rounded: Signal = np.clip(np.round(scaled), -128, 127)
    return rounded


def filtered(samples: Signal, high_hz: float, low_hz: float | None = None) -> Signal:
    """Low-pass or band-pass, and round to whole numbers again."""
    padding = min(FRAME, len(samples) - 1)
    rounded: Signal = np.round(
        signal.sosfiltfilt(_design(high_hz, low_hz), samples, padlen=padding)
    )
    return rounded


def frames(samples: Signal) -> Signal:
    """The signal in whole frames, without what is left over; (samples,) -> (frames, 256)."""
    return samples[: len(samples) // FRAME * FRAME].reshape(-1, FRAME)


def mean_amplitude(samples: Signal) -> Signal:
    """Each frame's mean amplitude: our reading of Nitsenko and Shelepov's lost formula (1)."""
    amplitude: Signal = np.abs(frames(samples)).mean(axis=1)
    return amplitude


def smooth(high: Flags) -> Flags:
    """High/low smoothing, by threes and then by fours: Shelepov 2012, §2; Nitsenko 2004, §2."""
    labels = high.tolist()
    for i in range(1, len(labels) - 1):
        if labels[i - 1] == labels[i + 1]:
            labels[i] = labels[i - 1]
    for i in range(len(labels) - 3):
        if labels[i] == labels[i + 3] != labels[i + 1] == labels[i + 2]:
            labels[i + 1] = labels[i + 2] = labels[i]
    return np.array(labels, bool)


def runs(labels: str) -> list[Run]:
    """The runs of equal labels in a string that has one label for each frame."""
    found, first = [], 0
    for label, group in groupby(labels):
        found.append(Run(label, first, first := first + len(list(group))))
    return found


@cache
def _design(high_hz: float, low_hz: float | None) -> NDArray[np.float64]:
    sections = [signal.butter(FILTER_ORDER, high_hz, "lowpass", fs=PAPER_RATE, output="sos")]
    if low_hz is not None:
        sections.append(
            signal.butter(FILTER_ORDER, low_hz, "highpass", fs=PAPER_RATE, output="sos")
        )
    return np.vstack(sections)
