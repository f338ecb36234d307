"""Detects filled pauses, «э-э» and «м-м», by their steady spectrum.

The encoder was never trained on one.
"""

import re

import numpy as np

from slukh.acoustics.evidence import Evidence, runs
from slukh.acoustics.spectrum import SPECTRA_PER_FRAME, mel_filters
from slukh.russian.phonemes import PHONEMES, SILENCE
from slukh.units import Flags

BANDS = 16
# Frames, and how far in dB the spectrum's shape may stray in them. Few spoken vowels are as still.
STILLNESS = ((13, 0.9), (22, 1.4))
# The voice takes this long to set in, and to die away.
EDGE_FRAMES = 3
# Between two silences, a shorter sound will do, if it is nothing but these.
SHORTEST_ALONE_FRAMES = 8
_HUMMED = re.compile("[эЭаАъыЫ]*[мн]*")
# A sound that the encoder hears for 0.3 s on end.
_DRAWN_OUT = re.compile("[эЭаАъ]{15,}|[мн]{15,}")
_LETTERS = [phoneme if len(phoneme) == 1 else "?" for phoneme in PHONEMES]
# A hiss holds still too, and has its power above this band.
_VOICE_BANDS = 8


def hesitant_frames(evidence: Evidence) -> Flags:
    """For each frame, whether it is part of a filled pause."""
    bands = evidence.power.reshape(len(evidence.spoken), SPECTRA_PER_FRAME, -1).sum(axis=1)
    bands = bands @ mel_filters(BANDS) + np.float32(1e-20)
    shares = bands / bands.sum(axis=1, keepdims=True)
    shape = 10 * np.log10(shares + 1e-3)
    is_voiced = evidence.spoken & (shares[:, :_VOICE_BANDS].sum(axis=1) > 0.7)
    # Running sums of each band, of their squares, and of the voiced frames.
    sums = np.zeros((len(shape) + 1, BANDS + 2))
    np.cumsum(np.column_stack([shape, (shape**2).mean(axis=1), is_voiced]), 0, float, sums[1:])
    found = np.zeros(len(shape), np.bool_)
    for frames, widest_db in STILLNESS:
        if len(shape) >= frames:
            means = (sums[frames:] - sums[:-frames]) / frames
            spread = means[:, -2] - (means[:, :-2] ** 2).mean(axis=1)
            is_still = (spread <= widest_db**2) & (means[:, -1] == 1)
            for first, last in runs(is_still):
                found[max(first - EDGE_FRAMES, 0) : last + frames - 1 + EDGE_FRAMES] = True
    heard = "".join(_LETTERS[index] for index in evidence.posteriors.argmax(axis=1).tolist())
    for first, last in runs(evidence.spoken):
        if last - first >= SHORTEST_ALONE_FRAMES and _HUMMED.fullmatch(
            heard[first:last].strip(SILENCE)
        ):
            found[first:last] = True
    for run in _DRAWN_OUT.finditer(heard):
        found[run.start() : run.end()] = True
    return found & evidence.spoken
