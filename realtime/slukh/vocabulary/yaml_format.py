"""The YAML form of a vocabulary; docs/vocabulary.md is its reference."""

import re
from collections.abc import Iterator
from dataclasses import replace

from slukh.errors import InputError
from slukh.runtime.messages import tr
from slukh.russian.reading import Reading, in_a_row, lookup_key, read
from slukh.text.places import Place, quote
from slukh.text.yamltree import Node, check_version
from slukh.vocabulary.definition import (
    ALSO,
    CONTROLS,
    LONGEST_CHAIN,
    ONLY,
    CommandDefinition,
    Definition,
    Template,
)
from slukh.vocabulary.ranges import inline_ranges
from slukh.vocabulary.templates import tidy
from slukh.vocabulary.yaml_actions import KINDS, read_action, read_repeat
from slukh.vocabulary.yaml_slots import read_slot
from slukh.vocabulary.yaml_values import Phrases, read_flag

FORMAT_VERSION = 1
SECTIONS = (
    *("version", "include", "commands", "slots", "rules", "skip_words", "chain", "modes"),
    *("pronunciations", "words", "app", "group", *CONTROLS),
)
STEP_KEYS = (*KINDS, "switch")
COMMAND_KEYS = (
    *("say", "confidence", "confirm", "repeat", "app", "when", "then", "in_dictation", "do"),
    *STEP_KEYS,
)


def read_sections(root: Node) -> dict[str, Node]:
    """A vocabulary file's top-level sections by name, once its shape and version are checked."""
    if root.value and not isinstance(root.value, dict):
        raise root.place.error(
            "a YAML vocabulary begins with `commands:`. A plain list goes in a .txt file."
        )
    check_version(root.entries("").get("version", (None, None))[1], FORMAT_VERSION)
    return root.fields(tr("a vocabulary"), SECTIONS)


def read_definition(sections: dict[str, Node], phrases: Phrases) -> Definition:
    """The definition of one file's own entries, without those of the files that it includes."""

    def entries(section: str) -> dict[str, tuple[Place, Node]]:
        return sections[section].entries(f"`{section}`") if section in sections else {}

    for section, node in sections.items() if phrases.syntax.rules else ():
        if section != "rules":
            phrases.charge_rules(node)
    skip_words = phrases.skip_words(sections.get("skip_words"))
    chain = _chain(sections["chain"]) if "chain" in sections else None
    values: list[Template] = []
    definition = Definition(
        commands={
            name: _command(name, *entry, phrases) for name, entry in entries("commands").items()
        },
        slots={
            name: read_slot(name, *entry, phrases, values)
            for name, entry in entries("slots").items()
        },
        values=values,
        modes={
            name: {item.text(tr("a command's name")): item.place for item in node.items()}
            for name, (_, node) in entries("modes").items()
        },
        pronunciations={
            lookup_key(tidy(word)): _readings(*entry)
            for word, entry in entries("pronunciations").items()
        },
        controls={
            n: _command(n, sections[n].place, sections[n], phrases)
            for n in CONTROLS
            if n in sections
        },
        skip_words=skip_words,
        own_words=_own_words(sections["words"]) if "words" in sections else {},
        chain=chain,
    )
    apps = _names(sections, "app")
    group = sections["group"].text("`group`") if "group" in sections else ""
    if apps or group:
        definition.commands = {
            name: replace(one, apps=one.apps or apps, group=group)
            for name, one in definition.commands.items()
        }
    commands = (definition.commands | definition.controls).values()
    definition.slots |= inline_ranges((t for one in commands for t in one.say), phrases.budget)
    return definition


def _chain(node: Node) -> int:
    text = node.text("`chain`")
    if text not in map(str, range(1, LONGEST_CHAIN + 1)):
        raise node.place.error(
            "`chain` is the most commands in one breath, from 1 to {most}, and not {text}.",
            most=LONGEST_CHAIN,
            text=quote(text),
        )
    return int(text)


def _command(name: str, place: Place, node: Node, phrases: Phrases) -> CommandDefinition:
    what = tr("the command {name}", name=quote(name))
    fields = node.fields(what, COMMAND_KEYS) if isinstance(node.value, dict) else {"say": node}
    if not name or "say" not in fields or not fields["say"].items():
        raise place.error("{what} needs a name and a phrase, as in `save: сохранить`.", what=what)
    steps = list(_steps(fields))
    switches = [node.text("`switch`") for kind, node in steps if kind == "switch"]
    return CommandDefinition(
        place,
        say=tuple(phrases.each(fields["say"], tr("a phrase"))),
        confidence=_confidence(fields["confidence"]) if "confidence" in fields else 0.0,
        switch=switches[-1] if switches else None,
        actions=tuple(read_action(kind, node) for kind, node in steps if kind != "switch"),
        repeat=read_repeat(fields["repeat"]) if "repeat" in fields else 1,
        confirm="confirm" in fields and read_flag(fields["confirm"], "confirm"),
        apps=_names(fields, "app"),
        when=_names(fields, "when"),
        then=fields["then"].text("`then`").lower() if "then" in fields else None,
        in_dictation=_in_dictation(fields["in_dictation"]) if "in_dictation" in fields else None,
    )


def _in_dictation(node: Node) -> str:
    if (text := node.text("`in_dictation`").lower()) not in {ONLY, ALSO}:
        raise node.place.error("`in_dictation` must be only or also.")
    return text


def _own_words(node: Node) -> dict[str, Place]:
    texts = {" ".join(item.text(tr("a word")).split()): item.place for item in node.items()}
    return {text: place for text, place in texts.items() if text}


def _names(fields: dict[str, Node], key: str) -> frozenset[str]:
    if key not in fields:
        return frozenset()
    names = frozenset(item.text(f"`{key}`").lower() for item in fields[key].items())
    if not names or "" in names:
        raise fields[key].place.error("`{kind}` is empty. Fill it in or remove it.", kind=key)
    return names


def _steps(fields: dict[str, Node]) -> Iterator[tuple[str, Node]]:
    """A command's steps as (kind, node), in written order, with those under `do` in its place."""
    for key, node in fields.items():
        if key == "do":
            for step in node.items():
                yield from step.fields(tr("a step of `do`"), STEP_KEYS).items()
        elif key in STEP_KEYS:
            yield key, node


def _confidence(node: Node) -> float:
    text = node.text("`confidence`").replace(",", ".")
    if not re.fullmatch(r"0?\.[0-9]+|0|1(\.0+)?", text):
        raise node.place.error(
            "`confidence` must be a number from 0 to 1, not {text}.", text=quote(text)
        )
    return float(text)


def _readings(place: Place, node: Node) -> list[Reading]:
    readings: list[Reading] = []
    for item in node.items():
        text = item.text(tr("a pronunciation"))
        try:
            words = [read(word, {}, shouted=True) for word in tidy(text).split()]
        except InputError as error:
            raise item.place.error(str(error)) from None
        readings += in_a_row(words)
    if not readings or not all(readings):
        raise place.error("the pronunciation is empty. Spell it in Cyrillic: `Qt: кьют`.")
    return readings
