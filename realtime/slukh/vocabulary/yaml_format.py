"""The YAML form of a vocabulary; docs/vocabulary.md is its reference."""

import json
import re
from collections.abc import Iterator

from slukh.errors import InputError
from slukh.events import SlotValue
from slukh.russian.numerals import LARGEST
from slukh.russian.reading import (
    MINUS_SIGN,
    Reading,
    in_a_row,
    lookup_key,
    mend_look_alikes,
    read,
    with_minus,
)
from slukh.text.places import Place, quote
from slukh.text.yamltree import Node, check_version
from slukh.vocabulary.budget import Budget
from slukh.vocabulary.definition import CONTROLS, CommandDefinition, Definition, Template
from slukh.vocabulary.expressions import Choice, Expression, Valued
from slukh.vocabulary.numbers import LONGEST_DIGITS, digit_string, number_range
from slukh.vocabulary.spellings import spoken_words
from slukh.vocabulary.templates import has_forms, parse_template, tidy
from slukh.vocabulary.yaml_actions import KINDS, read_action, read_repeat

FORMAT_VERSION = 1
SECTIONS = ("version", "include", "commands", "slots", "modes", "pronunciations", *CONTROLS)
STEP_KEYS = (*KINDS, "switch")
COMMAND_KEYS = ("say", "confidence", "confirm", "repeat", "do", *STEP_KEYS)
SLOT_KINDS = ("range", "values", "digits")

_JSON_LITERAL = re.compile(r"-?(0|[1-9]\d{0,17})(\.\d+)?|true|false")
_FLAGS = dict.fromkeys(("true", "yes", "on", "да"), True)
_FLAGS |= dict.fromkeys(("false", "no", "off", "нет"), False)
_INTEGER = re.compile(r"[-+]?[0-9]{1,12}")


def read_definition(root: Node, budget: Budget) -> tuple[Definition, list[Node]]:
    """One file's own entries, and the files that it includes."""
    if root.value and not isinstance(root.value, dict):
        raise root.place.error(
            "a YAML vocabulary begins with `commands:`. A plain list goes in a .txt file."
        )
    check_version(root.entries("").get("version", (None, None))[1], FORMAT_VERSION)
    sections = root.fields("a vocabulary", SECTIONS)
    budget.charge_tree(root)

    def entries(section: str) -> dict[str, tuple[Place, Node]]:
        return sections[section].entries(f"`{section}`") if section in sections else {}

    values: list[Template] = []
    definition = Definition(
        commands={
            name: _command(name, *entry, budget) for name, entry in entries("commands").items()
        },
        slots={
            name: _slot(name, *entry, budget, values) for name, entry in entries("slots").items()
        },
        values=values,
        modes={
            name: {item.text("a command's name"): item.place for item in node.items()}
            for name, (_, node) in entries("modes").items()
        },
        pronunciations={
            lookup_key(tidy(word)): _readings(*entry)
            for word, entry in entries("pronunciations").items()
        },
        controls={
            n: _command(n, sections[n].place, sections[n], budget)
            for n in CONTROLS
            if n in sections
        },
    )
    return definition, sections["include"].items() if "include" in sections else []


def _command(name: str, place: Place, node: Node, budget: Budget) -> CommandDefinition:
    what = f"the command {quote(name)}"
    fields = node.fields(what, COMMAND_KEYS) if isinstance(node.value, dict) else {"say": node}
    if not name or "say" not in fields or not fields["say"].items():
        raise place.error(f"{what} needs a name and a phrase, as in `save: сохранить`.")
    steps = list(_steps(fields))
    switches = [node.text("`switch`") for kind, node in steps if kind == "switch"]
    return CommandDefinition(
        place,
        say=tuple(
            _template(item.place, item.text("a phrase"), budget) for item in fields["say"].items()
        ),
        confidence=_confidence(fields["confidence"]) if "confidence" in fields else 0.0,
        switch=switches[-1] if switches else None,
        actions=tuple(read_action(kind, node) for kind, node in steps if kind != "switch"),
        repeat=read_repeat(fields["repeat"]) if "repeat" in fields else 1,
        confirm="confirm" in fields and _flag(fields["confirm"]),
    )


