"""From utterances to their events, by what is listened for at that moment.

An unfinished phrase, or a number that may go on, is held for the thinking pause. Speech that
begins within it is heard together with what is held; if the two make nothing, each stands alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from slukh.events import Event, Hypothesis
from slukh.graph.vocabulary import Vocabulary, grammar_of
from slukh.profiles.protocol import SURE, Profile
from slukh.recognition.announcing import announce
from slukh.recognition.attention import Attending
from slukh.recognition.understanding import Said, Understanding

MOST_PARTS = 8
# A word's first sound may be a silent closure, or too weak to be found at once.
ONSET_SLACK_S = 0.15


@dataclass(frozen=True)
class Decision:
    events: list[Event]
    is_settled: bool = False
    """Whether a provisional utterance has been taken for a finished one."""
    is_doubtful: bool = False
    """Whether a hasty utterance should be heard again, with more of its pause."""


class Decider(Attending):
    """One thread decides; any thread may call `change`."""

    def __init__(self, profile: Profile[Any], vocabulary: Vocabulary, source: str | None) -> None:
        super().__init__(vocabulary)
        self.profile = profile
        self._source = source
        self._held: Understanding | None = None
        self._latest: list[Understanding] = []
        """So that an utterance that comes again after its pause is decoded once."""

    @property
    def held_span(self) -> tuple[float, float] | None:
        """When the speech that is held began and ended."""
        return (self._held.parts[0].start, self._held.parts[-1].end) if self._held else None

    @property
    def thinking_pause(self) -> float:
        return self.profile.habits.thinking_pause if self.profile.habits else 0.0

    @property
    def may_be_early(self) -> bool:
        """A chain with room for more waits out the pause, and so does running speech."""
        grammar = grammar_of(self.attention.vocabulary)
        return grammar.chain == 1 and not grammar.is_running_speech

    def tentative(self, offered: object) -> Hypothesis | None:
        """The phrase that is accepted in what the endpointer still offers, or in what is held."""
        latest = [one for one in self._latest if one.parts[-1].heard is offered]
        for one in [*latest, *filter(None, [self._held])]:
            if one.is_accepted and one.last.explanation.hypotheses:
                nearest = one.last.explanation.hypotheses[0]
                return None if one.attention.needs_confirming(nearest.command) else nearest
        return None

    def decide(self, said: Said, now: float, *, provisional: bool) -> Decision:
        """A provisional utterance gives its events only if its verdict is conclusive."""
        with self.lock:
            if said.hasty and self._held:
                return Decision([], is_doubtful=True)
            events: list[Event] = []
            understood = self._joined(said, early=provisional)
            if understood is None:
                if self._held and provisional and self._is_in_time(said):
                    return Decision([])
                events += self._release(now)
                understood = self._understood([said], early=provisional)
            if said.hasty and not (understood.is_conclusive and understood.last.haste == "answer"):
                return Decision(events, is_doubtful=understood.is_worth_another_look)
            if provisional and not understood.is_conclusive:
                return Decision(events)
            self._held = understood
            if provisional or len(understood.parts) == MOST_PARTS or not understood.may_go_on:
                events += self._release(now)
            return Decision(events, is_settled=provisional)

    def release(self, now: float) -> list[Event]:
        """Nothing more of what is held will come."""
        with self.lock:
            return self._release(now)

    def drop(self) -> None:
        self._held = None

    def _release(self, now: float) -> list[Event]:
        held, self._held = self._held, None
        if held is None:
            return []
        if not self._is_current(held):
            held = self._understood(held.parts, early=False)
        events, self.attention = announce(held.outcomes(), self.attention, self._source, now)
        if self.profile.familiarity:
            for example in held.examples():
                self.profile.familiarity.learn(example)
        return events

    def _joined(self, said: Said, *, early: bool) -> Understanding | None:
        held = self._held
        if held is None or not self._is_in_time(said):
            return None
        whole = self._understood([*held.parts, said], early=early)
        if whole.is_accepted:
            return None if self._is_surer_apart(held, said, whole) else whole
        if not early and whole.may_go_on:
            is_command = self._understood([said], early=False).is_accepted
            is_at_stake = held.is_accepted or is_command
            if not is_at_stake or whole.carries_on(held, by_a_command=is_command):
                return whole
        return whole if held.number_goes_on_in(said) else None

    def _is_surer_apart(self, held: Understanding, said: Said, whole: Understanding) -> bool:
        """A command that follows another must not pass for more of it: «сорок … пауза», for 41."""
        if not held.is_accepted or whole.last.confidence >= SURE or held.number_goes_on_in(said):
            return False
        alone = self._understood([said], early=False)
        return alone.is_accepted and alone.last.confidence > whole.last.confidence

    def _is_in_time(self, said: Said) -> bool:
        span = self.held_span
        return span is not None and said.start <= span[1] + self.thinking_pause + ONSET_SLACK_S

    def _understood(self, parts: Sequence[Said], *, early: bool) -> Understanding:
        heard = [id(part.heard) for part in parts]
        for one in self._latest:
            if [id(part.heard) for part in one.parts] == heard and self._is_current(one):
                return one
        fresh = Understanding(parts, self.attention, self.profile, early=early)
        self._latest = [*self._latest[-1:], fresh]
        return fresh

    def _is_current(self, one: Understanding) -> bool:
        return (one.attention, one.sensitivity) == (self.attention, self.profile.sensitivity)
