"""Nitsenko and Shelepov 2004, §2 and §3: finding ш, п and р in the signal. The rest is v."""

import re

import numpy as np

from slukh.profiles.paper.eight_bit import (
    FRAME,
    PAPER_RATE,
    Signal,
    filtered,
    frames,
    mean_amplitude,
    smooth,
)
from slukh.settings.paper import PaperSettings
from slukh.units import Flags

# The quasi-periods of voices from 400 down to 70 Hz, in samples.
_PERIODS = range(PAPER_RATE // 400, PAPER_RATE // 70)
# Our reading of §2's smoothing at the edge of a stretch: a sibilant's fade is not a pause.
_FADING_SIBILANT = re.compile("(?<=ш)п{1,2}(?=v)|(?<=v)п{1,2}(?=ш)")


def classify(samples: Signal, constants: PaperSettings) -> str:
    """The class of each frame of a word, as a string of v, р, ш and п."""
    low = mean_amplitude(filtered(samples, constants.unvoiced_low_pass_hz))
    voiced = smooth(low > constants.unvoiced_share * low.mean())
    pause = smooth(constant_points(frames(samples)) > strict_maxima(frames(samples)))
    labels = np.where(voiced, "v", np.where(pause, "п", "ш"))
    for dip in r_frames(samples, constants):
        if voiced[max(dip - 2, 0)] and voiced[dip + 1 : dip + 3].any():
            labels[dip - 1 : dip + 2] = "р"
    return _FADING_SIBILANT.sub(lambda match: "ш" * len(match[0]), "".join(labels))


def constant_points(rows: Signal) -> Signal:
    """§2: how many points of each row have the same value as a neighbour."""
    same = np.pad(np.diff(rows, axis=-1) == 0, [(0, 0)] * (rows.ndim - 1) + [(1, 1)])
    counts: Signal = (same[..., :-1] | same[..., 1:]).sum(axis=-1)
    return counts


def strict_maxima(rows: Signal) -> Signal:
    """§2: how many points of each row are higher than both of their neighbours."""
    steps = np.diff(rows, axis=-1)
    counts: Signal = ((steps[..., :-1] > 0) & (steps[..., 1:] < 0)).sum(axis=-1)
    return counts


def vowel_band_level(samples: Signal, constants: PaperSettings) -> Signal:
    """The mean amplitude, measure (1), of each frame in the band that §3 and §4 use."""
    band = filtered(samples, constants.vowel_band_high_hz, constants.vowel_band_low_hz)
    return mean_amplitude(band)


def r_frames(samples: Signal, constants: PaperSettings) -> list[int]:
    """§3: the frames at which the tongue's tap makes a dip, by the five columns of figure 4."""
    level = vowel_band_level(samples, constants)
    fall, rise = np.roll(level, 1) - level, np.roll(level, -1) - level
    depth = fall + rise
    dips = (
        _here_or_beside((fall > 0) & (rise > 0))
        & (depth > constants.r_depth)
        & _here_or_beside(depth - level > constants.r_depth_over_level)
        & _here_or_beside(fall > constants.r_slope)
        & _here_or_beside(rise > constants.r_slope)
    )
    inner = (int(dip) for dip in np.flatnonzero(dips) if 0 < dip < len(level) - 1)
    return [dip for dip in inner if _period_change(samples, dip) >= constants.r_period_change]


def _here_or_beside(holds: Flags) -> Flags:
    return holds | np.roll(holds, 1) | np.roll(holds, -1)


def _period_change(samples: Signal, frame: int) -> float:
    """The relative spread of the quasi-period over a frame and its two neighbours."""
    periods = [_quasi_period(samples, FRAME * near) for near in (frame - 1, frame, frame + 1)]
    return (max(periods) - min(periods)) / min(periods)


def _quasi_period(samples: Signal, start: int) -> int:
    """The shift at which a frame differs least from what follows it."""
    ahead = np.pad(samples[start : start + FRAME + _PERIODS.stop], (0, FRAME + _PERIODS.stop))
    shifted = np.lib.stride_tricks.sliding_window_view(ahead, FRAME)[_PERIODS]
    return _PERIODS[int(np.abs(shifted - ahead[:FRAME]).sum(axis=1).argmin())]
