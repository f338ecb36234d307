"""From an utterance to its event, by what is listened for at that moment."""

import threading
from collections.abc import Callable
from typing import Any, TypedDict

from slukh.events import Command, Event, Hypothesis, Rejection
from slukh.method import Method, Verdict
from slukh.vocabulary.attention import Attention


class Stamp(TypedDict):
    source: str | None
    start: float
    end: float
    decided: float


class Decider:
    """One thread decides; any thread may call `change`."""

    def __init__(self, method: Method[Any], attention: Attention) -> None:
        self.method = method
        self.attention = attention
        self._lock = threading.Lock()
        self._waiting: tuple[object, Attention, float | None, Verdict] | None = None

    def change(self, how: Callable[[Attention], Attention]) -> None:
        with self._lock:
            self.attention = how(self.attention)

    @property
    def tentative(self) -> Hypothesis | None:
        """The phrase that was accepted in the pause that is still running."""
        if self._waiting is None or self._waiting[-1].reason:
            return None
        nearest = self._waiting[-1].explanation.hypotheses[0]
        return None if self._waiting[1].needs_confirming(nearest.command) else nearest

    def decide(
        self, heard: object, origin_s: float, stamp: Stamp, *, provisional: bool
    ) -> Event | None:
        """A provisional utterance gives an event only if its verdict is conclusive."""
        with self._lock:
            attention, sensitivity = self.attention, self.method.sensitivity
            waiting, self._waiting = self._waiting, None
            if waiting and waiting[0] is heard and waiting[1:3] == (attention, sensitivity):
                verdict = waiting[-1]
            else:
                verdict = self._judge(heard, origin_s, stamp["start"])
            if provisional and not verdict.conclusive:
                self._waiting = heard, attention, sensitivity, verdict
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

    def forget(self) -> None:
        """Drop the provisional verdict: its utterance will not be decided."""
        self._waiting = None

    def _judge(self, heard: object, origin_s: float, start_s: float) -> Verdict:
        for listening in self.attention.listened_for(start_s):
            verdict = self.method.decide(heard, listening, origin_s)
            if not verdict.reason:
                break
        return verdict
