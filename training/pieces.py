"""Chooses the piece of a clip that goes into an example."""

import numpy as np

from slukh.russian.phonemes import SILENCE_INDEX
from training.sources import Labelled

# A clip with a whole word that fits is looked for this many times.
DRAWS = 6
# How much of a pause stays with the word before it, and with the one after.
TRAILING_FRAMES, LEADING_FRAMES = 4, 2
PAUSE_FRAMES, SHORTEST_FRAMES = 4, 5


def draw_piece(
    clips: list[Labelled], frames: int, rng: np.random.Generator
) -> tuple[Labelled, int, int, str | None]:
    """A random clip, a span of at most `frames` frames in it, and any text of that span."""
    for _ in range(DRAWS):
        clip = clips[rng.integers(len(clips))]
        if not clip.words:
            break
        if found := _whole_words(clip, frames, rng):
            return clip, *found
    return clip, *_whole_sounds(clip, frames, rng), None


def _whole_words(
    clip: Labelled, frames: int, rng: np.random.Generator
) -> tuple[int, int, str] | None:
    """As many words as fit, often from a pause or up to one; None if the first is too long."""
    texts, starts, ends = zip(*clip.words, strict=True)
    firsts = np.maximum(np.array(starts) - LEADING_FRAMES, [0, *ends[:-1]])
    lasts = np.minimum(np.array(ends) + TRAILING_FRAMES, [*starts[1:], len(clip.targets)])
    pauses = np.flatnonzero(np.subtract(starts[1:], ends[:-1]) >= PAUSE_FRAMES) + 1
    anchor = rng.random()
    if lasts[-1] - firsts[0] <= frames:
        first, last = 0, len(texts)
    elif anchor < 0.4:
        last = rng.choice([*pauses, len(texts)])
        first = np.searchsorted(firsts, lasts[last - 1] - frames)
    else:
        first = rng.choice([0, *pauses]) if anchor < 0.75 else rng.integers(len(texts))
        last = np.searchsorted(lasts, firsts[first] + frames, side="right")
    if first >= last or lasts[last - 1] - firsts[first] < SHORTEST_FRAMES:
        return None
    return int(firsts[first]), int(lasts[last - 1]), " ".join(texts[first:last])


def _whole_sounds(clip: Labelled, frames: int, rng: np.random.Generator) -> tuple[int, int]:
    """Choose at most `frames` frames, cut between phonemes, and often at a pause."""
    labels = clip.targets.argmax(axis=1)
    if len(labels) <= frames:
        return 0, len(labels)
    cuts = np.concatenate([[0], np.flatnonzero(np.diff(labels)) + 1, [len(labels)]])
    silent = labels == SILENCE_INDEX
    onsets = np.flatnonzero(silent[:-1] & ~silent[1:])
    offsets = np.flatnonzero(~silent[:-1] & silent[1:]) + 3
    anchor = rng.random()
    if anchor < 0.35 and len(offsets):
        last = min(int(rng.choice(offsets)), len(labels))
        first = int(cuts[np.searchsorted(cuts, last - frames)])
    else:
        starts = onsets if anchor < 0.7 and len(onsets) else cuts[cuts <= len(labels) - frames]
        first = int(rng.choice(starts))
        last = int(cuts[np.searchsorted(cuts, first + frames, side="right") - 1])
    return (first, last) if last - first >= SHORTEST_FRAMES else (0, frames)
