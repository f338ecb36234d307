"""The push API: audio in, events out. It does no I/O on the audio."""

import math
from typing import Literal

from slukh.audio.intake import Audio, check_rate
from slukh.decoding.decoder import Decoder
from slukh.events import Event, Hypothesis, Status
from slukh.graph.vocabulary import Vocabulary, VocabularySource, as_vocabulary, grammar_of
from slukh.profiles.choosing import profile_for
from slukh.recognition.dialog_state import Dialog, DialogState, as_dialog
from slukh.recognition.stream import Stream
from slukh.recognition.writing import Waiting, Writer
from slukh.runtime.messages import bad_input
from slukh.settings.loading import load_settings
from slukh.settings.values import Settings
from slukh.transcription.choosing import text_model_of
from slukh.units import RATE
from slukh.vocabulary.values import Supplied

# A silence shorter than this lies between two sounds, and is not shown as the pause.
_SHORTEST_PAUSE_S = 0.06


class Recognizer:
    """Turns one stream of audio into commands and rejections.

    `speaker` names an enrolled voice, and `source` is copied into the events. Slukh's own apps
    give a `Dialog` for the vocabulary, and so share the dialog state with the recognizer.

    One thread at a time may call `feed`, `skip` and `flush`, and read `status`. Any thread may set
    the other properties; a change holds from the next utterance to be decided, and loses no audio.
    """

    def __init__(
        self,
        vocabulary: Vocabulary | VocabularySource | Dialog,
        *,
        sample_rate: int = RATE,
        settings: Settings | None = None,
        speaker: str | None = None,
        source: str | None = None,
    ) -> None:
        self._rate = check_rate(sample_rate)
        self._settings = settings or load_settings()
        self._source = source
        self._dialog = as_dialog(vocabulary)
        self._profile = profile_for(self._settings, speaker)
        self._writer = Writer(text_model_of(self._settings))
        self._writer.warn_of_a_lack(grammar_of(self.vocabulary))
        self.muted = False
        """Whether input is muted, as for push-to-talk. Wholly muted speech gives no event."""
        self._stream = self._new_stream(0.0)

    @property
    def vocabulary(self) -> Vocabulary:
        """The vocabulary in use. Setting it keeps the mode and sleep, if the new one has them."""
        return self._dialog.state.vocabulary

    @vocabulary.setter
    def vocabulary(self, vocabulary: Vocabulary | VocabularySource) -> None:
        compiled = as_vocabulary(vocabulary)
        self._dialog.change(lambda state: state.with_vocabulary(compiled))
        self._writer.warn_of_a_lack(grammar_of(compiled))

    def set_values(self, slot: str, values: Supplied) -> None:
        """Give a slot new values, as `Vocabulary.with_values` does. Any thread may call it.

        No reload, and no other thread's change, is undone by it.
        """
        self._dialog.set_values(slot, values)

    @property
    def mode(self) -> str | None:
        """The active mode, or None if the vocabulary has no modes."""
        return self._dialog.state.mode

    @mode.setter
    def mode(self, mode: str) -> None:
        self._dialog.change(lambda state: state.in_mode(mode))

    @property
    def asleep(self) -> bool:
        """Whether only the vocabulary's wake phrase is listened for."""
        return self._dialog.state.asleep

    @asleep.setter
    def asleep(self, asleep: bool) -> None:
        self._dialog.change(lambda state: state.sleeping(asleep))

    @property
    def sensitivity(self) -> float | None:
        """How readily commands are accepted, from 0 to 1; None in a profile without the setting."""
        return self._profile.sensitivity

    @sensitivity.setter
    def sensitivity(self, value: float) -> None:
        if self.sensitivity is None:
            raise bad_input("this profile has no sensitivity.")
        if not isinstance(value, int | float) or not 0 <= value <= 1:
            raise bad_input("sensitivity must be a number from 0 to 1, not {value!r}.", value=value)
        self._profile.sensitivity = value

    @property
    def active_commands(self) -> tuple[str, ...]:
        """The commands that can be said now."""
        return self._dialog.state.active_commands(self._stream.now_s)

    @property
    def sample_rate(self) -> int:
        """The rate of the audio that `feed` takes, in hertz."""
        return self._rate

    @property
    def status(self) -> Status:
        """The endpointer's state and levels at the latest audio, and any tentative phrase."""
        energy, product, floor, threshold, silent_s = self._stream.endpointer.levels()
        state: Literal["silence", "sound", "pause"] = "silence"
        now, left, policy = self._stream.now_s, 1.0, self._stream.policy
        if silent_s is not None and silent_s < _SHORTEST_PAUSE_S:
            state = "sound"
        elif silent_s is not None:
            state, left = "pause", max(1 - silent_s / self._settings.trailing_pause, 0)
        elif policy.held:
            state, left = "pause", max(1 - (now - policy.held.end_s) / policy.thinking_s, 0)
        return Status(
            time=now,
            level=_decibels(energy),
            efp=_decibels(product),
            floor=_decibels(floor),
            threshold=_decibels(threshold),
            state=state,
            pause_left=left,
            tentative=self._tentative() if state == "pause" else None,
        )

    def feed(self, samples: Audio) -> list[Event]:
        """The events that more mono audio completes: an int16 or float array, or 16-bit PCM.

        Free text is transcribed within the call that completes it, which may take seconds.
        """
        return self._stream.hear(self._stream.intake.blocks(samples), muted=self.muted)

    def skip(self, seconds: float, *, sample_rate: int | None = None) -> list[Event]:
        """Note that this much audio was lost. The gap, and speech next to it, is `audio_lost`.

        Give `sample_rate` if the audio goes on at another one.
        """
        if not 0 <= seconds < math.inf:
            raise bad_input(
                "the time to skip must be zero or more seconds, not {seconds!r}.", seconds=seconds
            )
        self._rate = check_rate(sample_rate or self._rate)
        stream = self._stream
        events = stream.hear(stream.intake.drain(), muted=self.muted) + stream.break_off(seconds)
        self._stream = self._new_stream(stream.now_s + seconds)
        self._stream.intake.damaged_s = 0.0
        return events

    def flush(self) -> list[Event]:
        """End the stream. Audio fed after this is a new stream, whose time starts at zero."""
        stream = self._stream
        events = stream.hear(stream.intake.drain(), muted=self.muted) + stream.finish()
        self._stream = self._new_stream(0.0)
        self._dialog.change(DialogState.in_new_stream)
        if isinstance(self._profile, Decoder):
            self._profile.encoder.forget()
        return events

    def _new_stream(self, origin_s: float) -> Stream:
        stages = self._profile, self._dialog, self._settings, self._writer
        return Stream(*stages, rate=self._rate, origin_s=origin_s, source=self._source)

    def _tentative(self) -> Hypothesis | None:
        utterance = self._stream.policy.tentative
        if not (utterance and utterance.last.is_accepted and utterance.last.explanation.hypotheses):
            return None
        if utterance.last.texts:
            return None
        nearest = utterance.last.explanation.hypotheses[0]
        return None if utterance.state.needs_confirming(nearest.command) else nearest


def wait_through(recognizer: Recognizer, waiting: Waiting) -> None:
    """Have a recognizer run its transcriber through `waiting`. It is for the package's own use."""
    recognizer._writer.waiting = waiting


def _decibels(amplitude: float) -> float:
    return 20 * math.log10(max(amplitude, 1e-6))
