"""Turns a definition into a word graph."""

from dataclasses import dataclass, replace
from functools import cache
from typing import assert_never

from slukh.errors import InputError
from slukh.graph.word_graph import END, START, Arc, Fill, GraphBuilder, WordGraph
from slukh.russian.reading import Reading, read
from slukh.russian.spelling import STRESS_MARK
from slukh.text.places import Place
from slukh.vocabulary.budget import check_words
from slukh.vocabulary.definition import WAKE_WORD, CommandDefinition, Definition
from slukh.vocabulary.expressions import Choice, Expression, Sequence, Slot, Term, Token, Valued

ADDRESS = ""
"""The command of the wake word's arcs where they lead on to another command."""


@dataclass(frozen=True, slots=True)
class _Context:
    command: str
    place: Place
    slot: str = ""
    fill: Fill | None = None


def compile_graph(definition: Definition) -> tuple[WordGraph, int]:
    """Return the graph, and the node at which commands begin: after any wake word."""
    compiler, hub = _Compiler(definition), START
    if WAKE_WORD in definition.controls:
        hub = compiler.builder.node()
        compiler.command(ADDRESS, definition.controls[WAKE_WORD], START, hub)
    for name, command in definition.commands.items():
        compiler.command(name, command, hub, END)
    for name, command in definition.controls.items():
        compiler.command(name, command, START if name == WAKE_WORD else hub, END)
    return compiler.builder.build(), hub


class _Compiler:
    def __init__(self, definition: Definition) -> None:
        self.builder = GraphBuilder()
        self._slots = definition.slots
        self._read = cache(lambda t: read(t.text, definition.pronunciations, shouted=t.shouted))

    def command(self, name: str, command: CommandDefinition, source: int, target: int) -> None:
        for template in command.say:
            if self._add(template.expression, source, target, _Context(name, template.place)):
                raise template.place.error(
                    "this phrase can be said with no word at all. Make one word obligatory."
                )
            check_words(len(self.builder.arcs), template.place)

    def _add(self, expression: Expression, source: int, target: int, context: _Context) -> bool:
        """Join two nodes by an expression, and return whether it can be empty."""
        match expression:
            case Token():
                return self._token(expression, source, target, context)
            case Sequence(()):
                self.builder.skip(source, target)
                return True
            case Sequence(items):
                nodes = [source, *(self.builder.node() for _ in items[1:]), target]
                steps = zip(items, nodes, nodes[1:], strict=False)
                empty = [self._add(item, a, b, context) for item, a, b in steps]
                return all(empty)
            case Choice(options):
                empty = [self._add(option, source, target, context) for option in options]
                return any(empty)
            case Slot(defined, name):
                slot = self._slots[defined]
                inner = replace(context, slot=name, place=slot.place)
                return self._add(slot.expression, source, target, inner)
            case Valued(words, value, as_said):
                inner = replace(context, fill=Fill(context.slot, value, as_said=as_said))
                if self._add(words, source, target, inner):
                    raise context.place.error(
                        "a value of this slot has no obligatory word. Add one."
                    )
                return False
            case Term(word, amount):
                text, fill = word.replace(STRESS_MARK, ""), Fill(context.slot, amount, adds=True)
                self.builder.arcs.append(Arc(source, target, word, text, context.command, fill))
                return False
            case _:
                assert_never(expression)

    def _token(self, token: Token, source: int, target: int, context: _Context) -> bool:
        try:
            readings: list[Reading] = self._read(token)
        except InputError as error:
            raise context.place.error(str(error)) from None
        for words in readings:
            if not words:
                self.builder.skip(source, target)
            nodes = [source, *(self.builder.node() for _ in words[1:]), target]
            text = "" if context.command == ADDRESS else token.text
            for word, before, after in zip(words, nodes, nodes[1:], strict=False):
                self.builder.arcs.append(
                    Arc(before, after, word, text, context.command, context.fill)
                )
                text = ""
        return not all(readings)
