"""One line for each command, to remind people of it: «выдели ‹1…20› слова влево/вправо»."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import takewhile

from slukh.graph.grammar import Grammar
from slukh.runtime.messages import noted, tr
from slukh.russian.alphabet import RUSSIAN
from slukh.russian.spelling import STRESS_MARK, VOWEL_LETTERS
from slukh.vocabulary.definition import LABELS, PROGRAMS, WINDOWS, Definition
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

MOST_VALUES = 4
_SOURCES = {PROGRAMS: noted("a program"), WINDOWS: noted("a window"), LABELS: noted("a label")}
_STRESS = re.compile(f"(?<=[{VOWEL_LETTERS}])\\{STRESS_MARK}")


def outlines_of(grammar: Grammar, names: Iterable[str]) -> list[str]:
    """A reminder line for each named command, then the spelling alphabet if one of them spells.

    Those that can be said only now go first, then the user's own.
    """
    commands = sorted(
        (grammar.commands[name] for name in names),
        key=lambda one: (not one.when, not one.apps, one.is_stock),
    )
    lines = (_outline(one.say[0].expression, grammar.definition) for one in commands if one.say)
    slots = (slot for one in commands for say in one.say for slot in slots_in(say.expression))
    spells = any(grammar.definition.slots[slot.source].finish is with_capitals for slot in slots)
    return list(dict.fromkeys(_STRESS.sub("", one) for one in (*lines, *_alphabet() * spells)))


def _alphabet() -> list[str]:
    words = [f"{letter} {names[1].capitalize()}" for letter, names in RUSSIAN.items() if names[1:]]
    return [", ".join(words[first : first + 3]) for first in range(0, len(words), 3)]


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
