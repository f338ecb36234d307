"""The arguments that each kind of action takes."""

import re

from slukh.actions.filling import slots_used
from slukh.actions.keys import MODIFIERS, parse_chord
from slukh.runtime.messages import bad_input
from slukh.text.places import quote, suggest

BUTTONS = ("left", "right", "middle", "double")
DIRECTIONS = ("up", "down", "left", "right")
MOST_REPEATS = 100
LONGEST_WAIT_S = 10
LONGEST_NUDGE = 5_000
GRIPS = ("mark", "drag", "hold", "release")
WINDOW_REQUESTS = ("next", "previous", "minimize", "maximize", "restore", "close")
OWN_REQUESTS = (
    *("allow", "forbid", "commands", "practise", "install", "menu", "learn", "forget"),
    "formulas",
    *("microphone next", "microphone default", "sensitivity up", "sensitivity down"),
)

_OF_FEW_FORMS = {
    "click",
    "scroll",
    "wait",
    "grid",
    "pointer",
    "numbers",
    "show",
    "window",
    "hold",
    "layout",
    "slukh",
}


def check_arguments(kind: str, arguments: tuple[str, ...]) -> tuple[str, ...]:
    """An action's arguments in their usual spelling; wrong ones raise `InputError`.

    Those that hold a slot are checked once it is filled.
    """
    match kind, [text.lower() for text in arguments]:
        case "keys", _:
            return tuple(t if slots_used([t]) else str(parse_chord(t)) for t in arguments)
        case _ if slots_used(arguments) and kind in _OF_FEW_FORMS:
            return arguments
        case "click", [button] if button in BUTTONS:
            return (button,)
        case "click", _:
            raise bad_input(
                "`click` cannot be {arguments}.{hint}",
                arguments=quote(arguments[0]),
                hint=suggest("", BUTTONS),
            )
        case "scroll", [way, *count] if way in DIRECTIONS and _within(count or ["1"], MOST_REPEATS):
            return (way, *count)
        case "scroll", [way, "endless"] if way in DIRECTIONS:
            return (way, "endless")
        case "scroll", ["stop"]:
            return ("stop",)
        case "scroll", _:
            raise bad_input(
                "`scroll` must be up, down, left or right, then any count or `endless`: "
                "`down 5`. Or it is `stop`."
            )
        case "wait", [seconds] if _within([seconds.replace(",", ".")], LONGEST_WAIT_S):
            return (seconds.replace(",", "."),)
        case "wait", _:
            raise bad_input("`wait` must be from 0 to {most} seconds.", most=LONGEST_WAIT_S)
    return _check_screen(kind, arguments)


def _check_screen(kind: str, arguments: tuple[str, ...]) -> tuple[str, ...]:
    match kind, [text.lower() for text in arguments]:
        case "grid" | "numbers", ["open" | "true"]:
            return ("open",)
        case "grid" | "numbers", [word] if re.fullmatch("close|[0-9]{1,9}", word):
            return (word,)
        case "grid", ["back"]:
            return ("back",)
        case "grid", _:
            raise bad_input("`grid` must be open, close, back, or the digits of cells.")
        case "numbers", _:
            raise bad_input("`numbers` must be open, close, or the number to press.")
        case "pointer", [grip] if grip in GRIPS:
            return (grip,)
        case "pointer", [way, far] if way in DIRECTIONS and _within([far], LONGEST_NUDGE):
            return (way, far)
        case "pointer", _:
            raise bad_input(
                "`pointer` must be mark, drag, hold, release, or a way and pixels: `left 20`."
            )
        case "show", ["commands" | "nothing" as what]:
            return (what,)
        case "show", ["commands", _]:
            return ("commands", arguments[1])
        case "show", _:
            raise bad_input("`show` must be commands, with any group's name, or nothing.")
    return _check_switches(kind, arguments)


def _check_switches(kind: str, arguments: tuple[str, ...]) -> tuple[str, ...]:
    match kind, [text.lower() for text in arguments]:
        case "again" | "scratch", ["true"]:
            return ()
        case "again" | "scratch", [_]:
            raise bad_input("write `{kind}: true`, or remove it.", kind=kind)
        case "dictation", ["start" | "stop" as word]:
            return (word,)
        case "dictation", _:
            raise bad_input("`dictation` must be start or stop.")
    return _check_requests(kind, arguments)


def _check_requests(kind: str, arguments: tuple[str, ...]) -> tuple[str, ...]:
    match kind, (words := tuple(text.lower() for text in arguments)):
        case "window", [request] if request in WINDOW_REQUESTS:
            return words
        case "window", ["snap", "left" | "right"]:
            return words
        case "window", ["workspace", which] if re.fullmatch("next|previous|[1-9][0-9]?", which):
            return words
        case "window", ["close", _]:
            return ("close", arguments[1])
        case "window", _:
            raise bad_input(
                "`window` must be one of {words}; `snap left` or `snap right`; or `workspace` "
                "with a number, next or previous.",
                words=", ".join(WINDOW_REQUESTS),
            )
        case "hold", ["nothing"]:
            return words
        case "hold", [names] if (chord := parse_chord(names)).key in MODIFIERS:
            return (str(chord),)
        case "hold", _:
            raise bad_input("`hold` must be modifiers, such as ctrl+shift, or nothing.")
        case "layout", ["next"]:
            return words
        case "layout", _:
            raise bad_input("`layout` must be next.")
        case "slukh", _ if " ".join(words) in OWN_REQUESTS:
            return words
        case "slukh", _:
            raise bad_input("`slukh` must be one of {words}.", words=", ".join(OWN_REQUESTS))
    return arguments


def _within(texts: list[str], most: int) -> bool:
    match texts:
        case [text] if re.fullmatch(r"[0-9]{1,4}(\.[0-9]+)?", text):
            return float(text) <= most
    return False
