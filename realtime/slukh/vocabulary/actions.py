"""What a command does: its actions as a file writes them, and with the slots filled in."""

import os
import re
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import cast

from slukh.errors import InputError
from slukh.events import Action, ActionKind, SlotValue
from slukh.text.places import quote, suggest
from slukh.text.yamltree import Node
from slukh.vocabulary.keys import parse_chord

KINDS = ("keys", "type", "run", "open", "click", "scroll", "wait")
SYSTEMS = ("linux", "windows", "macos", "default")
BUTTONS = ("left", "right", "middle", "double")
DIRECTIONS = ("up", "down", "left", "right")
MOST_REPEATS = 100
LONGEST_WAIT_S = 10

_THIS_SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
# `{{name}}` stands for the text `{name}`.
_PLACEHOLDER = re.compile(r"\{(\{[\w-]+\}|[\w-]+)\}")
_URL = re.compile(r"[a-zA-Z][a-zA-Z0-9+.-]+:")


def read_action(kind: str, node: Node) -> Action:
    """Every system's variant is checked, and this system's is kept."""
    variants = node.fields(f"`{kind}`", SYSTEMS) if isinstance(node.value, dict) else {}
    actions = {name: _read(kind, value) for name, value in (variants or {"default": node}).items()}
    return actions.get(_THIS_SYSTEM) or actions.get("default") or Action("unsupported", (kind,))


def read_repeat(node: Node) -> int | str:
    """A count, or the name of the slot that gives it."""
    text = node.text("`repeat`")
    if slot := re.fullmatch(r"\{([\w-]+)\}", text):
        return slot[1]
    if not re.fullmatch("[0-9]{1,3}", text) or not 1 <= int(text) <= MOST_REPEATS:
        raise node.place.error(
            f'`repeat` must be a number from 1 to {MOST_REPEATS}, or "{{slot}}".'
        )
    return int(text)


def slots_used(arguments: Iterable[str]) -> list[str]:
    return [name for text in arguments for name in _PLACEHOLDER.findall(text) if name[0] != "{"]


def fill_actions(
    actions: tuple[Action, ...], repeat: int | str, slots: Mapping[str, SlotValue]
) -> tuple[tuple[Action, ...], int]:
    """A slot's value never becomes more than the one argument that it stands in."""

    def value(match: re.Match[str]) -> str:
        found = match[1] if match[1][0] == "{" else slots[match[1]]
        return str(found).lower() if isinstance(found, bool) else str(found)

    filled = tuple(
        Action(action.kind, tuple(_PLACEHOLDER.sub(value, text) for text in action.arguments))
        for action in actions
    )
    return filled, int(slots.get(repeat, 1)) if isinstance(repeat, str) else repeat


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


def _read(kind: str, node: Node) -> Action:
    if kind == "run" and not isinstance(node.value, list):
        raise node.place.error("`run` must be a list: [program, argument, argument].")
    if kind == "run":
        arguments = [item.verbatim("an argument") for item in node.items()]
    elif kind in {"keys", "scroll"}:
        texts = (item.text(f"`{kind}`") for item in node.items())
        arguments = [word for text in texts for word in re.sub(r" \+ (?=\S)", "+", text).split()]
    else:
        arguments = [node.verbatim("`type`") if kind == "type" else node.text(f"`{kind}`")]
    if not arguments or not arguments[0]:
        raise node.place.error(f"`{kind}` is empty. Fill it in or remove it.")
    if kind == "open" and not is_url(arguments[0]) and not arguments[0].startswith(("{", "~")):
        arguments[0] = os.fspath(Path(node.place.file).absolute().parent / arguments[0])
    try:
        return Action(cast("ActionKind", kind), check_arguments(kind, tuple(arguments)))
    except InputError as error:
        raise node.place.error(str(error)) from None
