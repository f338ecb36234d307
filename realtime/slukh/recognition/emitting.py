"""Emitting: results become events, and each command moves the dialog state on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypedDict

from slukh.decoding.result import Result
from slukh.events import Command, Event, Explanation, Rejection
from slukh.recognition.dialog_state import DialogState


class _Common(TypedDict):
    source: str | None
    start: float
    end: float
    decided: float
    confidence: float
    explanation: Explanation


def emit(
    results: Sequence[Result], state: DialogState, source: str | None, decided: float
) -> tuple[list[Event], DialogState]:
    """An event for each result, and the dialog state after them."""
    events: list[Event] = []
    for result in results:
        if state.is_asking and result.start_s > state.pending_until_s:
            lapse, state = lapsed(state, source, decided)
            events.append(lapse)
        said, end = result.meaning, min(round(result.end_s, 3), decided)
        common = _Common(
            source=source,
            start=min(round(result.start_s, 3), end),
            end=end,
            decided=decided,
            confidence=result.confidence,
            explanation=result.explanation,
        )
        if said is None or result.reason:
            reason = result.reason or "not_in_vocabulary"
            events.append(Rejection(**common, reason=reason, nearest=said.text if said else None))
            continue
        state, meant = state.after(said, end)
        actions, repeat = state.actions_of(meant)
        text, name, slots = meant.text, meant.command, dict(meant.slots)
        events.append(
            Command(**common, text=text, command=name, slots=slots, actions=actions, repeat=repeat)
        )
    return events, state


def lapsed(state: DialogState, source: str | None, decided: float) -> tuple[Event, DialogState]:
    """The event for a question that got no answer in time, and the dialog state after it."""
    at = min(round(state.pending_until_s, 3), decided)
    event = Rejection(
        source=source,
        start=at,
        end=at,
        decided=decided,
        confidence=0.0,
        reason="not_confirmed",
        nearest=state.pending.text if state.pending else None,
    )
    return event, replace(state, pending=None, pending_until_s=-1.0)
