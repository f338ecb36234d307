"""Slots inside the arguments of actions."""

import re
from collections.abc import Iterable, Mapping

from slukh.events import Action, SlotValue

# `{{name}}` stands for the text `{name}`.
_PLACEHOLDER = re.compile(r"\{(\{[\w-]+\}|[\w-]+)\}")


def slots_used(arguments: Iterable[str]) -> list[str]:
    """The name in each `{slot}` of some arguments, in order; `{{text}}` is not a slot."""
    return [name for text in arguments for name in _PLACEHOLDER.findall(text) if name[0] != "{"]


def fill_actions(
    actions: tuple[Action, ...], repeat: int | str, slots: Mapping[str, SlotValue]
) -> tuple[tuple[Action, ...], int]:
    """The actions with each `{slot}` replaced by its value, and how many times to repeat them.

    A slot's value never becomes more than the one argument that it stands in.
    """

    def value(match: re.Match[str]) -> str:
        found = match[1] if match[1][0] == "{" else slots[match[1]]
        return str(found).lower() if isinstance(found, bool) else str(found)

    filled = tuple(
        Action(action.kind, tuple(_PLACEHOLDER.sub(value, text) for text in action.arguments))
        for action in actions
    )
    return filled, int(slots.get(repeat, 1)) if isinstance(repeat, str) else repeat
