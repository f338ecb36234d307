"""How the apps put events into words."""

import re
import shlex

from slukh import Action, Command

REASONS = {
    "not_in_vocabulary": "not in the vocabulary",
    "ambiguous": "fits two phrases",
    "no_majority": "the three voters disagree",
    "too_short": "too short",
    "too_long": "too long",
    "audio_lost": "audio was lost",
}

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Users' text, with nothing in it that a terminal would obey."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def describe_meaning(event: Command) -> str:
    if event.command == "confirm_ask":
        return f"{event.text} → {event.slots['command']}? Confirm it to go on"
    slots = "".join(f" {name}={value}" for name, value in event.slots.items())
    is_plain = not slots and event.command == event.text
    return event.text if is_plain else f"{event.text} → {event.command}{slots}"


def describe_actions(event: Command) -> str:
    steps = "; ".join(map(describe_action, event.actions))
    return steps if event.repeat == 1 else f"{steps} ×{event.repeat}"


def describe_action(action: Action) -> str:
    if action.kind == "unsupported":
        return f"no `{action.arguments[0]}` for this system"
    if action.kind == "type":
        return f"type «{action.arguments[0]}»"
    return f"{action.kind} {(shlex.join if action.kind == 'run' else ' '.join)(action.arguments)}"
