"""The names in a Home Assistant home, as lists for its sentences, and its sentence triggers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from slukh.errors import InputError
from slukh.russian.reading import read
from slukh.text.places import Place
from slukh.vocabulary.budget import Budget, size
from slukh.vocabulary.definition import CommandDefinition, Definition, Template
from slukh.vocabulary.expressions import (
    Choice,
    Expression,
    Slot,
    Token,
    parts,
    slots_in,
    with_sources,
)
from slukh.vocabulary.intent_lists import Facts, ValueList
from slukh.vocabulary.ranges import inline_ranges
from slukh.vocabulary.templates import INLINE_RANGE, Syntax, parse_template
from slukh.vocabulary.text_slots import text_slot
from slukh.vocabulary.validation import slot_names
from slukh.vocabulary.values import offered

MOST_NAMES, MOST_NAME_WORDS, LONGEST_NAME = 5_000, 25_000, 200
MOST_TRIGGERS, LONGEST_TRIGGER_WORDS = 500, 200
PLACE = Place("Home Assistant")
# No file can name a slot with a space.
_WILDCARD = "any-words"


@dataclass(frozen=True)
class Thing:
    """An entity, an area or a floor."""

    name: str
    aliases: tuple[str, ...] = ()
    domain: str = ""
    device_class: str = ""


@dataclass(frozen=True)
class Home:
    """What a Home Assistant installation exposes to voice control."""

    entities: tuple[Thing, ...] = ()
    areas: tuple[Thing, ...] = ()
    floors: tuple[Thing, ...] = ()
    triggers: tuple[str, ...] = ()
    """The sentences that start automations."""


def home_lists(home: Home) -> tuple[dict[str, ValueList], list[str]]:
    """The lists `name`, `area` and `floor` of a home, and the names that cannot be said."""
    things = {"name": home.entities, "area": home.areas, "floor": home.floors}
    _check_size([one for some in things.values() for one in some])
    lists, unsayable = {}, []
    for key, some in things.items():
        # Two things of one name are one value, and Home Assistant chooses between them.
        firsts: dict[str, str] = {}
        meant: dict[str, list[Thing]] = defaultdict(list)
        for thing, name in _names(some):
            if len(name) > LONGEST_NAME:
                unsayable.append(name)
            else:
                meant[firsts.setdefault(_folded(name), name)].append(thing)
        offer = offered({name: alike[0].name for name, alike in meant.items()}, {}, PLACE)
        lists[key] = ValueList(PLACE, offer.values, [_facts(meant[name]) for name in offer.given])
        unsayable += offer.unsayable
    return lists, unsayable


def add_triggers(definition: Definition, home: Home) -> int:
    """Add a command for each sentence trigger, named by its sentence, and return their count.

    Whatever is in braces is a range or else a wildcard. One that cannot be said or is over a limit
    is left out.
    """
    commands = {}
    for sentence in home.triggers[:MOST_TRIGGERS]:
        with suppress(InputError):
            parsed = parse_template(sentence, Syntax(permutes_unbracketed=True))
            if size(parsed, {}) > LONGEST_TRIGGER_WORDS or not _needs_a_word(parsed):
                continue
            expression = with_sources(
                parsed, lambda s: s if INLINE_RANGE.fullmatch(s) else _WILDCARD
            )
            say = (Template(PLACE, expression),)
            slots = inline_ranges(say, Budget())
            if any(slot.source == _WILDCARD for slot in slots_in(expression)):
                slots[_WILDCARD] = text_slot(PLACE)
            slot_names(expression, Definition(slots=slots), PLACE)
            definition.slots |= slots
            commands[sentence] = CommandDefinition(PLACE, say, is_intent=True)
    definition.commands |= commands
    return len(commands)


def _check_size(things: Sequence[Thing]) -> None:
    if sum(1 + len(one.aliases) for one in things) > MOST_NAMES:
        raise PLACE.error(
            "over the limit of {most:,} names. Expose fewer entities.", most=MOST_NAMES
        )
    names = (name for _, name in _names(things) if len(name) <= LONGEST_NAME)
    if sum(len(name.split()) for name in names) > MOST_NAME_WORDS:
        raise PLACE.error(
            "over the limit of {most:,} words in names. Expose fewer entities.",
            most=MOST_NAME_WORDS,
        )


def _needs_a_word(expression: Expression) -> bool:
    """Whether every way to say it has a word. A part that cannot be heard raises `InputError`."""
    if isinstance(expression, Token):
        return all(read(expression.said or expression.text, {}, shouted=expression.shouted))
    if isinstance(expression, Slot):
        return bool(INLINE_RANGE.fullmatch(expression.source))
    each = [_needs_a_word(part) for part in parts(expression)]
    return all(each) if isinstance(expression, Choice) else any(each)


def _names(things: Sequence[Thing]) -> Iterator[tuple[Thing, str]]:
    """Each thing with each of its names; every main name comes before any alias."""
    yield from ((thing, thing.name) for thing in things)
    yield from ((thing, alias) for thing in things for alias in thing.aliases)


def _folded(name: str) -> str:
    return " ".join(name.lower().replace("ё", "е").split())


def _facts(things: list[Thing]) -> Facts:
    if not things[0].domain:
        return {}
    return {
        "domain": frozenset(thing.domain for thing in things),
        "device_class": frozenset(thing.device_class for thing in things),
    }
