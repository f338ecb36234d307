"""The neural VAD: where the encoder hears speech in an open segment, and when to ask it.

Loudness cannot tell speech from a café. The encoder can, but costs too much to run at each tick.
It runs early in a pause, and the evidence that it gives then is also what gets decoded.
"""

from collections.abc import Callable, Sequence

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.endpoint import options
from slukh.endpoint.partial_encoding import PartialEncoder
from slukh.endpoint.protocol import Speech
from slukh.settings.values import DefaultSettings
from slukh.units import TICK_S, TICKS_PER_FRAME, Samples, ticks_in

_WEAK_ENDING = ticks_in(options.WEAK_ENDING_S)
_LONGEST_UNENCODED = ticks_in(options.LONGEST_UNENCODED_S)
_EARLY_DELAY = ticks_in(options.WORD_CLOSURE_S)

Analyze = Callable[[Samples], Evidence]


class NeuralVad:
    """Finds the speech in one open segment, and schedules its encodings. Times are in ticks."""

    def __init__(self, settings: DefaultSettings, analyze: Analyze, now: int) -> None:
        self._encoder = PartialEncoder(analyze)
        self._pause, self._pre_roll = ticks_in(settings.trailing_pause), ticks_in(settings.pre_roll)
        self.delay = min(ticks_in(options.ENCODING_DELAY_S), self._pause)
        """The silence after which the encoder runs, unless it runs early."""
        self.encoded_at = now
        self.deadline = now + ticks_in(options.FIRST_ENCODING_S)
        """When the encoder runs next if no silence comes."""
        self._previous_deadline = self.deadline
        """The deadline before the last encoding, which a fade may have brought forward."""
        self.has_new_sound = True
        """Whether there may be speech that the encoder has not heard."""
        self.repeats = False
        """Whether the encoder is to run again at `delay`, even with no new sound."""
        self.has_faded = False
        """Whether the encoder is to run now, since only an echo seems to be left."""
        self.speech: Speech[Evidence] | None = None
        self.end = 0
        """The tick from which the silence after `speech` counts."""

    def postpone(self, now: int) -> None:
        """Put off the next encoding, since this tick is plainly speech."""
        latest = self.encoded_at + _LONGEST_UNENCODED
        self.deadline = max(self.deadline, min(now + self._pause, latest))

    def repeat(self) -> None:
        """Encode again with more of the pause. After a fade, that is when it would have been."""
        if self.speech and self.speech.is_in_echo:
            self.has_new_sound, self.deadline = True, max(self.deadline, self._previous_deadline)
        else:
            self.repeats = True

    def is_in_pause(self, now: int, last_loud: int, *, early: bool) -> bool:
        """Whether the silence is long enough to encode the new sound before it."""
        return now - max(last_loud, self.encoded_at) >= (_EARLY_DELAY if early else self.delay)

    def is_due(self, now: int, last_loud: int, *, early: bool) -> bool:
        """Whether the encoder is to run at this tick."""
        if self.has_new_sound:
            is_in_pause = self.is_in_pause(now, last_loud, early=early)
            return is_in_pause or self.has_faded or now >= self.deadline
        return self.repeats and now >= min(last_loud + self.delay, self.deadline)

    def find_speech(
        self,
        audio: Sequence[Samples],
        now: int,
        last_loud: int,
        *,
        early: bool,
        draft: Analyze | None,
    ) -> list[tuple[int, int]]:
        """Encode the audio, and return each stretch of speech. The first becomes `speech`.

        If `draft` is given, it takes the place of the whole encoder.
        """
        self.encoded_at, self.repeats, origin = now, False, now - len(audio)
        is_in_echo, self.has_faded = self.has_faded, False
        if len(audio) <= options.ONSET_TICKS:
            return []
        evidence = draft(np.concatenate(audio)) if draft else self._encoder.encode(audio, origin)
        in_frames = evidence.speech(gap_frames=self._pause // TICKS_PER_FRAME)
        found = [(origin + a * TICKS_PER_FRAME, origin + b * TICKS_PER_FRAME) for a, b in in_frames]
        if not found:
            return []

        # Loudness times an end more exactly, unless the speech went on under the noise.
        (start, end), loud_end = found[0], last_loud - options.SMOOTHING_TICKS // 2
        self.end = end if end > loud_end + _WEAK_ENDING else max(min(end, loud_end), start)
        self.has_new_sound = end + _WEAK_ENDING // 2 > now
        self._previous_deadline, self.deadline = self.deadline, self.end + self._pause

        first = max(in_frames[0][0] - self._pre_roll // TICKS_PER_FRAME, 0)
        kept = evidence.cut(first, in_frames[0][1] + self.delay // TICKS_PER_FRAME)
        origin_s = (origin + first * TICKS_PER_FRAME) * TICK_S
        self.speech = Speech(start * TICK_S, end * TICK_S, kept, origin_s, early, is_in_echo)
        return found
