"""Home Assistant's sentence files as a vocabulary: an intent is a command, and a list a slot."""

from collections import ChainMap, Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from slukh.runtime.messages import tr
from slukh.text.places import Place, quote
from slukh.text.yamltree import Node
from slukh.vocabulary import expressions
from slukh.vocabulary.budget import Budget
from slukh.vocabulary.definition import (
    CommandDefinition,
    Definition,
    Fixed,
    Template,
)
from slukh.vocabulary.expressions import Choice, Expression, Permutation, Slot
from slukh.vocabulary.intent_lists import Context, Listed, ValueList, read_list
from slukh.vocabulary.ranges import inline_ranges
from slukh.vocabulary.templates import Syntax
from slukh.vocabulary.yaml_values import Phrases, read_rules, read_value

SECTIONS = ("language", "intents", "lists", "expansion_rules", "skip_words")
_UNUSED_SECTIONS = ("responses", "settings", "errors")
HOME_LISTS = ("name", "area", "floor")
"""The lists that Home Assistant fills from the home; no file defines them."""

_Entries = Mapping[str, tuple[Place, Node]]


def is_sentence_file(root: Node) -> bool:
    """Whether a YAML tree has the sections of Home Assistant's format, and no `commands`."""
    keys = {key.lower() for key in root.value} if isinstance(root.value, dict) else set()
    return "commands" not in keys and not keys.isdisjoint(set(SECTIONS) - {"skip_words"})


@dataclass(frozen=True)
class Surroundings:
    """The lists, rules and slots that sentence files may use without defining them."""

    shared: Sequence[Node] = ()
    """The files whose lists, rules and skip words are merged, in order; their own among them."""
    home: Mapping[str, ValueList] = field(default_factory=dict)
    slots: Collection[str] = ()
    """The slot names of the vocabularies that include the files."""
    taken: Counter[str] = field(default_factory=Counter)
    """How many slots have been made of the lists of each name, in these files and in others."""


def read_intents(
    title: str, roots: Sequence[Node], around: Surroundings, budget: Budget
) -> Definition:
    """The definition that some sentence files make together; `title` names them in notices."""
    files = [_sections(root) for root in around.shared]
    rules, lists = dict[str, str](), dict[str, tuple[Place, Node]]()
    for file in files:
        rules |= read_rules(file.get("expansion_rules"), "`expansion_rules`")
        lists = _merged(lists, _entries(file, "lists"))
    reader = _Reader(around, Phrases(budget, Syntax(rules, permutes_unbracketed=True)), lists)
    skip_words = [reader.phrases.skip_words(file.get("skip_words")) for file in files]
    blocks = [
        (name, place, block, _charged(reader.phrases, block))
        for file in map(_sections, roots)
        for name, (place, intent) in _entries(file, "intents").items()
        for block in _blocks(name, place, intent)
    ]
    for name, place, block, phrases in blocks:
        reader.add(name, place, block, phrases)
    definition = reader.finish(title)
    for some in skip_words:
        definition.absorb(Definition(skip_words=some))
    return definition


def known_sections(root: Node) -> Node:
    """A sentence file without the sections that Home Assistant would pass over."""
    entries = root.entries(tr("a sentence file")).items()
    return replace(root, value={key: entry for key, entry in entries if key in SECTIONS})


def _merged(old: _Entries, new: _Entries) -> dict[str, tuple[Place, Node]]:
    """Two mappings as Home Assistant merges them: mappings by key, and lists end to end."""
    found = {**old, **new}
    for key in old.keys() & new.keys():
        (place, node), before = new[key], old[key][1].value
        if isinstance(before, dict) and isinstance(node.value, dict):
            found[key] = place, replace(node, value=_merged(before, node.value))
        elif isinstance(before, list) and isinstance(node.value, list):
            found[key] = place, replace(node, value=[*before, *node.value])
    return found


def _sections(root: Node) -> dict[str, Node]:
    sections = root.fields(tr("a sentence file"), (*SECTIONS, *_UNUSED_SECTIONS))
    language = sections["language"].text("`language`") if "language" in sections else "ru"
    if language.lower().replace("_", "-").partition("-")[0] != "ru":
        raise sections["language"].place.error(
            "Slukh knows only Russian, and this file's language is {language}.",
            language=quote(language),
        )
    return sections


def _entries(fields: Mapping[str, Node], key: str) -> dict[str, tuple[Place, Node]]:
    return fields[key].entries(f"`{key}`") if key in fields else {}


def _blocks(name: str, place: Place, intent: Node) -> list[dict[str, Node]]:
    """The items of an intent's `data`, each by its keys.

    Home Assistant keeps adding keys to these, so one that is not known is no mistake.
    """
    what = tr("the intent {name}", name=quote(name))
    data = intent.entries(what).get("data")
    items = data[1].items() if data else []
    blocks = [{key: node for key, (_, node) in item.entries(what).items()} for item in items]
    if not blocks or not all("sentences" in block for block in blocks):
        raise place.error(
            "{what} needs `data:`, a list whose items each have `sentences:`.", what=what
        )
    return blocks


