"""Turns a definition into a word graph."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple, assert_never

from slukh.errors import InputError
from slukh.events import SlotValue
from slukh.graph.arcs import ANY_TEXT, END, START, Arc, ArcTable, Fill, Part, Site
from slukh.graph.word_graph import GraphBuilder, WordGraph, graph_of
from slukh.russian.quantities import readings_between
from slukh.russian.reading import Reading, plain_reading, read
from slukh.russian.spelling import STRESS_MARK
from slukh.text.places import Place
from slukh.vocabulary.budget import MOST_WORDS, check_arcs
from slukh.vocabulary.definition import WAKE_WORD, CommandDefinition, Definition, Fixed
from slukh.vocabulary.expressions import (
    Choice,
    Expression,
    FreeText,
    Permutation,
    Repeat,
    Sequence,
    Slot,
    Term,
    Token,
    Valued,
)

ADDRESS = ""
"""The command of the wake word's arcs where they lead on to another command."""
# A number in digits or a Latin name is read in many ways, and each is an arc that is held.
MOST_READINGS = 3 * MOST_WORDS


@dataclass(frozen=True)
class Compiled:
    """A vocabulary's word graph, with the nodes at which its commands begin and end."""

    graph: WordGraph
    hub: int = START
    """Where commands begin: after any wake word."""
    tail: int = END
    """Where they end. It is a node of its own if another command may follow."""


class _Context(NamedTuple):
    command: str
    place: Place
    fixed: Fixed = ()
    finish: Callable[[Any], SlotValue] | None = None
    fill: Fill | None = None


def compile_graph(definition: Definition) -> Compiled:
    """The word graph of a definition. A phrase that cannot be said raises `InputError`."""
    compiler, hub, tail = _Compiler(definition), START, END
    builder, wake_word = compiler.builder, definition.controls.get(WAKE_WORD)
    if wake_word or (definition.chain or 1) > 1:
        hub, tail = builder.node(), builder.node()
        builder.epsilon(tail, END)
    if wake_word:
        compiler.command(ADDRESS, wake_word, START, hub)
    elif hub != START:
        builder.epsilon(START, hub)
    for name, command in (*definition.commands.items(), *definition.controls.items()):
        is_wake_word = command is wake_word
        compiler.command(name, command, START if is_wake_word else hub, tail)
    used = dict.fromkeys(site.defined for site in compiler.sites)
    slots = {name: _compile_slot(definition, name) for name in used}
    return Compiled(_assemble(definition, builder.part(), compiler.sites, slots), hub, tail)


def recompile_slot(compiled: Compiled, definition: Definition, name: str) -> Compiled:
    """The graph with one slot compiled again; `definition` must differ in that slot alone."""
    old = compiled.graph.arcs
    slots = old.slots | {name: _compile_slot(definition, name)}
    return replace(compiled, graph=_assemble(definition, old.frame, list(old.sites), slots))


def _compile_slot(definition: Definition, name: str) -> Part:
    compiler, slot = _Compiler(definition), definition.slots[name]
    compiler.add(slot.expression, START, END, _Context(name, slot.place, finish=slot.finish))
    return compiler.builder.part()


def _assemble(
    definition: Definition, frame: Part, sites: list[Site], slots: dict[str, Part]
) -> WordGraph:
    count = len(frame.arcs)
    for site in sites:
        count += len(slots[site.defined].arcs)
        check_arcs(count, definition.slots[site.defined].place)
    arcs = ArcTable(frame, sites, slots)
    return graph_of(arcs, arcs.epsilons())


