"""A compiled vocabulary: the graph, its sounds, and what each path through it means."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from slukh.graph.arcs import START, Arc
from slukh.graph.compiling import ADDRESS, Compiled, compile_graph, recompile_slot
from slukh.graph.continuation import Continuations
from slukh.graph.lexicon import Lexicon, compile_lexicon
from slukh.graph.meaning import Meaning, meaning_of, precedence, standing_of
from slukh.graph.word_graph import WordGraph
from slukh.text.places import Place
from slukh.units import Ints
from slukh.vocabulary.definition import (
    ANSWERS,
    NOWHERE,
    SLEEP,
    WAKE,
    WAKE_WORD,
    CommandDefinition,
    Definition,
    Scene,
    SlotDefinition,
    Template,
)
from slukh.vocabulary.expressions import Token, in_order, one_of, optional
from slukh.vocabulary.spellings import spoken_words
from slukh.vocabulary.validation import validate

FILLER, NEGATION = "filler", "negation"
"""The commands of a grammar's `fillers`."""
DENIALS = ("не",)
"""Just before a command, these call it off; and the next do so anywhere in the talk around it."""
REFUSALS = ("не на+до", "не ну+жно", "не сто+ит", "не хочу+", "нельзя+")
# In log units. Without it, one long phrase is as good as the short ones that it begins and ends in.
CHAIN_COST = 6.0
MOST_PRIOR = 2.0
# Other talk passes for dictation a few words at a time, and seldom for a lone letter.
REMARK_WORDS, LETTER_SOUNDS = 3, 3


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
    has_habits = True
    """Whether speech may hesitate and pause in it."""
    prior = FLAT
    fillers: "Grammar | None" = None
    """Of its skip words."""

    def __init__(self, definition: Definition, origin: Place) -> None:
        validate(definition, origin)
        self._adopt(definition, compile_graph(definition))
        self.fillers = _fillers(definition, origin) if definition.skip_words else None

    def _adopt(
        self, definition: Definition, compiled: Compiled, like: Lexicon | None = None
    ) -> None:
        self.definition = definition
        self.commands: dict[str, CommandDefinition] = definition.commands | definition.controls
        self.chain = definition.chain or 1
        self.has_wake_word = WAKE_WORD in definition.controls
        self.graph, self._compiled = compiled.graph, compiled
        self.lexicon = compile_lexicon(self.graph, like)
        self._is_list = all(command.plain for command in self.commands.values())
        self._conditional = {n: c for n, c in self.commands.items() if c.apps or c.when}
        self._active: dict[tuple[str | None, bool, frozenset[str]], Ints] = {}
        self._counts: dict[tuple[int, int], int] = {}
        self._looped: dict[WordGraph, WordGraph] = {}
        self._continuations: dict[tuple[int, int], Continuations] = {}

    def with_slot(self, name: str, slot: SlotDefinition) -> "Grammar":
        """Only that slot is compiled again."""
        definition = replace(self.definition, slots=self.definition.slots | {name: slot})
        other = object.__new__(Grammar)
        other._adopt(definition, recompile_slot(self._compiled, definition, name), self.lexicon)
        other.fillers = self.fillers
        return other

    @cached_property
    def addressed_graph(self) -> WordGraph:
        """The graph just after the wake word was said alone, when it need not be said again."""
        hub = self._compiled.hub
        return self.graph.with_epsilons({(START, hub): 0}) if self.has_wake_word else self.graph

    @cached_property
    def skip_words(self) -> tuple[str, ...]:
        """Each word of them, as it is pronounced."""
        arcs = self.fillers.graph.arcs if self.fillers else ()
        return tuple(dict.fromkeys(arc.word for arc in arcs if arc.command == FILLER))

    @property
    def beginnings(self) -> list[int]:
        """The nodes at which a command may begin."""
        return list(self.graph.epsilon_closure[self._compiled.hub])

    def looped(self, graph: WordGraph) -> WordGraph:
        """`graph` or `addressed_graph`, where one command may follow another if any can."""
        hub, tail = self._compiled.hub, self._compiled.tail
        if graph not in self._looped:
            self._looped[graph] = graph.with_epsilons({(tail, hub): CHAIN_COST}) if hub else graph
        return self._looped[graph]

    def active_commands(
        self, mode: str | None, *, asleep: bool, scene: Scene | None = NOWHERE
    ) -> set[str]:
        """A command that no mode lists is active in all of them. With no scene, any will do."""
        if asleep:
            return {WAKE, WAKE_WORD}
        modes = self.definition.modes
        elsewhere = set[str]().union(*modes.values()) - modes.get(mode or "", {}).keys()
        return self.commands.keys() - elsewhere - set(ANSWERS) - self._out_of(scene)

    def active_arcs(self, mode: str | None, *, asleep: bool, scene: Scene = NOWHERE) -> Ints:
        key = mode, asleep, self._out_of(scene)
        if key not in self._active:
            commands = self.active_commands(mode, asleep=asleep, scene=scene)
            self._active[key] = self._arcs_of(commands)
        return self._active[key]

    def _out_of(self, scene: Scene | None) -> frozenset[str]:
        each = self._conditional.items()
        return frozenset(name for name, one in each if scene and not scene.allows(one))

    @cached_property
    def outside_slots(self) -> frozenset[tuple[str, str]]:
        """Each command and slot that now holds text from the screen."""
        arcs, slots = self.graph.arcs, self.definition.slots
        filled = {name for name, part in arcs.slots.items() if part.arcs and slots[name].source}
        return frozenset((s.command, s.name) for s in arcs.sites if s.defined in filled)

    def is_from_outside(self, arcs: Sequence[Arc]) -> bool:
        return any(a.fill and (a.command, a.fill.slot) in self.outside_slots for a in arcs)

    @cached_property
    def sleep_arcs(self) -> Ints:
        return self._arcs_of({SLEEP})

    @cached_property
    def answer_arcs(self) -> Ints:
        return self._arcs_of(set(ANSWERS))

    @cached_property
    def all_arcs(self) -> Ints:
        return np.arange(len(self.graph.arcs), dtype=np.int32)

    def _arcs_of(self, commands: set[str]) -> Ints:
        names, numbers = self.graph.arcs.commands
        is_wanted = np.array([name in commands or name == ADDRESS for name in names], np.bool_)
        return np.flatnonzero(is_wanted[numbers]).astype(np.int32)

    def continuations(self, graph: WordGraph, arcs: Ints) -> Continuations:
        key = id(graph), id(arcs)
        if key not in self._continuations:
            self._continuations[key] = Continuations(graph, self.lexicon, arcs)
        return self._continuations[key]

    def count_phrases(self, graph: WordGraph, arcs: Ints) -> int:
        """A line of a list is one phrase, however many readings it has; a template is many."""
        if self._is_list:
            return int(np.count_nonzero(np.bincount(graph.arcs.commands[1][arcs])))
        is_lasting = graph in {self.graph, self.addressed_graph}
        if not (is_lasting and any(arcs is active for active in tuple(self._active.values()))):
            return graph.count_phrases(arcs)
        key = id(graph), id(arcs)
        if key not in self._counts:
            self._counts[key] = graph.count_phrases(arcs)
        return self._counts[key]

    def meaning(self, arcs: Sequence[Arc]) -> Meaning:
        return meaning_of(arcs, self.commands[arcs[-1].command])

    def standing(self, arcs: Sequence[Arc]) -> tuple[bool, ...]:
        """Of phrases that sound the same, however they are spelled, the least is meant."""
        return self.is_from_outside(arcs), *standing_of(self.commands[arcs[-1].command])

    def precedence(self, arcs: Sequence[Arc]) -> tuple[Any, ...]:
        return self.is_from_outside(arcs), *precedence(arcs, self.commands[arcs[-1].command])


def _fillers(definition: Definition, origin: Place) -> Grammar:
    """A few skip words in a row; or a negation, which must never pass for one."""
    place = definition.skip_words[0].place
    for skipped in definition.skip_words:
        say = {FILLER: CommandDefinition(skipped.place, (skipped,))}
        compile_graph(Definition(say, pronunciations=definition.pronunciations))
    one = one_of(*(skipped.expression for skipped in definition.skip_words))
    listed = {spoken_words(skipped.text) for skipped in definition.skip_words}
    denials = one_of(*(Token(word) for word in (*DENIALS, "нет") if (word,) not in listed))
    phrases = {
        FILLER: in_order(one, optional(one, optional(one))),
        NEGATION: one_of(in_order(optional(one), denials), in_order(denials, one)),
    }
    commands = {n: CommandDefinition(place, (Template(place, e),)) for n, e in phrases.items()}
    return Grammar(Definition(commands, pronunciations=definition.pronunciations), origin)


@dataclass(frozen=True)
class Listening:
    """The part of a grammar that is listened for."""

    grammar: Grammar
    graph: WordGraph
    arcs: Ints