def _charged(phrases: Phrases, block: dict[str, Node]) -> Phrases:
    """A parser with the block's own rules added, once its sentences' rules are charged."""
    if own := read_rules(block.get("expansion_rules"), "`expansion_rules`"):
        rules = ChainMap(own, cast("dict[str, str]", phrases.syntax.rules))
        phrases = replace(phrases, syntax=replace(phrases.syntax, rules=rules))
    phrases.charge_rules(block["sentences"])
    return phrases


class _Reader:
    def __init__(
        self, around: Surroundings, phrases: Phrases, lists: dict[str, tuple[Place, Node]]
    ) -> None:
        self.phrases = phrases
        self._around, self._lists = around, lists
        self._definition = Definition()
        self._read: dict[int, Listed] = {}
        self._sources: dict[tuple[int, Context], str | None] = {}
        self._slots: dict[tuple[int, tuple[int, ...]], tuple[str, Listed]] = {}
        """By the list, and the values that are chosen from it."""
        self._said: dict[str, tuple[Place, list[Template]]] = {}
        self._left_out = 0
        self._needs_home = False

    def add(self, intent: str, place: Place, block: dict[str, Node], phrases: Phrases) -> None:
        lists = ChainMap(_entries(block, "lists"), self._lists)
        context, fixed = Context.of(block), _fixed(block)
        for phrase in phrases.each(block["sentences"], tr("a sentence")):
            self._needs_home = False
            if expression := self._bound(phrase.expression, lists, context):
                _, say = self._said.setdefault(intent, (place, []))
                say.append(Template(phrase.place, expression, phrase.text, fixed))
            else:
                self._left_out += self._needs_home

    def finish(self, file: str) -> Definition:
        definition = self._definition
        for intent, (place, say) in self._said.items():
            definition.commands[intent] = CommandDefinition(place, tuple(say), is_intent=True)
        for (_, chosen), (name, one) in self._slots.items():
            definition.slots[name] = one.slot(chosen) if isinstance(one, ValueList) else one
        said = (phrase for command in definition.commands.values() for phrase in command.say)
        definition.slots |= inline_ranges(said, self.phrases.budget)
        if self._left_out:
            definition.notices.append(
                tr(
                    "{file}: left out {left_out} of the sentences, which need {{name}}, {{area}} "
                    "or {{floor}}. List those, or use `serve --home-assistant`.",
                    file=file,
                    left_out=self._left_out,
                )
            )
        return definition

    def _bound(
        self, expression: Expression, lists: _Entries, context: Context
    ) -> Expression | None:
        """The expression with a slot for each list, less the branches whose lists cannot be heard.

        None if no branch is left.
        """
        match expression:
            case Slot(source, name):
                defined = self._source(source, lists, context)
                return Slot(defined, name) if defined else None
            case Choice(options):
                kept = [bound for o in options if (bound := self._bound(o, lists, context))]
                return Choice(tuple(kept)) if kept else None
            case expressions.Sequence(items) | Permutation(items):
                kept = [bound for item in items if (bound := self._bound(item, lists, context))]
                return type(expression)(tuple(kept)) if len(kept) == len(items) else None
            case _:
                return expression

    def _source(self, name: str, lists: _Entries, context: Context) -> str | None:
        """The name of the slot that stands for a list in a context; None if it cannot be heard.

        A list becomes one slot for each set of its values that some sentences take.
        """
        if name in self._around.slots:
            return name
        listed: Listed | None = self._around.home.get(name)
        if listed is None and name in lists:
            place, node = lists[name]
            if id(node) not in self._read:
                values = self._definition.values
                self._read[id(node)] = read_list(name, place, node, self.phrases, values)
            listed = self._read[id(node)]
        if listed is None:
            if name not in HOME_LISTS:
                return name
            self._needs_home = True
            return None
        if (key := (id(listed), context)) not in self._sources:
            self._sources[key] = self._slot_of(name, listed, context)
        return self._sources[key]

    def _slot_of(self, name: str, listed: Listed, context: Context) -> str | None:
        chosen: tuple[int, ...] = ()
        if isinstance(listed, ValueList):
            self.phrases.budget.charge_context(len(listed.values), listed.place)
            if not (chosen := listed.chosen(context)):
                return None
        if (key := (id(listed), chosen)) not in self._slots:
            self._slots[key] = self._free_name(name), listed
        return self._slots[key][0]

    def _free_name(self, name: str) -> str:
        taken = self._around.taken
        taken[name] += 1
        return name if taken[name] == 1 else f"{name} {taken[name]}"


def _fixed(block: dict[str, Node]) -> Fixed:
    """The slot values that a block sets without their being said.

    A list, such as one of domains, is given as one text with commas.
    """
    return tuple(
        (name, read_value(node))
        if isinstance(node.value, str)
        else (name, ",".join(item.text(tr("a slot's value")) for item in node.items()))
        for name, (_, node) in _entries(block, "slots").items()
    )
