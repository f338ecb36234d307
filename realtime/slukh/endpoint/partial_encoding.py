"""Partial encoding: evidence for growing audio, without encoding all of it again and again."""

from collections.abc import Callable, Sequence

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.endpoint.options import CONTEXT_S, UNSETTLED_S, WHOLE_ENCODING_S
from slukh.units import TICKS_PER_FRAME, Samples, frames_in, ticks_in

_CONTEXT_FRAMES = frames_in(CONTEXT_S)


class PartialEncoder:
    """Encodes one segment as it grows, and reuses the settled frames of a long one."""

    def __init__(self, analyze: Callable[[Samples], Evidence]) -> None:
        self._analyze = analyze
        self._last: tuple[int, Evidence] | None = None

    def encode(self, ticks: Sequence[Samples], origin: int) -> Evidence:
        """The evidence for some ticks. `origin`, the time of the first, never goes back."""
        known = self._settled(origin) if len(ticks) > ticks_in(WHOLE_ENCODING_S) else None
        skipped = len(known.spoken) - _CONTEXT_FRAMES if known else 0
        evidence = self._analyze(np.concatenate(ticks[skipped * TICKS_PER_FRAME :]))
        if known:
            evidence = known.followed_by(evidence.cut(_CONTEXT_FRAMES, len(evidence.spoken)))
        self._last = origin, evidence
        return evidence

    def _settled(self, origin: int) -> Evidence | None:
        """The reusable frames of the last encoding from `origin` on; None if there are too few."""
        if self._last is None:
            return None
        began, evidence = self._last
        first, is_askew = divmod(origin - began, TICKS_PER_FRAME)
        last = len(evidence.spoken) - frames_in(UNSETTLED_S)
        return None if is_askew or last - first <= _CONTEXT_FRAMES else evidence.cut(first, last)
