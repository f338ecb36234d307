"""The wiring of the stages: audio → endpointer → decoder → turn policy → events."""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from slukh.audio.intake import Block, Intake
from slukh.audio.recent import RecentAudio
from slukh.decoding.decoder import Decoder
from slukh.decoding.result import Result
from slukh.endpoint.endpointer import DefaultEndpointer
from slukh.endpoint.options import LONGEST_TEXT_S, TEXT_LENGTH_RATIO
from slukh.endpoint.protocol import (
    NoSpeech,
    Pause,
    Report,
    Speech,
    SpeechEnded,
    SpeechStarted,
    TooLong,
    finished,
)
from slukh.events import Event, Reason
from slukh.graph.meaning import Meaning
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.protocol import Profile
from slukh.recognition.dialog_state import Dialog
from slukh.recognition.emitting import emit, lapsed
from slukh.recognition.joining import NewSpeech
from slukh.recognition.turn_policy import Commit, TurnPolicy
from slukh.recognition.utterance import Utterance
from slukh.recognition.writing import KEPT_S, Writer
from slukh.settings.values import DefaultSettings, Settings
from slukh.units import TICK_S

# Speech is found to have begun up to this long before the endpointer notices it.
LATE_ONSET_S = 0.35


class Stream:
    """The pipeline for one stretch of unbroken audio, which begins at `origin_s`.

    The intake and the endpointer count time from that beginning. Later stages count it as events
    do.
    """

    def __init__(
        self,
        profile: Profile[Any],
        dialog: Dialog,
        settings: Settings,
        writer: Writer,
        *,
        rate: int,
        origin_s: float,
        source: str | None,
    ) -> None:
        self._profile, self._dialog, self._source = profile, dialog, source
        self._origin_s, self._trailing_s = origin_s, settings.trailing_pause
        self.intake, self.endpointer = Intake(rate), profile.endpointer()
        self.policy = _policy_for(settings)
        self._writer, self._audio = writer, RecentAudio(origin_s, KEPT_S)
        self._longest_s = settings.longest_utterance
        self._new: NewSpeech | None = None
        self._events: list[Event] = []
        self._ticks, self._consumed_s = 0, 0.0
        self._unmuted: deque[list[float]] = deque(maxlen=16)

    @property
    def now_s(self) -> float:
        """The time up to which audio has been consumed, as events count it."""
        return self._origin_s + self.intake.consumed_s

    def hear(self, blocks: Iterable[Block], *, muted: bool) -> list[Event]:
        """The events that some more of the intake's blocks complete."""
        grammar, policy = grammar_of(self._dialog.state.vocabulary), self.policy
        # In a chain, a silence as short as a closure may only lie between two commands.
        early = policy.allows_early_endpoint and grammar.chain == 1 and not grammar.is_continuous
        self._fit_the_longest()
        if isinstance(self.endpointer, DefaultEndpointer):
            # A draft gives up on speech that fits no phrase, though a command may lie inside it.
            self.endpointer.may_draft = grammar.has_only_phrases
        for ticks, consumed_s in blocks:
            if not muted:
                self._note_unmuted(consumed_s[-1])
            self._audio.add(ticks, is_kept=grammar.has_text)
            self.endpointer.feed(ticks)
            for time_s in consumed_s:
                self._ticks, self._consumed_s = self._ticks + 1, time_s
                for report in self.endpointer.step(early=early):
                    self._on_report(report)
                if policy.held and policy.is_overdue(self._origin_s + self._ticks * TICK_S):
                    self._answer(policy.release())
                if self._dialog.state.pending:
                    self._let_lapse()
        return self._take_events()

    def finish(self) -> list[Event]:
        """The events of what is still open, now that the audio has ended."""
        self._consumed_s = self.intake.consumed_s
        for report in self.endpointer.finish():
            self._on_report(report)
        self._answer(self.policy.release())
        return self._take_events()

    def break_off(self, lost_s: float) -> list[Event]:
        """The rejection of a gap in the audio, together with any speech that it cuts short."""
        now_s, self._consumed_s = self.intake.consumed_s, self.intake.consumed_s + lost_s
        starts = [speech.start_s for speech in finished(self.endpointer.finish())]
        self._reject("audio_lost", min(starts, default=now_s), self._consumed_s)
        return self._take_events()

    def _let_lapse(self) -> None:
        """End a question whose time is up, unless speech that may be its answer is going on."""
        dialog, now_s = self._dialog, self._time(self._consumed_s)
        with dialog.lock:
            is_due = dialog.state.is_asking and now_s > dialog.state.pending_until_s + LATE_ONSET_S
            if is_due and not self.policy.held and self.endpointer.levels()[-1] is None:
                event, dialog.state = lapsed(dialog.state, self._source, now_s)
                self._events.append(event)

    def _on_report(self, report: Report[Any]) -> None:
        match report:
            case Pause(speech):
                if self.policy.is_due(report) and self._is_heard(speech) and self._is_whole(speech):
                    self._on_pause(report)
            case SpeechStarted():
                self.policy.on_speech()
            case NoSpeech():
                self.policy.on_no_speech()
            case SpeechEnded(speech) if self._is_heard(speech):
                if self._is_whole(speech):
                    self._on_speech_ended(speech)
                else:
                    self._reject("audio_lost", speech.start_s, speech.end_s)
            case TooLong(start_s, end_s) if self._is_heard(report):
                self._reject("too_long" if self._is_whole(report) else "audio_lost", start_s, end_s)

    def _on_pause(self, pause: Pause[Any]) -> None:
        policy, speech = self.policy, self._placed(pause.speech)
        if policy.is_too_long(speech.start_s, speech.end_s):
            return
        is_early, utterance = policy.is_early(pause), None
        if policy.held and policy.may_join(speech.start_s) and not is_early:
            utterance = self._decoding(speech).joined_to(policy.held, has_ended=False)
        elif not (policy.held and is_early):
            self._answer(policy.release())
            # What is doubtful at the early endpoint is encoded again, and is rescored then.
            utterance = self._decoding(speech, rescore=not is_early).alone
        answer = policy.on_pause(utterance, pause)
        if isinstance(answer, Commit):
            self._answer(utterance)
            self.endpointer.close_segment()
        elif answer.encode_again:
            self.endpointer.encode_again()

    def _on_speech_ended(self, ended: Speech[Any]) -> None:
        policy, speech, utterance = self.policy, self._placed(ended), None
        if policy.is_too_long(speech.start_s, speech.end_s):
            if policy.held:
                self._reject("too_long", ended.start_s, ended.end_s)
            policy.on_too_long(speech.end_s)
            return
        if policy.held and policy.may_join(speech.start_s):
            utterance = self._decoding(speech).joined_to(policy.held, has_ended=True)
        if utterance is None:
            self._answer(policy.release())
            utterance = self._decoding(speech).alone
        if isinstance(policy.on_speech_ended(utterance), Commit):
            self._answer(utterance)

    def _decoding(self, speech: Speech[Any], *, rescore: bool = True) -> NewSpeech:
        """The decoding of the speech before this pause, which its checkpoints share.

        An echo, or the end of the audio, may close a pause before its speech is encoded again.
        The second pass that the early endpoint put off is then made on the same evidence.
        """
        new = self._new
        is_same = new and new.speech.evidence is speech.evidence and self._is_current(new)
        if new is None or not is_same or (rescore and new.wants_rescoring):
            new = self._new = NewSpeech(speech, self._dialog.state, self._profile, rescore=rescore)
        return new

    def _is_current(self, one: NewSpeech | Utterance) -> bool:
        return (one.state, one.sensitivity) == (self._dialog.state, self._profile.sensitivity)

    def _answer(self, utterance: Utterance | None) -> None:
        """Emit an utterance's events, by the dialog state of this moment, and adapt to it."""
        if utterance is None or self.policy.is_leftover(utterance):
            return
        # Transcribing is slow, and no other thread may be kept from the dialog state meanwhile.
        results = self._written(utterance)
        with self._dialog.lock:
            if not self._is_current(utterance):
                again = Utterance(utterance.parts, self._dialog.state, self._profile)
                is_same = utterance.last.texts and _meanings(again) == _meanings(utterance)
                results = results if is_same else self._written(again)
            self._emit(results)
        if isinstance(self._profile, Decoder):
            for result in results:
                self._profile.adapt(result)
        self._fit_the_longest()

    def _written(self, utterance: Utterance) -> list[Result]:
        how = utterance.state, self._audio, utterance.sensitivity
        return [self._writer.written(result, *how) for result in utterance.results]

    def _fit_the_longest(self) -> None:
        """Let speech last longer while all of it is free text, since sentences are long."""
        longest_s = self._longest_s
        if self._dialog.state.takes_bare_text(self.now_s):
            longest_s = min(TEXT_LENGTH_RATIO * longest_s, LONGEST_TEXT_S)
        if isinstance(self.endpointer, DefaultEndpointer):
            self.endpointer.longest_s = longest_s

    def _reject(self, reason: Reason, start_s: float, end_s: float) -> None:
        """Reject what was not decoded. What is held may have gone on in it, and is lost too."""
        held = self.policy.release()
        start_s = held.start_s if held else self._time(start_s)
        with self._dialog.lock:
            self._emit([Result(None, 0.0, reason, start_s=start_s, end_s=self._time(end_s))])

    def _emit(self, results: list[Result]) -> None:
        dialog, decided = self._dialog, self._time(self._consumed_s)
        events, dialog.state = emit(results, dialog.state, self._source, decided)
        self._events += events

    def _take_events(self) -> list[Event]:
        events, self._events = self._events, []
        return events

    def _note_unmuted(self, until_s: float) -> None:
        if not self._unmuted or self._unmuted[-1][1] < self._consumed_s:
            self._unmuted.append([self._consumed_s, until_s])
        self._unmuted[-1][1] = until_s

    def _is_heard(self, speech: Speech[Any] | TooLong) -> bool:
        """Whether any of it lies in time that was not muted."""
        return any(a < speech.end_s and speech.start_s < b for a, b in self._unmuted)

    def _is_whole(self, speech: Speech[Any] | TooLong) -> bool:
        """Whether no audio was lost in it, or just before it."""
        return self.intake.damaged_s <= speech.start_s - self._trailing_s

    def _placed(self, speech: Speech[Any]) -> Speech[Any]:
        """The speech, with its times moved from the endpointer's clock to that of events."""
        start_s, end_s = self._time(speech.start_s), self._time(speech.end_s)
        return replace(
            speech, start_s=start_s, end_s=end_s, origin_s=self._origin_s + speech.origin_s
        )

    def _time(self, seconds: float) -> float:
        return round(self._origin_s + seconds, 3)


def _meanings(utterance: Utterance) -> list[tuple[Meaning | None, Reason | None]]:
    return [(result.meaning, result.reason) for result in utterance.results]


def _policy_for(settings: Settings) -> TurnPolicy:
    if isinstance(settings, DefaultSettings):
        pauses = settings.trailing_pause, settings.thinking_pause
        return TurnPolicy(*pauses, early_decision=settings.early_decision)
    return TurnPolicy(settings.trailing_pause)