def _steps(fields: dict[str, Node]) -> Iterator[tuple[str, Node]]:
    """In the order in which they are written, with those under `do` in its place."""
    for key, node in fields.items():
        if key == "do":
            for step in node.items():
                yield from step.fields("a step of `do`", STEP_KEYS).items()
        elif key in STEP_KEYS:
            yield key, node


def _flag(node: Node) -> bool:
    text = node.text("`confirm`").lower()
    if text not in _FLAGS:
        raise node.place.error(f"`confirm` must be true or false, not {quote(text)}.")
    return _FLAGS[text]


def _template(place: Place, phrase: str, budget: Budget) -> Template:
    try:
        expression = parse_template(phrase)
    except InputError as error:
        raise place.error(str(error)) from None
    budget.charge_expansion(expression, phrase, place)
    return Template(place, expression, phrase)


def _confidence(node: Node) -> float:
    text = node.text("`confidence`").replace(",", ".")
    if not re.fullmatch(r"0?\.[0-9]+|0|1(\.0+)?", text):
        raise node.place.error(f"`confidence` must be a number from 0 to 1, not {quote(text)}.")
    return float(text)


def _slot(name: str, place: Place, node: Node, budget: Budget, written: list[Template]) -> Template:
    what = f"the slot {quote(name)}"
    fields = {"values": node} if isinstance(node.value, list) else node.fields(what, SLOT_KINDS)
    if len(fields) != 1:
        raise place.error(f"{what} needs exactly one of: {', '.join(SLOT_KINDS)}.")
    [(kind, body)] = fields.items()
    if kind == "values":
        return Template(place, _values(body, budget, written))
    if kind == "range":
        low, high = _bounds(body, kind, -LARGEST, LARGEST, {2})
        expression, takes = number_range(low, high), f"{low}…{high}"
    else:
        low, high = _bounds(body, kind, 1, LONGEST_DIGITS, {1, 2})
        expression, takes = digit_string(low, high), f"{low}…{high} digits"
    budget.charge_expansion(expression, "", place)
    return Template(place, expression, takes)


def _bounds(node: Node, kind: str, least: int, most: int, counts: set[int]) -> tuple[int, int]:
    texts = [re.sub("[ _]", "", item.text("a bound")).replace("−", "-") for item in node.items()]
    if len(texts) in counts and all(map(_INTEGER.fullmatch, texts)):
        low, high = int(texts[0]), int(texts[-1])
        if least <= low <= high <= most:
            return low, high
    raise node.place.error(
        f"`{kind}` must be [lowest, highest]: whole numbers from {least:,} to {most:,}."
    )


def _values(node: Node, budget: Budget, written: list[Template]) -> Expression:
    """Each phrase is added to `written`."""
    options = []
    if isinstance(node.value, dict):
        for said, (place, value) in node.value.items():
            written.append(_template(place, said, budget))
            options.append(Valued(written[-1].expression, _value(value)))
    else:
        # Another spelling of a value is one more way to say the first.
        firsts: dict[tuple[str, ...], SlotValue] = {}
        for item in node.items():
            written.append(_template(item.place, said := item.text("a value"), budget))
            first = firsts.setdefault(spoken_words(said), _value(item, spoken=True))
            options.append(Valued(written[-1].expression, first, as_said=has_forms(said)))
    if not options:
        raise node.place.error("`values` is empty. List what may be said.")
    return Choice(tuple(options))


def _value(node: Node, *, spoken: bool = False) -> SlotValue:
    """Unquoted JSON numbers, true and false are such. All else is text: no, on, 010."""
    text = node.text("a value")
    number = with_minus(text).replace(MINUS_SIGN, "-") if spoken else text
    if not node.quoted and _JSON_LITERAL.fullmatch(number):
        literal: SlotValue = json.loads(number)
        return literal
    return mend_look_alikes(text) if spoken else text


def _readings(place: Place, node: Node) -> list[Reading]:
    readings: list[Reading] = []
    for item in node.items():
        text = item.text("a pronunciation")
        try:
            words = [read(word, {}, shouted=True) for word in tidy(text).split()]
        except InputError as error:
            raise item.place.error(str(error)) from None
        readings += in_a_row(words)
    if not readings or not all(readings):
        raise place.error("the pronunciation is empty. Spell it in Cyrillic: `Qt: кьют`.")
    return readings
