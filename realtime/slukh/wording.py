"""Descriptions of events and actions for people, shared by the apps."""

import shlex

from slukh.events import Action, Command, Event
from slukh.runtime.messages import noted, tr
from slukh.vocabulary.definition import ASK

_REASONS = {
    "not_in_vocabulary": noted("not in the vocabulary"),
    "ambiguous": noted("fits two phrases"),
    "no_majority": noted("the three voters disagree"),
    "too_short": noted("too short"),
    "too_long": noted("too long"),
    "audio_lost": noted("audio was lost"),
    "not_confirmed": noted("no answer came"),
    "no_transcriber": noted("free text needs a transcriber"),
}
_STAGES = (noted("vocabulary"), noted("classes"), noted("vowels"), noted("phonemes"))
# The words that an action begins with, as a vocabulary writes them.
_ACTIONS = {
    *(noted("keys"), noted("run"), noted("open"), noted("wait"), noted("again")),
    *(noted("launch"), noted("focus"), noted("press"), noted("grid"), noted("numbers")),
    *(noted("click left"), noted("click right"), noted("click middle"), noted("click double")),
    *(noted("scroll up"), noted("scroll down"), noted("scroll left"), noted("scroll right")),
    *(noted("pointer up"), noted("pointer down"), noted("pointer left"), noted("pointer right")),
    *(noted("pointer mark"), noted("pointer drag"), noted("pointer hold")),
    *(noted("pointer release"), noted("scroll stop"), noted("grid open"), noted("grid back")),
    *(noted("grid close"), noted("numbers open"), noted("numbers close")),
    *(noted("show commands"), noted("show nothing")),
    *(noted("dictation start"), noted("dictation stop"), noted("scratch")),
    *(noted("select"), noted("pick"), noted("replace"), noted("window")),
    *(noted("window next"), noted("window previous"), noted("window close")),
    *(noted("window minimize"), noted("window maximize"), noted("window restore")),
    *(noted("window snap left"), noted("window snap right"), noted("window workspace")),
    *(noted("window workspace next"), noted("window workspace previous")),
    *(noted("hold"), noted("hold nothing"), noted("layout next")),
    *(noted("slukh allow"), noted("slukh forbid"), noted("slukh commands")),
    *(noted("slukh menu"), noted("slukh learn"), noted("slukh forget")),
    *(noted("slukh practise"), noted("slukh install"), noted("slukh formulas")),
    *(noted("slukh microphone next"), noted("slukh microphone default")),
    *(noted("slukh sensitivity up"), noted("slukh sensitivity down")),
}


def describe_reason(reason: str) -> str:
    """A rejection's reason as a short phrase, in the user's language."""
    return tr(_REASONS[reason])


def describe_stage(name: str) -> str:
    """A pruning stage's name, as a key of `Explanation.kept`, in the user's language."""
    return tr(name) if name in _STAGES else name


def describe_meaning(event: Command) -> str:
    """A command as `text → command slot=value`, or as a question if it awaits confirmation."""
    if event.command == ASK:
        return tr(
            "{text} → {slots}? Confirm it to go on", text=event.text, slots=event.slots["command"]
        )
    slots = "".join(f" {name}={value}" for name, value in event.slots.items())
    is_plain = not slots and event.command == event.text
    return event.text if is_plain else f"{event.text} → {event.command}{slots}"


def describe_rival(event: Event) -> str:
    """A phrase naming the competitor that a rejected utterance sounded more like; "" if none."""
    rival = event.explanation.rival
    return (
        tr("sounds like «{rival}»", rival=rival) if rival and not isinstance(event, Command) else ""
    )


def describe_actions(event: Command) -> str:
    """A command's actions on one line, followed by `×N` if they are repeated."""
    steps = "; ".join(map(describe_action, event.actions))
    return steps if event.repeat == 1 else f"{steps} ×{event.repeat}"


def describe_action(action: Action) -> str:
    """One action as its kind and arguments, with the keywords in the user's language."""
    if action.kind == "unsupported":
        return tr("no `{arguments}` for this system", arguments=action.arguments[0])
    if action.kind in {"type", "write", "dictate", "verbatim"}:
        return tr("type «{arguments}»", arguments=action.arguments[0])
    if action.kind == "run":
        return f"{tr(action.kind)} {shlex.join(action.arguments)}"
    words = [action.kind, *action.arguments]
    known = next((count for count in (3, 2) if " ".join(words[:count]) in _ACTIONS), 1)
    if action.kind == "scroll" and words[-1] == "endless":
        words[-1] = tr("endless")
    return " ".join([tr(" ".join(words[:known])), *words[known:]])
