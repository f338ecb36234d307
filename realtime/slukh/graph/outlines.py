"""The help, with a line for each command: «выдели ‹1…20› слова влево/вправо»."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from slukh.graph.grammar import Grammar
from slukh.runtime.messages import noted, tr
from slukh.russian.alphabet import RUSSIAN
from slukh.russian.spelling import STRESS_MARK, VOWEL_LETTERS
from slukh.vocabulary.definition import (
    ANSWERS,
    GROUPS,
    LABELS,
    ONLY,
    PROGRAMS,
    WINDOWS,
    CommandDefinition,
    Definition,
)
from slukh.vocabulary.expressions import (
    NOTHING,
    Choice,
    Expression,
    Slot,
    Token,
    Valued,
    parts,
    slots_in,
)
from slukh.vocabulary.keyboard import with_capitals

MOST_VALUES, EXAMPLES, LETTERS_A_LINE = 4, 3, 3
OWN_GROUP = "мои команды"
_SOURCES = {
    PROGRAMS: noted("a program"),
    WINDOWS: noted("a window"),
    LABELS: noted("a label"),
    GROUPS: noted("a group"),
}
_STRESS = re.compile(f"(?<=[{VOWEL_LETTERS}])\\{STRESS_MARK}", re.IGNORECASE)


class Section(NamedTuple):
    """A part of the help: a heading, and a line for each of some commands."""

    title: str
    lines: list[str]


def groups_of(grammar: Grammar) -> list[str]:
    """The names of a vocabulary's groups."""
    return list(dict.fromkeys(filter(None, map(_group_of, grammar.definition.commands.values()))))


def help_on(grammar: Grammar, names: Iterable[str], group: str | None = None) -> list[Section]:
    """The help for some commands: all of one group, or else the first few of each.

    What can be said only now goes first, then the focused program's group, then the user's own.
    A vocabulary with no groups is listed whole.
    """
    commands = {name: grammar.commands[name] for name in names}
    groups: dict[str, list[str]] = {}
    for name in sorted(commands, key=lambda n: (not commands[n].apps, commands[n].is_stock)):
        title = _group_of(commands[name]) if name in grammar.definition.commands else ""
        is_passing = commands[name].when or commands[name].in_dictation == ONLY or name in ANSWERS
        groups.setdefault(tr("now") if is_passing else title, []).append(name)
    now, controls = groups.pop(tr("now"), []), groups.pop("", [])
    if group is not None or {*groups} <= {OWN_GROUP}:
        listed = groups.get(group, []) if group else [*now, *groups.get(OWN_GROUP, ()), *controls]
        sections = [Section(group or "", outlines_of(grammar, listed))]
    else:
        listed, sections = now, [Section(tr("now"), outlines_of(grammar, now))]
        sections += [Section(t, outlines_of(grammar, n)[:EXAMPLES]) for t, n in groups.items()]
        sections.append(Section(tr("at any time"), outlines_of(grammar, controls)))
    if any(_spells(commands[name], grammar.definition) for name in listed):
        sections.insert(1, Section(tr("the alphabet"), _alphabet()))
    return [section for section in sections if section.lines]


def outlines_of(grammar: Grammar, names: Iterable[str]) -> list[str]:
    """A reminder line for each named command."""
    commands = (grammar.commands[name] for name in names)
    lines = (_outline(one.say[0].expression, grammar.definition) for one in commands if one.say)
    return list(dict.fromkeys(_STRESS.sub("", line) for line in lines))


def _group_of(command: CommandDefinition) -> str:
    return command.group or ("" if command.is_stock else OWN_GROUP)


def _spells(command: CommandDefinition, definition: Definition) -> bool:
    slots = (slot for say in command.say for slot in slots_in(say.expression))
    return any(definition.slots[slot.source].finish is with_capitals for slot in slots)


def _alphabet() -> list[str]:
    letters = sorted(RUSSIAN, key=lambda letter: letter.replace("ё", "её"))
    # A letter with no word of its own, such as ь, goes by its name.
    words = [_STRESS.sub("", RUSSIAN[letter][:2][-1]) for letter in letters]
    pairs = [
        f"{letter.upper()} {word.capitalize()}" for letter, word in zip(letters, words, strict=True)
    ]
    starts = range(0, len(pairs), LETTERS_A_LINE)
    return [", ".join(pairs[first : first + LETTERS_A_LINE]) for first in starts]


def _outline(expression: Expression, definition: Definition, *, is_value: bool = False) -> str:
    """An expression as short text, with the first option of each choice.

    What may be left out is shown only in a value, or where it has a slot.
    """
    inner = partial(_outline, definition=definition, is_value=is_value)
    match expression:
        case Token(text):
            return text
        case Slot(source):
            return _slot(source, definition)
        case Choice(options) if NOTHING in options and not is_value:
            return f"[{inner(options[0])}]" if any(slots_in(expression)) else ""
        case Choice(options):
            return inner(options[0]) if options else ""
        case _:
            return " ".join(filter(None, map(inner, parts(expression))))


def _slot(name: str, definition: Definition) -> str:
    slot = definition.slots[name]
    if slot.source or slot.takes:
        return f"‹{tr(_SOURCES[slot.source]) if slot.source else slot.takes}›"
    values = [v for v in parts(slot.expression) if isinstance(v, Valued) and not v.inflected]
    if len(values) > MOST_VALUES and all(type(one.value) is int for one in values):
        return f"‹{values[0].value}…{values[-1].value}›"
    said = [_outline(one.words, definition, is_value=True) for one in values[: MOST_VALUES + 1]]
    columns = zip(*(one.split()[:-1] for one in said), strict=False)
    shared = " ".join(same[0] for same in takewhile(lambda words: len({*words}) == 1, columns))
    ends = [one.removeprefix(shared).strip() for one in said[:MOST_VALUES]]
    return f"{shared} {'/'.join(ends + ['…'] * (len(ends) < len(said)))}".strip() or "…"
