"""What the overlay says of each event."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from slukh import Command, Event, Rejection
from slukh.actions.states import GRID, NUMBERS, SPELLING
from slukh.desktop.driving import is_harmless
from slukh.events import Action
from slukh.graph.outlines import outlines_of
from slukh.graph.phrases import wordings_of
from slukh.graph.vocabulary import grammar_of
from slukh.recognition.dialog_state import CONFIRM_S, DialogState
from slukh.runtime.messages import tr
from slukh.text.output import capitalized
from slukh.vocabulary.definition import ASK, NO, SLEEP, WAKE, YES
from slukh.wording import describe_actions, describe_reason, describe_rival

# The nearest phrase is worth naming from this confidence up; under it, it was other talk.
NEAR_CONFIDENCE = 0.05
NOTICE_S, READING_S_A_LETTER = 3.0, 0.05
# A standing caption is put up again this often, in case a window has come over it.
STANDING_S = 5.0

# The overlay counts a question down by itself, and says when it has lapsed.
_UNSHOWN = frozenset({"too_short", "not_confirmed"})


@dataclass(frozen=True)
class Caption:
    """A message for the overlay: a title, a detail, a colour of the theme and a duration."""

    title: str
    detail: str = ""
    tone: Literal["good", "bad", "faint", "accent"] = "good"
    seconds: float = 2.5
    lapsed: "Caption | None" = None
    """What follows an unanswered question. If there is one, the seconds are counted down."""


def caption_of(events: Sequence[Event], state: DialogState, *, acts: bool) -> Caption | None:
    """The caption for the events of one utterance.

    It is None for a rejection during sleep, and for a sound as short as a knock.
    """
    last = events[-1]
    if isinstance(last, Rejection):
        return None if state.asleep or last.reason in _UNSHOWN else _refused(last)
    commands = [event for event in events if isinstance(event, Command)]
    heard = ", ".join(command.text for command in commands)
    if last.command == ASK:
        lapsed = Caption(heard, tr("Not confirmed, and so not done"), "bad")
        left = CONFIRM_S - (last.decided - last.end)
        return Caption(f"{heard}?", _say(state, YES), "accent", left, lapsed)
    if last.command == SLEEP:
        return of_sleep(state)
    if last.command in {WAKE, NO}:
        return Caption(heard, tr("Listening") if last.command == WAKE else tr("Called off"))
    if acts and any(action.kind in {"dictate", "dictation"} for action in last.actions):
        return Caption(heard, seconds=1.5)
    done = "; ".join(describe_actions(command) for command in commands if command.actions)
    if acts or all(map(is_harmless, commands)):
        # It may lie over the very place that is being looked for.
        return Caption(heard, done, seconds=1 if state.scene_state in {GRID, NUMBERS} else 2.5)
    return Caption(heard, tr("Not done, as actions are off: {actions}", actions=done), "faint")


def of_sleep(state: DialogState) -> Caption:
    """The caption that says how to wake Slukh."""
    return Caption(tr("Asleep"), _say(state, WAKE), "faint", 4)


def standing_caption(state: DialogState, now_s: float) -> Caption | None:
    """The caption that stands for as long as dictation or spelling is on, if either is."""
    grammar, spelled = grammar_of(state.vocabulary), state.scene(now_s).state
    commands = grammar.commands.items()
    if state.is_dictating:
        title, stop = tr("Dictation"), Action("dictation", ("stop",))
        names = [name for name, command in commands if stop in command.actions]
    elif spelled in SPELLING:
        title = tr("Spelling in Latin letters") if spelled == "latin" else tr("Spelling")
        names = [name for name, one in commands if spelled in one.when and not one.actions]
    else:
        return None
    ways = [line for line in outlines_of(grammar, names[:1]) if line]
    hint = tr("Say «{phrase}» to end it", phrase=ways[0]) if ways else ""
    return Caption(title, hint, "accent", STANDING_S)


def notice(text: str, about: str = "", *, is_trouble: bool = True) -> Caption:
    """A caption for a log message, titled `about`, that stays long enough to be read."""
    seconds = NOTICE_S + READING_S_A_LETTER * len(text)
    return Caption(about or "Slukh", capitalized(text), "bad" if is_trouble else "accent", seconds)


def _refused(event: Rejection) -> Caption:
    if event.reason == "no_transcriber":
        return Caption(f"«{event.nearest}»", describe_reason(event.reason), "bad")
    why = describe_rival(event) or describe_reason(event.reason)
    if event.nearest and event.confidence >= NEAR_CONFIDENCE:
        return Caption(tr("Not sure of «{phrase}»", phrase=event.nearest), why, "bad")
    return Caption(tr("Not a command"), describe_reason(event.reason), "faint", 1.2)


def _say(state: DialogState, control: str) -> str:
    """A prompt to say the first phrase of a control command; "" if the vocabulary has none."""
    words = wordings_of(grammar_of(state.vocabulary), control)
    return tr("Say «{phrase}»", phrase=words[0]) if words else ""
