"""From verdicts to events."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypedDict

from slukh.events import Command, Event, Explanation, Reason, Rejection
from slukh.graph.meaning import Meaning
from slukh.recognition.attention import Attention


class Stamp(TypedDict):
    source: str | None
    start: float
    end: float
    decided: float


@dataclass(frozen=True)
class Outcome:
    """Of one command in an utterance, or of all of an utterance that is rejected."""

    meaning: Meaning | None
    confidence: float
    reason: Reason | None
    explanation: Explanation
    start: float
    end: float


def announce(
    outcomes: Sequence[Outcome], attention: Attention, source: str | None, decided: float
) -> tuple[list[Event], Attention]:
    """The events, and what is listened for after them."""
    events: list[Event] = []
    for one in outcomes:
        end = min(round(one.end, 3), decided)
        stamp = Stamp(source=source, start=min(round(one.start, 3), end), end=end, decided=decided)
        said, confidence, why = one.meaning, one.confidence, one.explanation
        if said is None or one.reason:
            reason, nearest = one.reason or "not_in_vocabulary", said.text if said else None
            events.append(
                Rejection(
                    **stamp, reason=reason, nearest=nearest, confidence=confidence, explanation=why
                )
            )
            continue
        attention, meant = attention.after(said, end)
        actions, repeat = attention.actions_of(meant)
        events.append(
            Command(
                **stamp,
                text=meant.text,
                command=meant.command,
                slots=dict(meant.slots),
                actions=actions,
                repeat=repeat,
                confidence=confidence,
                explanation=why,
            )
        )
    return events, attention
