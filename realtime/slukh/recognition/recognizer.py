"""The push API: audio in, events out. It wires the stages and does no I/O on the audio."""

import math
from collections import deque
from collections.abc import Iterable
from typing import Literal

from slukh.audio.intake import Audio, Block, Intake, check_rate
from slukh.endpoint.protocol import Utterance
from slukh.errors import InputError
from slukh.events import Event, Rejection, Status
from slukh.graph.vocabulary import Vocabulary, VocabularySource, as_vocabulary
from slukh.profiles.choosing import profile_for
from slukh.recognition.announcing import Stamp
from slukh.recognition.attention import Attending, Attention
from slukh.recognition.deciding import Decider
from slukh.recognition.understanding import Said
from slukh.runtime.messages import tr
from slukh.settings.loading import load_settings
from slukh.settings.values import Settings
from slukh.units import RATE

# A silence shorter than this lies between two sounds, and is not shown as the pause.
_SHORTEST_PAUSE_S = 0.06


class Recognizer:
    """Turns one stream of audio into commands and rejections.

    `speaker` names an enrolled voice, and `source` is copied into the events.

    One thread at a time may call `feed`, `skip` and `flush`, and read `status`. Any thread may set
    the other properties; a change holds from the next utterance to be decided, and loses no audio.
    """

    def __init__(
        self,
        vocabulary: Vocabulary | VocabularySource,
        *,
        sample_rate: int = RATE,
        settings: Settings | None = None,
        speaker: str | None = None,
        source: str | None = None,
    ) -> None:
        self._rate = check_rate(sample_rate)
        self._settings = settings or load_settings()
        self._source = source
        compiled = as_vocabulary(vocabulary)
        self._decider = Decider(profile_for(self._settings, speaker), compiled, source)
        self.muted = False
        """Speech that lies wholly in muted time gives no event. For push-to-talk, too."""
        self._begin(0.0)

    @property
    def vocabulary(self) -> Vocabulary:
        return self._decider.attention.vocabulary

    @vocabulary.setter
    def vocabulary(self, vocabulary: Vocabulary | VocabularySource) -> None:
        compiled = as_vocabulary(vocabulary)
        self._decider.change(lambda attention: attention.with_vocabulary(compiled))

    @property
    def mode(self) -> str | None:
        """The active mode, or None if the vocabulary has no modes."""
        return self._decider.attention.mode

    @mode.setter
    def mode(self, mode: str) -> None:
        self._decider.change(lambda attention: attention.in_mode(mode))

    @property
    def asleep(self) -> bool:
        """Whether only the vocabulary's wake phrase is listened for."""
        return self._decider.attention.asleep

    @asleep.setter
    def asleep(self, asleep: bool) -> None:
        self._decider.change(lambda attention: attention.sleeping(asleep))

    @property
    def sensitivity(self) -> float | None:
        """The setting of that name, or None in a profile that has none."""
        return self._decider.profile.sensitivity

    @sensitivity.setter
    def sensitivity(self, value: float) -> None:
        if self.sensitivity is None:
            raise InputError(tr("this profile has no sensitivity."))
        if not isinstance(value, int | float) or not 0 <= value <= 1:
            raise InputError(
                tr("sensitivity must be a number from 0 to 1, not {value!r}.", value=value)
            )
        self._decider.profile.sensitivity = value

    @property
    def active_commands(self) -> tuple[str, ...]:
        """The commands that can be said now."""
        return self._decider.attention.active_commands(self._origin_s + self._intake.consumed_s)

    @property
    def sample_rate(self) -> int:
        return self._rate

    @property
    def status(self) -> Status:
        energy, product, floor, threshold, silent_s, offered = self._endpointer.pulse()
        state: Literal["silence", "sound", "pause"] = "silence"
        now, left = self._origin_s + self._intake.consumed_s, 1.0
        if silent_s is not None and silent_s < _SHORTEST_PAUSE_S:
            state = "sound"
        elif silent_s is not None:
            state, left = "pause", max(1 - silent_s / self._settings.trailing_pause, 0)
        elif held := self._decider.held_span:
            state, left = "pause", max(1 - (now - held[1]) / self._decider.thinking_pause, 0)
        return Status(
            time=now,
            level=_decibels(energy),
            efp=_decibels(product),
            floor=_decibels(floor),
            threshold=_decibels(threshold),
            state=state,
            pause_left=left,
            tentative=self._decider.tentative(offered) if state == "pause" else None,
        )

    def feed(self, samples: Audio) -> list[Event]:
        """Take mono audio of any length: an int16 or float array, or 16-bit little-endian PCM."""
        return self._hear(self._intake.blocks(samples))

    def skip(self, seconds: float, *, sample_rate: int | None = None) -> list[Event]:
        """Note that this much audio was lost. The gap, and speech next to it, is `audio_lost`.

        Give `sample_rate` if the audio goes on at another one.
        """
        if not 0 <= seconds < math.inf:
            raise InputError(
                tr(
                    "the time to skip must be zero or more seconds, not {seconds!r}.",
                    seconds=seconds,
                )
            )
        self._rate = check_rate(sample_rate or self._rate)
        events = self._hear(self._intake.drain())
        cut_short = [utterance.start_s for utterance in self._endpointer.finish()]
        if held := self._decider.held_span:
            cut_short.append(held[0] - self._origin_s)
            self._decider.drop()
        now = self._intake.consumed_s
        stamp = self._stamp(min(cut_short, default=now), now + seconds, now + seconds)
        self._begin(self._origin_s + now + seconds)
        self._intake.damaged_s = 0.0
        return [*events, Rejection(**stamp, reason="audio_lost", confidence=0.0)]

    def flush(self) -> list[Event]:
        """End the stream. Audio fed after this is a new stream, whose time starts at zero."""
        events = self._hear(self._intake.drain())
        for utterance in self._endpointer.finish():
            events += self._decide(utterance, self._intake.consumed_s)
        events += self._decider.release(self._time(self._intake.consumed_s))
        self._begin(0.0)
        self._decider.change(Attention.in_new_stream)
        if familiarity := self._decider.profile.familiarity:
            familiarity.forget()
        return events

    def _begin(self, origin_s: float) -> None:
        """Start a stretch of unbroken audio; the stages count time from its beginning."""
        self._origin_s = origin_s
        self._intake = Intake(self._rate)
        self._endpointer = self._decider.profile.endpointer()
        self._unmuted: deque[list[float]] = deque(maxlen=16)
        self._fed_s = 0.0

    def _hear(self, blocks: Iterable[Block]) -> list[Event]:
        events = []
        self._endpointer.hurry(self._decider.may_be_early)
        for ticks, consumed_s in blocks:
            self._note_muting(consumed_s[-1])
            for row, utterance in self._endpointer.push(ticks):
                events += self._decide(utterance, consumed_s[row])
        return events

    def _note_muting(self, until_s: float) -> None:
        if not self.muted:
            if not self._unmuted or self._unmuted[-1][1] < self._fed_s:
                self._unmuted.append([self._fed_s, until_s])
            self._unmuted[-1][1] = until_s
        self._fed_s = until_s

    def _decide(self, utterance: Utterance[object], now_s: float) -> list[Event]:
        start, end, now = utterance.start_s, utterance.end_s, self._time(now_s)
        if utterance.lapsed:
            return self._decider.release(now)
        if not any(opened < end and start < closed for opened, closed in self._unmuted):
            return []
        damaged = self._intake.damaged_s > start - self._settings.trailing_pause
        if damaged or utterance.heard is None:
            return [] if utterance.provisional else self._lose(utterance, now_s, damaged=damaged)
        origin = self._origin_s + utterance.origin_s
        said = Said(utterance.heard, origin, self._time(start), self._time(end), utterance.hasty)
        decision = self._decider.decide(said, now, provisional=utterance.provisional)
        if decision.is_settled:
            self._endpointer.settle()
        if decision.is_doubtful:
            self._endpointer.look_again()
        if held := self._decider.held_span:
            self._endpointer.expect(held[1] - self._origin_s + self._decider.thinking_pause)
        return decision.events

    def _lose(self, utterance: Utterance[object], now_s: float, *, damaged: bool) -> list[Event]:
        """What is held may have gone on in it, and is lost with it."""
        held, start = self._decider.held_span, utterance.start_s
        self._decider.drop()
        stamp = self._stamp(held[0] - self._origin_s if held else start, utterance.end_s, now_s)
        return [Rejection(**stamp, reason="audio_lost" if damaged else "too_long", confidence=0.0)]

    def _time(self, seconds: float) -> float:
        """From the time of this stretch of audio to that of the stream."""
        return round(self._origin_s + seconds, 3)

    def _stamp(self, start_s: float, end_s: float, decided_s: float) -> Stamp:
        start, end, decided = map(self._time, (start_s, end_s, decided_s))
        return Stamp(source=self._source, start=start, end=min(end, decided), decided=decided)


def attending_of(recognizer: Recognizer) -> Attending:
    """For the apps; programs have no use for it."""
    return recognizer._decider


def _decibels(amplitude: float) -> float:
    return 20 * math.log10(max(amplitude, 1e-6))
