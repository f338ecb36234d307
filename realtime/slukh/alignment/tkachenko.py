"""Tkachenko, Bilichenko and Dzis: Viterbi segmentation of a known phrase, with durations."""

import numpy as np

from slukh.acoustics.templates import Templates
from slukh.decoding.search.viterbi import IMPOSSIBLE, trellis
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.units import Floats, Ints

# Formula (9): the share of a phoneme's length by which a boundary may be off and still be right.
BOUNDARY_TOLERANCE = 0.3
# Ours: bounds what one odd frame can cost, and keeps the likeness above zero in floating point.
FARTHEST = 30.0
QUIETEST_PERCENT = 10


def likeness(cepstra: Floats, centroids: Templates) -> Floats:
    """Each phoneme's likeness in each frame, by formula (7); -> (frames, phonemes).

    It comes from the weighted distance to the phoneme's nearest centroid.

    Ours: no two rooms are silent alike, so the recording's quietest frames give silence a centroid.
    """
    quietest = cepstra[cepstra[:, 0] <= np.percentile(cepstra[:, 0], QUIETEST_PERCENT)]
    centres = np.concatenate([centroids.centres, centroids.centres[:, :1]], axis=1)
    centres[SILENCE_INDEX, -1] = quietest.mean(axis=0) @ centroids.whitening
    return Templates(centroids.whitening, centres).likeness(cepstra, FARTHEST)


def boundaries(scores: Floats, limits: Floats | None) -> Ints:
    """Formulas (4), (5) and (11): the frame at which each sound starts, and then the end.

    `scores` is (frames, sounds). `limits` is (sounds, 2), the usual shortest and longest duration
    in frames; on the way back through the trellis they overrule the scores.
    """
    frames, sounds = scores.shape
    entry = np.full(frames + 1, IMPOSSIBLE, np.float32)
    entry[0] = 0
    held = trellis(np.ascontiguousarray(scores), np.arange(sounds, dtype=np.int32), entry)
    starts, sound = [frames], sounds - 1
    for frame in range(frames - 1, 0, -1):
        if sound == 0:
            break
        begins = held[frame, sound - 1] >= held[frame, sound]
        if limits is not None:
            duration, (shortest, longest) = starts[-1] - frame, limits[sound]
            begins = duration >= longest or (begins and duration >= shortest)
        if begins or frame == sound:
            starts.append(frame)
            sound -= 1
    return np.array([0, *reversed(starts)], np.int32)


def correct_boundaries(reference: Floats, found: Floats) -> int:
    """How many of the found boundaries are right, by our reading of formula (9).

    Both arrays hold a phrase's two ends and every boundary between.
    """
    error = (found - reference)[1:-1]
    lengths = np.diff(reference)
    entered = np.where(error > 0, lengths[1:], lengths[:-1])
    return int((np.abs(error) <= BOUNDARY_TOLERANCE * entered + 1e-9).sum())
