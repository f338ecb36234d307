"""Evidence for a growing stretch of audio, without hearing all of a long one again and again."""

from collections.abc import Callable, Sequence

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.units import FRAME_S, FRAME_SAMPLES, TICK_SAMPLES, Samples

TICKS_PER_FRAME = FRAME_SAMPLES // TICK_SAMPLES
# The last frames of a look lacked what follows them; and a new one needs this much before its own.
UNSETTLED_FRAMES, CONTEXT_FRAMES = round(0.6 / FRAME_S), round(1.6 / FRAME_S)
# Shorter audio, which is any usual command, is always heard whole.
WHOLE_FRAMES = round(5 / FRAME_S)


class Looks:
    """For one segment."""

    def __init__(self, analyze: Callable[[Samples], Evidence]) -> None:
        self._analyze = analyze
        self._last: tuple[int, Evidence] | None = None

    def at(self, ticks: Sequence[Samples], origin: int) -> Evidence:
        """`origin` is the time of the first tick. It never goes back."""
        known = self._settled(origin) if len(ticks) > WHOLE_FRAMES * TICKS_PER_FRAME else None
        skipped = len(known.spoken) - CONTEXT_FRAMES if known else 0
        evidence = self._analyze(np.concatenate(ticks[skipped * TICKS_PER_FRAME :]))
        if known:
            evidence = known.followed_by(evidence.cut(CONTEXT_FRAMES, len(evidence.spoken)))
        self._last = origin, evidence
        return evidence

    def _settled(self, origin: int) -> Evidence | None:
        if self._last is None:
            return None
        began, evidence = self._last
        first, is_askew = divmod(origin - began, TICKS_PER_FRAME)
        last = len(evidence.spoken) - UNSETTLED_FRAMES
        return None if is_askew or last - first <= CONTEXT_FRAMES else evidence.cut(first, last)