class _Compiler:
    def __init__(self, definition: Definition) -> None:
        self.builder = GraphBuilder()
        self.sites: list[Site] = []
        known = definition.pronunciations
        self._has_overrides = bool(known)
        self._read = cache(lambda word, shouted: read(word, known, shouted=shouted))

    def command(self, name: str, command: CommandDefinition, source: int, target: int) -> None:
        for template in command.say:
            context = _Context(name, template.place, template.fixed)
            if self.add(template.expression, source, target, context):
                raise template.place.error(
                    "this phrase can be said with no word at all. Make one word obligatory."
                )

    def add(self, expression: Expression, source: int, target: int, context: _Context) -> bool:
        """Join two nodes by an expression, and return whether it can be empty."""
        match expression:
            case Token():
                return self._token(expression, source, target, context)
            case Valued():
                self._value(expression, source, target, context)
                return False
            case Sequence(()):
                self.builder.epsilon(source, target)
                return True
            case Sequence(items):
                nodes, is_empty = [*self.builder.some_nodes(len(items) - 1), target], True
                for place, (item, after) in enumerate(zip(items, nodes, strict=True)):
                    is_empty &= self.add(item, source, after, context)
                    if type(item) is Token and (more := _beside_a_number(items, place)):
                        self._readings(item, more, source, after, context)
                    source = after
                return is_empty
            case Choice(options):
                empty = [self.add(option, source, target, context) for option in options]
                return any(empty)
            case Permutation(items):
                return self._permutation(items, source, target, context)
            case Slot(defined, name):
                site = Site(source, target, defined, name, context.command, context.fixed)
                self.sites.append(site)
                return False
            case Repeat(item):
                first, last = self.builder.some_nodes(2)
                for ends in ((source, first), (last, first), (last, target)):
                    self.builder.epsilon(*ends)
                return self.add(item, first, last, context)
            case Term(word, amount, cost):
                text = word.replace(STRESS_MARK, "")
                fill = Fill("", amount, adds=True, finish=context.finish)
                self.builder.arcs.append(
                    Arc(source, target, word, text, context.command, fill, cost)
                )
                return False
            case FreeText():
                self.builder.arcs.append(Arc(source, target, "", ANY_TEXT, "", Fill("", ANY_TEXT)))
                return False
            case _:
                assert_never(expression)

    def _value(self, value: Valued, source: int, target: int, context: _Context) -> None:
        fill = Fill("", value.value, False, value.as_said, value.cases, value.inflected)
        # Names come by the thousand, and each of their words has one reading.
        if words := self._plain_words(value.words):
            nodes = [*self.builder.some_nodes(len(words) - 1), target]
            for (word, text), after in zip(words, nodes, strict=True):
                self.builder.arcs.append(Arc(source, after, word, text, context.command, fill))
                source = after
            return
        inside = _Context(context.command, context.place, fill=fill)
        if self.add(value.words, source, target, inside):
            raise context.place.error("a value of this slot has no obligatory word. Add one.")

    def _plain_words(self, expression: Expression) -> list[tuple[str, str]]:
        """Each word as it is said and as it is written; none, unless all are plain Russian."""
        words = []
        for token in expression.items if type(expression) is Sequence else ():
            if self._has_overrides or type(token) is not Token:
                return []
            if not (word := plain_reading(token.said or token.text)):
                return []
            words.append((word, token.text))
        return words

    def _permutation(
        self, items: tuple[Expression, ...], source: int, target: int, context: _Context
    ) -> bool:
        """Join two nodes by the items in any order, and return whether that can be empty.

        There is a node for each set of the items that may have been said so far.
        """
        nodes = [source, *(self.builder.node() for _ in range(2 ** len(items) - 2)), target]
        empty = [
            self.add(item, nodes[said], nodes[said | 1 << place], context)
            for said in range(len(nodes))
            for place, item in enumerate(items)
            if not said & 1 << place
        ]
        return all(empty)

    def _token(self, token: Token, source: int, target: int, context: _Context) -> bool:
        try:
            readings: list[Reading] = self._read(token.said or token.text, token.shouted)
        except InputError as error:
            raise context.place.error(str(error)) from None
        return self._readings(token, readings, source, target, context)

    def _readings(
        self, token: Token, readings: list[Reading], source: int, target: int, context: _Context
    ) -> bool:
        arcs, command = self.builder.arcs, context.command
        for words in readings:
            if not words:
                self.builder.epsilon(source, target)
            before, text = source, "" if command == ADDRESS else token.text
            for place, word in enumerate(words, 1):
                after = target if place == len(words) else self.builder.node()
                arcs.append(Arc(before, after, word, text, command, context.fill, 0, context.fixed))
                before, text = after, ""
        if len(arcs) > MOST_READINGS:
            raise context.place.error(
                "over the limit of {most:,} words, counting each way to read one.",
                most=MOST_READINGS,
            )
        return not all(readings)


def _beside_a_number(items: tuple[Expression, ...], place: int) -> list[Reading]:
    """The readings that a token has only beside its neighbours, where it or one is a number."""
    near = (items[n] if 0 <= n < len(items) else None for n in (place - 1, place, place + 1))
    before, word, after = ((one.said or one.text) if type(one) is Token else "" for one in near)
    return readings_between(before, word, after) if before[-1:].isdigit() or word.isdigit() else []
