"""A compiled vocabulary: the graph, its sounds, and what each path through it means."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from slukh.events import SlotValue
from slukh.graph.compiling import ADDRESS, compile_graph
from slukh.graph.continuation import Continuations
from slukh.graph.lexicon import compile_lexicon
from slukh.graph.word_graph import START, Arc, WordGraph
from slukh.text.places import Place
from slukh.units import Ints
from slukh.vocabulary.definition import ANSWERS, WAKE, WAKE_WORD, CommandDefinition, Definition
from slukh.vocabulary.validation import validate

MOST_PRIOR = 2.0
# Other talk passes for dictation a few words at a time, and seldom for a lone letter.
REMARK_WORDS, LETTER_SOUNDS = 3, 3


@dataclass(frozen=True)
class Meaning:
    """Two phrases that differ only in their text mean the same."""

    command: str
    slots: tuple[tuple[str, SlotValue], ...] = field(compare=False)
    text: str = field(compare=False)
    choices: tuple[tuple[str, SlotValue], ...] = ()
    """The slots as the vocabulary writes them, so that two forms of one value are no rivals."""


@dataclass(frozen=True)
class Prior:
    """What a language model adds to the log odds that a phrase was said, and not other Russian."""

    bias: float = 0.0
    a_cost: float = 0.0
    a_word: float = 0.0
    a_sound: float = 0.0
    a_letter: float = 0.0
    a_remark: float = 0.0

    def log_odds(self, cost: float, words: int, sounds: int) -> float:
        """However likely the words, they do not prove that each was heard rightly."""
        odds = self.bias + self.a_cost * cost + self.a_word * words + self.a_sound * sounds
        if words <= REMARK_WORDS:
            odds += self.a_remark if sounds > LETTER_SOUNDS else self.a_letter
        return min(odds, MOST_PRIOR)


FLAT = Prior()


class Grammar:
    """Never changes once built, so any threads may share it."""

    is_running_speech = False
    """Whether it is a language model, whose close rivals are left to the caller."""
    prior = FLAT

    def __init__(self, definition: Definition, origin: Place) -> None:
        validate(definition, origin)
        self._adopt(definition, *compile_graph(definition))

    def _adopt(self, definition: Definition, graph: WordGraph, hub: int) -> None:
        self.definition = definition
        self.commands: dict[str, CommandDefinition] = definition.commands | definition.controls
        self.graph, self._hub = graph, hub
        self.lexicon = compile_lexicon(self.graph)
        self._lines: Ints | None = None
        if all(command.plain for command in self.commands.values()):
            numbers = {name: number for number, name in enumerate(self.commands)}
            self._lines = np.array([numbers[arc.command] for arc in self.graph.arcs], np.int32)
        self._active: dict[tuple[str | None, bool], Ints] = {}
        self._continuations: dict[tuple[int, int], Continuations] = {}

    @cached_property
    def addressed_graph(self) -> WordGraph:
        """The graph just after the wake word was said alone, when it need not be said again."""
        if self._hub == START:
            return self.graph
        skips = np.insert(self.graph.skips, 0, (START, self._hub), axis=0)
        return replace(self.graph, skips=skips)

    def active_commands(self, mode: str | None, *, asleep: bool) -> set[str]:
        """A command that no mode lists is active in all of them."""
        if asleep:
            return {WAKE, WAKE_WORD}
        modes = self.definition.modes
        elsewhere = set[str]().union(*modes.values()) - modes.get(mode or "", {}).keys()
        return self.commands.keys() - elsewhere - set(ANSWERS)

    def active_arcs(self, mode: str | None, *, asleep: bool) -> Ints:
        if (mode, asleep) not in self._active:
            self._active[mode, asleep] = self._arcs_of(self.active_commands(mode, asleep=asleep))
        return self._active[mode, asleep]

    @cached_property
    def answer_arcs(self) -> Ints:
        return self._arcs_of(set(ANSWERS))

    def _arcs_of(self, commands: set[str]) -> Ints:
        wanted = commands | {ADDRESS}
        return np.flatnonzero([arc.command in wanted for arc in self.graph.arcs]).astype(np.int32)

    def continuations(self, graph: WordGraph, arcs: Ints) -> Continuations:
        key = id(graph), id(arcs)
        if key not in self._continuations:
            self._continuations[key] = Continuations(graph, self.lexicon, arcs)
        return self._continuations[key]

    def count_phrases(self, graph: WordGraph, arcs: Ints) -> int:
        """A line of a list is one phrase, however many readings it has; a template is many."""
        if self._lines is None:
            return graph.count_phrases(arcs)
        return int(np.count_nonzero(np.bincount(self._lines[arcs])))

    def meaning(self, arcs: Sequence[Arc]) -> Meaning:
        command = arcs[-1].command
        slots: dict[str, SlotValue] = {}
        for fill in (arc.fill for arc in arcs if arc.fill):
            before = slots.get(fill.slot) if fill.adds else None
            slots[fill.slot] = fill.value if before is None else before + fill.value  # type: ignore[operator]
        text = command if self.commands[command].plain else " ".join(a.text for a in arcs if a.text)
        choices = tuple(sorted(slots.items()))
        for slot in {arc.fill.slot for arc in arcs if arc.fill and arc.fill.as_said}:
            said = (arc.text for arc in arcs if arc.text and arc.fill and arc.fill.slot == slot)
            slots[slot] = " ".join(said)
        return Meaning(command, tuple(sorted(slots.items())), text, choices)


@dataclass(frozen=True)
class Listening:
    """The part of a grammar that is listened for."""

    grammar: Grammar
    graph: WordGraph
    arcs: Ints
