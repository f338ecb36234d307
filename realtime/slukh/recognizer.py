"""The push API: audio in, events out. It wires the stages and does no I/O on the audio."""

import threading
from collections.abc import Iterable
from dataclasses import replace
from typing import TypedDict

import numpy as np

from slukh.audio.intake import Audio, Intake, check_rate
from slukh.errors import InputError
from slukh.events import Command, Event, Rejection
from slukh.method import Utterance
from slukh.profiles import method_for
from slukh.settings.loading import load_settings
from slukh.settings.values import Settings
from slukh.units import RATE, Samples
from slukh.vocabulary.attention import Attention
from slukh.vocabulary.public import Vocabulary, VocabularySource


class _Stamp(TypedDict):
    source: str | None
    start: float
    end: float
    decided: float


class Recognizer:
    """Turns one stream of audio into commands and rejections.

    `speaker` names an enrolled voice, and `source` is copied into the events.

    One thread at a time may call `feed`, `skip` and `flush`. Any thread may set `vocabulary`,
    `mode` and `asleep`; a change holds from the next utterance to be decided, and loses no audio.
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
        self._lock = threading.Lock()
        compiled = as_vocabulary(vocabulary)
        self._attention = Attention(compiled).with_vocabulary(compiled)
        self._method = method_for(self._settings, speaker)
        self._begin(0.0)

    @property
    def vocabulary(self) -> Vocabulary:
        return self._attention.vocabulary

    @vocabulary.setter
    def vocabulary(self, vocabulary: Vocabulary | VocabularySource) -> None:
        compiled = as_vocabulary(vocabulary)
        with self._lock:
            self._attention = self._attention.with_vocabulary(compiled)

    @property
    def mode(self) -> str | None:
        """The active mode, or None if the vocabulary has no modes."""
        return self._attention.mode

    @mode.setter
    def mode(self, mode: str) -> None:
        with self._lock:
            self._attention = self._attention.in_mode(mode)

    @property
    def asleep(self) -> bool:
        """Whether only the vocabulary's wake phrase is listened for."""
        return self._attention.asleep

    @asleep.setter
    def asleep(self, asleep: bool) -> None:
        with self._lock:
            self._attention = self._attention.sleeping(asleep)

    def feed(self, samples: Audio) -> list[Event]:
        """Take mono audio of any length: an int16 or float array, or 16-bit little-endian PCM."""
        return self._hear(self._intake.ticks(samples))

    def skip(self, seconds: float, *, sample_rate: int | None = None) -> list[Event]:
        """Note that this much audio was lost. The gap, and speech next to it, is `audio_lost`.

        Give `sample_rate` if the audio goes on at another one.
        """
        if not 0 <= seconds < np.inf:
            raise InputError(f"the time to skip must be zero or more seconds, not {seconds!r}.")
        self._rate = check_rate(sample_rate or self._rate)
        events = self._hear(self._intake.drain())
        cut_short = [utterance.start_s for utterance in self._endpointer.finish()]
        start, resumed = min(cut_short, default=self._now_s), self._now_s + seconds
        stamp = self._stamp(start, resumed, resumed)
        self._begin(self._origin_s + resumed)
        self._intake.damaged_s = 0.0
        return [*events, Rejection(**stamp, reason="audio_lost", confidence=0.0)]

    def flush(self) -> list[Event]:
        """End the stream. Audio fed after this is a new stream, whose time starts at zero."""
        events = self._hear(self._intake.drain())
        events += map(self._decide, self._endpointer.finish())
        self._begin(0.0)
        with self._lock:
            self._attention = replace(self._attention, addressed_until_s=-1.0)
        return events

    @property
    def _now_s(self) -> float:
        return self._intake.consumed_s

    def _begin(self, origin_s: float) -> None:
        """Start a stretch of unbroken audio; the stages count time from its beginning."""
        self._origin_s = origin_s
        self._intake = Intake(self._rate)
        self._endpointer = self._method.endpointer()

    def _hear(self, ticks: Iterable[Samples]) -> list[Event]:
        return [self._decide(done) for tick in ticks for done in self._endpointer.push(tick)]

    def _decide(self, utterance: Utterance[object]) -> Event:
        stamp = self._stamp(utterance.start_s, utterance.end_s, self._now_s)
        if self._intake.damaged_s > utterance.start_s - self._settings.trailing_pause:
            return Rejection(**stamp, reason="audio_lost", confidence=0.0)
        if utterance.heard is None:
            return Rejection(**stamp, reason="too_long", confidence=0.0)

        with self._lock:
            listening = self._attention.listened_for(stamp["start"])
            verdict = self._method.decide(utterance.heard, listening)
            said, confidence, why = verdict.meaning, verdict.confidence, verdict.explanation
            if said is None or verdict.reason:
                reason, nearest = verdict.reason or "not_in_vocabulary", said.text if said else None
                return Rejection(
                    **stamp, reason=reason, nearest=nearest, confidence=confidence, explanation=why
                )
            self._attention = self._attention.after(said.command, stamp["end"])
        return Command(
            **stamp,
            text=said.text,
            command=said.command,
            slots=dict(said.slots),
            confidence=confidence,
            explanation=why,
        )

    def _stamp(self, start_s: float, end_s: float, decided_s: float) -> _Stamp:
        start, end, decided = (round(self._origin_s + t, 3) for t in (start_s, end_s, decided_s))
        return _Stamp(source=self._source, start=start, end=min(end, decided), decided=decided)


def as_vocabulary(vocabulary: Vocabulary | VocabularySource) -> Vocabulary:
    return vocabulary if isinstance(vocabulary, Vocabulary) else Vocabulary(vocabulary)
