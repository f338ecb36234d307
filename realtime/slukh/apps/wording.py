"""How the apps put events into words."""

import shlex

from slukh import Action, Command, Event
from slukh.vocabulary.definition import ASK

REASONS = {
    "not_in_vocabulary": "not in the vocabulary",
    "ambiguous": "fits two phrases",
    "no_majority": "the three voters disagree",
    "too_short": "too short",
    "too_long": "too long",
    "audio_lost": "audio was lost",
}


def describe_meaning(event: Command) -> str:
    if event.command == ASK:
        return f"{event.text} → {event.slots['command']}? Confirm it to go on"
    slots = "".join(f" {name}={value}" for name, value in event.slots.items())
    is_plain = not slots and event.command == event.text
    return event.text if is_plain else f"{event.text} → {event.command}{slots}"


def describe_rival(event: Event) -> str:
    """What a rejected utterance sounded more like, if anything."""
    rival = event.explanation.rival
    return f"похоже на „{rival}“" if rival and not isinstance(event, Command) else ""


def describe_actions(event: Command) -> str:
    steps = "; ".join(map(describe_action, event.actions))
    return steps if event.repeat == 1 else f"{steps} ×{event.repeat}"


def describe_action(action: Action) -> str:
    if action.kind == "unsupported":
        return f"no `{action.arguments[0]}` for this system"
    if action.kind == "type":
        return f"type «{action.arguments[0]}»"
    return f"{action.kind} {(shlex.join if action.kind == 'run' else ' '.join)(action.arguments)}"
