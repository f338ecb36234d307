"""Slots inside the arguments of actions."""

import re
from collections.abc import Container, Iterable, Mapping
from functools import partial
from urllib.parse import quote

from slukh.events import Action, SlotValue

# `{{name}}` stands for the text `{name}`.
_PLACEHOLDER = re.compile(r"\{(\{[\w-]+\}|[\w-]+)\}")
_URL = re.compile(r"[a-zA-Z][a-zA-Z0-9+.-]+:")
_LEAVING_A_FOLDER = re.compile(r"[/\\]|^\.+$")


def is_url(target: str) -> bool:
    """Whether it begins with a URL scheme, such as `https:`. A drive letter is not one."""
    return bool(_URL.match(target))


def slots_used(arguments: Iterable[str]) -> list[str]:
    """The name in each `{slot}` of some arguments, in order; `{{text}}` is not a slot."""
    return [name for text in arguments for name in _PLACEHOLDER.findall(text) if name[0] != "{"]


def fill_actions(
    actions: tuple[Action, ...],
    repeat: int | str,
    slots: Mapping[str, SlotValue],
    texts: Container[str] = (),
) -> tuple[tuple[Action, ...], int]:
    """The actions with each `{slot}` replaced by its value, and how many times to repeat them.

    A slot's value never becomes more than the one argument that it stands in. `texts` names the
    slots of free text.
    """

    def value(kind: str, match: re.Match[str]) -> str:
        found = match[1] if match[1][0] == "{" else slots[match[1]]
        if match[1] in texts:
            return _as_text(str(found), kind, match.string[: match.start()])
        return str(found).lower() if isinstance(found, bool) else str(found)

    filled = tuple(
        Action(a.kind, tuple(_PLACEHOLDER.sub(partial(value, a.kind), t) for t in a.arguments))
        for a in actions
    )
    return filled, int(slots.get(repeat, 1)) if isinstance(repeat, str) else repeat


def _as_text(text: str, kind: str, before: str) -> str:
    """Free text for its place in an argument, where it must be no option, address or path."""
    if kind == "open":
        return quote(text, safe="") if is_url(before) else _LEAVING_A_FOLDER.sub("_", text)
    return f" {text}" if kind == "run" and not before and text.startswith("-") else text
