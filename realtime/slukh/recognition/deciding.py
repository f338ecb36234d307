"""From an utterance to its event, by what is listened for at that moment."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypedDict

from slukh.events import Command, Event, Hypothesis, Rejection
from slukh.profiles.protocol import Profile, Verdict
from slukh.recognition.attention import Attention


class Stamp(TypedDict):
    source: str | None
    start: float
    end: float
    decided: float


@dataclass(frozen=True)
class _Judged:
    """A verdict, and all that it depends on."""

    heard: object
    attention: Attention
    sensitivity: float | None
    verdict: Verdict


class Decider:
    """One thread decides; any thread may call `change`."""

    def __init__(self, profile: Profile[Any], attention: Attention) -> None:
        self.profile = profile
        self.attention = attention
        self._lock = threading.Lock()
        self._judged: _Judged | None = None
        """The latest, so that an utterance that comes again after its pause is decoded once."""

    def change(self, how: Callable[[Attention], Attention]) -> None:
        with self._lock:
            self.attention = how(self.attention)

    def tentative(self, offered: object) -> Hypothesis | None:
        """The phrase that was accepted in the utterance that the endpointer still offers."""
        judged = self._judged
        if judged is None or judged.heard is not offered or judged.verdict.reason:
            return None
        nearest = judged.verdict.explanation.hypotheses[0]
        return None if judged.attention.needs_confirming(nearest.command) else nearest

    def decide(
        self, heard: object, origin_s: float, stamp: Stamp, *, provisional: bool
    ) -> Event | None:
        """A provisional utterance gives an event only if its verdict is conclusive."""
        with self._lock:
            attention, verdict = self.attention, self._verdict(heard, origin_s, stamp, provisional)
            if provisional and not verdict.conclusive:
                return None
            said, confidence, why = verdict.meaning, verdict.confidence, verdict.explanation
            if said is None or verdict.reason:
                reason, nearest = verdict.reason or "not_in_vocabulary", said.text if said else None
                return Rejection(
                    **stamp, reason=reason, nearest=nearest, confidence=confidence, explanation=why
                )
            self.attention, meant = attention.after(said, stamp["end"])
        actions, repeat = attention.actions_of(meant)
        return Command(
            **stamp,
            text=meant.text,
            command=meant.command,
            slots=dict(meant.slots),
            actions=actions,
            repeat=repeat,
            confidence=confidence,
            explanation=why,
        )

    def _verdict(self, heard: object, origin_s: float, stamp: Stamp, early: bool) -> Verdict:
        judged, state = self._judged, (self.attention, self.profile.sensitivity)
        if judged and judged.heard is heard and (judged.attention, judged.sensitivity) == state:
            return judged.verdict
        for listening in self.attention.listened_for(stamp["start"]):
            verdict = self.profile.decide(heard, listening, origin_s, early=early)
            if not verdict.reason:
                break
        self._judged = _Judged(heard, *state, verdict)
        return verdict
