"""The arguments that each kind of action takes."""

import re

from slukh.actions.filling import slots_used
from slukh.actions.keys import parse_chord
from slukh.errors import InputError
from slukh.text.places import quote, suggest

BUTTONS = ("left", "right", "middle", "double")
DIRECTIONS = ("up", "down", "left", "right")
MOST_REPEATS = 100
LONGEST_WAIT_S = 10

_URL = re.compile(r"[a-zA-Z][a-zA-Z0-9+.-]+:")


def check_arguments(kind: str, arguments: tuple[str, ...]) -> tuple[str, ...]:
    """Return them in their usual spelling. Those that hold a slot are checked once it is filled."""
    match kind, [text.lower() for text in arguments]:
        case "keys", _:
            return tuple(t if slots_used([t]) else str(parse_chord(t)) for t in arguments)
        case _ if slots_used(arguments) and kind in {"click", "scroll", "wait"}:
            return arguments
        case "click", [button] if button in BUTTONS:
            return (button,)
        case "click", _:
            raise InputError(f"`click` cannot be {quote(arguments[0])}.{suggest('', BUTTONS)}")
        case "scroll", [way, *count] if way in DIRECTIONS and _within(count or ["1"], MOST_REPEATS):
            return (way, *count)
        case "scroll", _:
            raise InputError("`scroll` must be up, down, left or right, then any count: `down 5`.")
        case "wait", [seconds] if _within([seconds.replace(",", ".")], LONGEST_WAIT_S):
            return (seconds.replace(",", "."),)
        case "wait", _:
            raise InputError(f"`wait` must be from 0 to {LONGEST_WAIT_S} seconds.")
    return arguments


def is_url(target: str) -> bool:
    return bool(_URL.match(target))


def _within(texts: list[str], most: int) -> bool:
    match texts:
        case [text] if re.fullmatch(r"[0-9]{1,3}(\.[0-9]+)?", text):
            return float(text) <= most
    return False
