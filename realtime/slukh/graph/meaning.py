"""What a path through the graph means, and how events spell it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from slukh.events import SlotValue
from slukh.graph.arcs import Arc, Fill
from slukh.russian.agreement import person_fits
from slukh.russian.morphology import is_animate
from slukh.vocabulary.definition import CommandDefinition
from slukh.vocabulary.intent_lists import Multiplied


@dataclass(frozen=True)
class Meaning:
    """The command, slot values and text of a phrase.

    Two are equal if their `command` and `choices` are, whatever their text.
    """

    command: str
    slots: tuple[tuple[str, SlotValue], ...] = field(compare=False)
    text: str = field(compare=False)
    choices: tuple[tuple[str, SlotValue], ...] = ()
    """The slots as the vocabulary writes them, so that two forms of one value do not compete."""


def meaning_of(arcs: Sequence[Arc], command: CommandDefinition) -> Meaning:
    """The meaning of a whole path of `command`, with each slot's terms summed into its value."""
    name = arcs[-1].command
    slots = dict(arcs[-1].fixed)
    said_as, written = {}, []
    for slot, run in groupby(arcs, lambda arc: arc.fill and arc.fill.slot):
        words = list(run)
        text = " ".join(arc.text for arc in words if arc.text)
        if slot is not None and (fill := words[-1].fill):
            total = _total([arc.fill for arc in words if arc.fill])
            slots[slot] = fill.finish(total) if fill.finish else total
            if fill.as_said:
                said_as[slot] = text
            if fill.adds and command.is_intent:
                text = str(
                    fill.finish.said(total) if isinstance(fill.finish, Multiplied) else slots[slot]
                )
        written.append(text)
    text = name if command.plain else " ".join(filter(None, written))
    if command.is_intent:
        text = re.sub(r"(?<=\d) (?=[%°]|-[а-я])", "", text)
    choices = tuple(sorted(slots.items()))
    return Meaning(name, tuple(sorted((slots | said_as).items())), text, choices)


def standing_of(command: CommandDefinition) -> tuple[bool, ...]:
    """A command's sort key among those that sound the same; the least is meant.

    The commands of a state go first, then the user's own, then those of one program.
    """
    return not command.when, command.is_stock, not command.apps


def precedence(arcs: Sequence[Arc], command: CommandDefinition) -> tuple[Any, ...]:
    """A path's sort key among those with the same words: the least is meant, a tie is ambiguous.

    A person in the case that the phrase calls for goes first. Then what is written goes before
    another case of a name, and then `standing_of` decides.

    Home Assistant's sentences overlap by design, and its matcher always takes one: that with the
    longest name, then with the most literal text, then the first by its intent's name.
    """
    inflected = {arc.fill.slot for arc in arcs if arc.fill and arc.fill.inflected}
    standing = standing_of(command)
    if not command.is_intent:
        return (_misfits(arcs), len(inflected), standing, 0)
    name = sum(len(arc.text) for arc in arcs if arc.fill and arc.fill.slot == "name")
    literal = sum(len(arc.text) for arc in arcs if not arc.fill)
    meaning = meaning_of(arcs, command)
    is_exact = name and "name" not in inflected
    order = -name if is_exact else 0, -literal, len(inflected), -name
    return (0, 0, standing, 1, *order, meaning.command, repr(meaning.choices))


def _misfits(arcs: Sequence[Arc]) -> int:
    """How many people's names are in a case that the words before them rule out."""
    return sum(
        not person_fits([one.word for one in arcs[:place]], arc.fill.cases)
        for place, arc in enumerate(arcs)
        if arc.fill
        and arc.fill.cases
        and (not place or arcs[place - 1].fill != arc.fill)
        and is_animate(arc.word)
    )


def _total(fills: list[Fill]) -> Any:
    total: Any = fills[0].value
    for fill in fills[1:] if fills[0].adds else ():
        total += fill.value
    return total
