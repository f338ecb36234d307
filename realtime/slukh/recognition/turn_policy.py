"""The turn policy: the one place that decides whether to answer an utterance or to wait.

    IDLE ──speech──► SPEECH ──pause──► PAUSE ──Commit──► IDLE
                       ▲ ▲───speech─────┤
                       │                │ the pause runs out on an unfinished phrase
                       └────speech─── HELD ──the thinking pause runs out──► IDLE

A pause has up to three checkpoints: the early endpoint, halfway, and its end. In a chain, the end
of a breath takes the first one's place. The policy sees no audio, and calls no other stage.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from slukh.decoding.result import Result
from slukh.endpoint import options
from slukh.endpoint.protocol import Pause
from slukh.recognition.utterance import Utterance
from slukh.units import TICK_S, ticks_in


class State(Enum):
    """Where the speaker's turn stands."""

    IDLE = auto()
    SPEECH = auto()
    PAUSE = auto()
    HELD = auto()


@dataclass(frozen=True)
class Commit:
    """The decision to answer the utterance now."""


@dataclass(frozen=True)
class WaitUntil:
    """The decision to wait until the silence has lasted this long, or speech goes on."""

    silence_s: float
    encode_again: bool = False
    """Whether the evidence has too little of the pause in it to be judged then."""


class TurnPolicy:
    """The state machine for one stream. Its arguments are the settings of the same names."""

    def __init__(
        self, trailing_pause: float, thinking_pause: float = 0.0, *, early_decision: bool = False
    ) -> None:
        self.state = State.IDLE
        self.held: Utterance | None = None
        """An unfinished utterance, which more speech may still be joined to."""
        self.thinking_s, self._trailing_s = thinking_pause, trailing_pause
        self._is_eager = early_decision
        past_closure, half = ticks_in(options.LONGEST_CLOSURE_S) + 1, ticks_in(trailing_pause) // 2
        self._halfway_s = max(past_closure, half) * TICK_S
        self.allows_early_endpoint = early_decision and half <= past_closure
        """Whether early endpoints are allowed: never if the user has raised `trailing_pause`."""
        self._checked: object = None
        """The speech that `_wait` and `_pending` are about."""
        self._wait, self._ignored_until_s = WaitUntil(0), -1.0
        self._pending: Utterance | None = None
        self._cut_short_until_s = -1.0
        """When the trailing pause of the last command that was answered early would have ended."""

    @property
    def tentative(self) -> Utterance | None:
        """The utterance that will be answered if no more speech comes, or None."""
        pending = self._pending if self.state is State.PAUSE else None
        return pending if pending and pending.last.is_accepted else self.held

    def on_speech(self) -> None:
        """Note that speech has started, which keeps a held utterance from timing out."""
        self.state = State.SPEECH

    def on_no_speech(self) -> None:
        """Note that nobody is speaking, so that a held utterance can time out again."""
        self.state = State.HELD if self.held else State.IDLE

    def is_early(self, pause: Pause[Any]) -> bool:
        """Whether a pause's next checkpoint is the early endpoint."""
        return pause.speech.is_early and pause.speech is not self._checked

    def is_due(self, pause: Pause[Any]) -> bool:
        """Whether a pause has reached its next checkpoint, and `on_pause` is to be called."""
        if pause.speech is self._checked:
            return _has_reached(pause.silence_s, self._wait.silence_s)
        first_s = options.WORD_CLOSURE_S if pause.speech.is_early else self._halfway_s
        return _has_reached(pause.silence_s, first_s)

    def on_pause(self, utterance: Utterance | None, pause: Pause[Any]) -> Commit | WaitUntil:
        """Decide at a checkpoint. None stands for speech that may yet join what is held."""
        is_early = self.is_early(pause)
        is_over = utterance is not None and self._is_over(utterance, is_early=is_early)
        least_s = options.BREATH_S if utterance and is_over and utterance.may_open_a_remark else 0
        if utterance and is_over and _has_reached(pause.silence_s, least_s):
            self._cut_short_until_s = utterance.end_s + self._trailing_s
            return self._commit()
        if self.state is not State.HELD:
            self.state = State.PAUSE
        is_doubtful = utterance is None or any(map(_is_doubtful, utterance.attempts))
        if is_early:
            self._wait, self._pending = WaitUntil(self._halfway_s, encode_again=is_doubtful), None
        else:
            again = is_doubtful and pause.speech.is_in_echo
            self._wait, self._pending = WaitUntil(least_s or self._trailing_s, again), utterance
        self._checked = pause.speech
        return self._wait

    def on_speech_ended(self, utterance: Utterance) -> Commit | WaitUntil:
        """Decide when the trailing pause has run out. What is not committed is held."""
        if self.thinking_s and len(utterance.parts) < options.MOST_PARTS and utterance.may_go_on:
            self.state, self.held = State.HELD, utterance
            return WaitUntil(self.thinking_s)
        return self._commit()

    def may_join(self, start_s: float) -> bool:
        """Whether speech that starts then is in time to carry on what is held."""
        held = self.held
        return held is not None and start_s <= held.end_s + self.thinking_s + options.LATE_ONSET_S

    def is_leftover(self, utterance: Utterance) -> bool:
        """Whether it is only skip words that belong to a command which was answered early."""
        return utterance.start_s <= self._cut_short_until_s and utterance.is_only_skip_words

    def is_too_long(self, start_s: float, end_s: float) -> bool:
        """Whether speech would make what is held too long, or is the rest of such a phrase."""
        held = self.held if self.may_join(start_s) else None
        overruns = held is not None and end_s - held.start_s > options.LONGEST_JOINED_S
        return overruns or start_s <= self._ignored_until_s

    def on_too_long(self, end_s: float) -> None:
        """Ignore whatever carries on from such speech, which ended then."""
        self._ignored_until_s = end_s + self.thinking_s + options.LATE_ONSET_S

    def is_overdue(self, now_s: float) -> bool:
        """Whether the thinking pause has run out, with no speech going on."""
        held = self.held if self.state is State.HELD else None
        return held is not None and _has_reached(now_s, held.end_s + self.thinking_s)

    def release(self) -> Utterance | None:
        """Stop holding the held utterance, and return it; None if there is none."""
        held, self.held = self.held, None
        if self.state is State.HELD:
            self.state = State.IDLE
        return held

    def _commit(self) -> Commit:
        self.state, self.held = State.IDLE, None
        return Commit()

    def _is_over(self, utterance: Utterance, *, is_early: bool) -> bool:
        """Whether an utterance is sure and complete enough to answer before its pause ends."""
        last = utterance.last
        if not (self._is_eager and last.confidence >= options.SURE and utterance.is_complete):
            return False
        if self.thinking_s and utterance.number_may_go_on:
            return False
        return not is_early or not (_is_doubtful(last) or utterance.may_end_in_a_closure)


def is_settled(utterance: Utterance) -> bool:
    """Whether it is sure or hopeless, and cannot be unfinished. A draft is enough for that."""
    return not (any(map(_is_doubtful, utterance.attempts)) or utterance.may_go_on)


def _is_doubtful(result: Result) -> bool:
    """Whether a result at the early endpoint, or in echo, might change with more of the pause."""
    if result.wants_rescoring:
        return True
    if not result.is_accepted:
        return result.confidence >= options.HOPELESS
    return result.confidence < options.EARLY_SURE


def _has_reached(time_s: float, limit_s: float) -> bool:
    """Whether a time is the tick nearest to a limit, or later."""
    return time_s > limit_s - TICK_S / 2
