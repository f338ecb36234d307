"""Cuts a live source into takes."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from slukh.audio.capture import Capture, Gap
from slukh.audio.intake import Intake
from slukh.endpoint.protocol import Endpointer, cut_ticks, finished
from slukh.units import TICK_S, Samples

MARGIN_S = 0.3
# Longer than the longest utterance and its pause together.
MEMORY_S = 30


def utterances(
    capture: Capture,
    rate: int,
    endpointers: Callable[[], Endpointer[Any]],
    on_audio: Callable[[Samples], object] | None,
) -> Iterator[Samples | None]:
    """Yield the audio of each utterance, or None for one that was too long or lost in part."""
    blocks = capture.blocks()
    while not capture.closed.is_set():
        intake, endpointer, now = Intake(rate), endpointers(), 0
        recent: deque[Samples] = deque(maxlen=round(MEMORY_S / TICK_S))
        for block in blocks:
            if isinstance(block, Gap):
                rate = block.rate
                yield from (None for _ in finished(endpointer.finish()))
                break
            if on_audio:
                on_audio(block)
            for ticks, _ in intake.blocks(block):
                recent.extend(ticks)
                now += len(ticks)
                for done in cut_ticks(ticks, endpointer):
                    first = max(round((done.start_s - MARGIN_S) / TICK_S) - now, -len(recent))
                    yield None if done.evidence is None else np.concatenate(list(recent)[first:])
        else:
            return
