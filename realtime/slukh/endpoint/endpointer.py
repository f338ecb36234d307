"""The online endpointer: it reports speech and its pauses, and decides nothing about answering.

The energy VAD opens a segment. The neural VAD drops one with no speech in it, and finds where the
speech ends under noise. The trailing pause closes the segment. Times are in ticks.
"""

from collections.abc import Iterator

from slukh.acoustics.evidence import Evidence
from slukh.endpoint import options
from slukh.endpoint.energy_vad import EnergyVad, Segment
from slukh.endpoint.neural_vad import Analyze, NeuralVad
from slukh.endpoint.protocol import (
    Levels,
    NoSpeech,
    Pause,
    Report,
    SpeechEnded,
    SpeechStarted,
    TooLong,
)
from slukh.settings.values import DefaultSettings
from slukh.units import TICK_S, Samples, Ticks, ticks_in

_RESUMED, _FADED = ticks_in(options.RESUMED_S), ticks_in(options.FADED_S)
_FOREGROUND_LEAD = ticks_in(options.FOREGROUND_LEAD_S)
_LONGEST_DRAFT = ticks_in(options.LONGEST_DRAFT_S)


class DefaultEndpointer:
    """The endpointer of the default profile; `Endpointer` describes its methods."""

    def __init__(
        self, settings: DefaultSettings, analyze: Analyze, draft: Analyze | None = None
    ) -> None:
        self._settings, self._analyze, self._draft = settings, analyze, draft
        self._pause, self._pre_roll = ticks_in(settings.trailing_pause), ticks_in(settings.pre_roll)
        self.longest_s = settings.longest_utterance
        """How long speech may last. It may be changed between two ticks."""
        self.may_draft = False
        """Whether `draft` is used at an early endpoint. It may be changed too."""
        self._energy_vad = EnergyVad(settings)
        self._ticks: Iterator[tuple[Samples, tuple[float, float, int]]] = iter(())
        self._audio: list[Samples] = []
        self._now = 0
        self._last = Segment(opened=0, last_loud=0)
        """The last segment that had speech in it."""
        self._echo_until = self._masked_until = 0
        self._reported_speaking: bool | None = None
        """Whether speech was last reported; None if the next tick is to report in any case."""
        self._segment: Segment | None
        # Nothing is known of the room at first, so the stream may begin with speech.
        self._open()

    def feed(self, ticks: Ticks) -> None:
        self._ticks = zip(ticks, self._energy_vad.classify(ticks), strict=True)

    def step(self, *, early: bool = False) -> list[Report[Evidence]]:
        tick, (energy, ratio, loud_run) = next(self._ticks)
        self._audio.append(tick)
        self._now += 1
        if loud_run >= options.ONSET_TICKS:
            self._on_loud_tick(energy, ratio, is_onset=loud_run == options.ONSET_TICKS)
        if self._segment is None:
            # Sound that was passed over may be the weak beginning of the next speech.
            lead = _FOREGROUND_LEAD if self._now < self._masked_until else 0
            del self._audio[: -max(lead, self._pre_roll + options.ONSET_TICKS)]
            return [] if self._reported_speaking is False else self._report_speaking()
        reports = self._advance(self._segment, early=early)
        reports += self._report_speaking()
        return reports if self._vad.has_new_sound else reports + self._report_pause()

    def finish(self) -> list[Report[Evidence]]:
        reports: list[Report[Evidence]] = []
        while (segment := self._segment) is not None:
            if self._vad.has_new_sound:
                reports += self._encode(segment, early=False)
            if self._segment is segment:
                reports += self._close(segment)
        return reports

    def close_segment(self) -> None:
        if self._segment is not None:
            self._close(self._segment)

    def encode_again(self) -> None:
        self._vad.repeat()

    def levels(self) -> Levels:
        if self._segment is None:
            return self._energy_vad.levels(None)
        since = self._segment.last_loud if self._vad.has_new_sound else self._vad.end
        return self._energy_vad.levels((self._now - since) * TICK_S)

    def _open(self) -> Segment:
        """Open a new segment at this tick, with its own neural VAD, and return it."""
        self._segment = segment = Segment(opened=self._now, last_loud=self._now)
        self._vad = NeuralVad(self._settings, self._analyze, self._now)
        self._is_too_long = False
        return segment

    def _on_loud_tick(self, energy: float, ratio: float, *, is_onset: bool) -> None:
        """Open or extend a segment for a loud tick, which is `ratio` times the noise floor."""
        segment, now, is_speech = self._segment, self._now, ratio > options.SPEECH_RATIO
        if segment is None:
            is_echo = energy < options.TAIL_RATIO * self._last.peak and not is_speech
            if now < self._echo_until and energy < self._last.masking_level:
                self._masked_until = now + self._pre_roll
                return
            if now < self._echo_until and is_echo:
                return
            segment = self._open()
        elif segment.foreground.detect(energy):
            # What came before was somebody else's, and may have gone on too long to be heard.
            segment = self._open()
            self._forget(now - _FOREGROUND_LEAD)
        vad, segment.peak = self._vad, max(segment.peak, energy)
        if energy >= options.TAIL_RATIO * segment.peak:
            if not vad.has_new_sound:
                is_in_echo = vad.speech is not None and vad.speech.is_in_echo
                if is_in_echo and self._energy_vad.has_only_faded(now - vad.encoded_at):
                    return
                vad.has_new_sound, self._reported_speaking = True, None
            segment.last_loud = now
            segment.is_clear |= ratio > options.CLEAR_RATIO
            if is_speech and energy > segment.peak / options.SPEECH_RATIO:
                vad.postpone(now)
            if energy > options.FADED_RATIO * segment.peak:
                segment.fades_at = now + _FADED if is_speech else None
            elif segment.is_fading(now) and self._energy_vad.has_only_faded(_FADED):
                vad.has_faded, segment.fades_at = True, None
        elif is_onset and now - segment.last_loud <= vad.delay:
            # The weak release of a plosive, which an early encoding has missed.
            vad.repeats |= vad.encoded_at > segment.last_loud

    def _advance(self, segment: Segment, *, early: bool) -> list[Report[Evidence]]:
        """Run the neural VAD if that is due, and close the segment if its pause has run out."""
        vad, now, loud = self._vad, self._now, segment.last_loud
        # Only the fall of a clear voice is encoded early, and only once.
        early = early and segment.is_clear and vad.encoded_at < loud
        reports: list[Report[Evidence]] = []
        if vad.is_due(now, loud, early=early):
            has_faded = vad.has_faded and now < vad.deadline
            reports = self._encode(segment, early=early and vad.is_in_pause(now, loud, early=True))
            if has_faded:
                # The fade may have come inside a word, so its evidence is first offered as a pause.
                return reports
        elif vad.has_new_sound:
            return []
        if self._segment is segment and now >= vad.end + self._pause:
            reports += self._close(segment)
        return reports

    def _encode(self, segment: Segment, *, early: bool) -> list[Report[Evidence]]:
        """Run the neural VAD; drop a segment with no speech, and split one with a whole pause.

        It returns the reports that this alone settles.
        """
        is_drafted = early and self.may_draft and len(self._audio) <= _LONGEST_DRAFT
        draft, loud = self._draft if is_drafted else None, segment.last_loud
        found = self._vad.find_speech(self._audio, self._now, loud, early=early, draft=draft)
        if not found:
            self._segment = self._reported_speaking = None
            return []
        (start, end), reports = found[0], list[Report[Evidence]]()
        segment.masking_level = self._energy_vad.masking_level(segment.peak, self._now - start)
        if not self._is_too_long and (end - start) * TICK_S > self.longest_s:
            self._is_too_long = True
            reports.append(TooLong(start * TICK_S, end * TICK_S))
        if self._is_too_long:
            self._forget(end - ticks_in(options.FIRST_ENCODING_S))
        elif not early:
            self._forget(start - self._pre_roll)
        if len(found) > 1:
            # A whole trailing pause lay under the noise, and more speech has begun since.
            reports += self._close(segment)
            self._open().is_sequel = True
            self._vad.deadline = self._now
            self._forget(found[1][0] - self._pre_roll)
        return reports

    def _close(self, segment: Segment) -> list[Report[Evidence]]:
        """Close the segment, and report its speech as ended unless it was too long."""
        self._segment = self._reported_speaking = None
        if (speech := self._vad.speech) is None:
            return []
        self._last, self._echo_until = segment, self._now + ticks_in(options.ECHO_S)
        self._forget(ticks_in(speech.end_s))
        return [] if self._is_too_long else [SpeechEnded(speech)]

    def _report_speaking(self) -> list[Report[Evidence]]:
        """Report any change in whether the open segment may be the last speaker's speech."""
        segment = self._segment
        is_speaking = segment is not None and (
            segment.peak >= options.RESUMED_RATIO * self._last.peak
            or self._now < segment.opened + _RESUMED
            or segment.is_sequel
        )
        if is_speaking is self._reported_speaking:
            return []
        self._reported_speaking = is_speaking
        return [SpeechStarted() if is_speaking else NoSpeech()]

    def _report_pause(self) -> list[Report[Evidence]]:
        """Report the pause at this tick, if the speech before it needs no more encoding."""
        vad = self._vad
        if vad.repeats or self._is_too_long or not (self._segment and vad.speech):
            return []
        return [Pause(vad.speech, (self._now - vad.end) * TICK_S)]

    def _forget(self, before: int) -> None:
        """Drop the buffered audio that is older than the tick `before`."""
        del self._audio[: max(before - (self._now - len(self._audio)), 0)]
