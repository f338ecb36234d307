"""A compiled vocabulary: the graph, its sounds, and what each path through it means."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from slukh.graph.arcs import START, Arc
from slukh.graph.compiling import ADDRESS, Compiled, compile_graph, recompile_slot
from slukh.graph.lexicon import Lexicon, compile_lexicon
from slukh.graph.meaning import Meaning, meaning_of, precedence, standing_of
from slukh.graph.prior import FLAT
from slukh.graph.subgraph import Subgraph
from slukh.graph.word_graph import WordGraph
from slukh.text.places import Place
from slukh.units import Ints
from slukh.vocabulary.definition import (
    ANSWERS,
    NOWHERE,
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
"""Words that call a command off just before it; `REFUSALS` do so anywhere in the talk around it."""
REFUSALS = ("не на+до", "не ну+жно", "не сто+ит", "не хочу+", "нельзя+")
# In log units. Without it, one long phrase is as good as the short ones that it begins and ends in.
CHAIN_COST = 6.0


class Grammar:
    """A vocabulary's word graph with its lexicon. It never changes, so threads may share it."""

    is_continuous = False
    """Whether it is a language model, whose close runners-up are left to the caller."""
    allows_disfluency = True
    """Whether speech may hesitate and pause in it."""
    prior = FLAT
    fillers: "Grammar | None" = None
    """The grammar of its skip words."""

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
        self._conditional = {
            n: c for n, c in self.commands.items() if c.apps or c.when or c.in_dictation
        }
        self._subgraphs: dict[tuple[object, ...], Subgraph] = {}
        self._looped: dict[WordGraph, WordGraph] = {}

    def with_slot(self, name: str, slot: SlotDefinition) -> "Grammar":
        """A copy with one slot's definition replaced. Only that slot is compiled again."""
        definition = replace(self.definition, slots=self.definition.slots | {name: slot})
        other = object.__new__(Grammar)
        other._adopt(definition, recompile_slot(self._compiled, definition, name), self.lexicon)
        other.fillers = self.fillers
        return other

    @cached_property
    def addressed_graph(self) -> WordGraph:
        """The graph in which the wake word is optional, for just after it was said alone."""
        hub = self._compiled.hub
        return self.graph.with_epsilons({(START, hub): 0}) if self.has_wake_word else self.graph

    @cached_property
    def skip_words(self) -> tuple[str, ...]:
        """The distinct words in the skip words, as they are pronounced."""
        arcs = self.fillers.graph.arcs if self.fillers else ()
        return tuple(dict.fromkeys(arc.word for arc in arcs if arc.command == FILLER))

    @property
    def beginnings(self) -> list[int]:
        """The nodes at which a command may begin."""
        return list(self.graph.epsilon_closure[self._compiled.hub])

    def looped(self, graph: WordGraph) -> WordGraph:
        """`graph` or `addressed_graph` with an epsilon arc that lets one command follow another.

        It is unchanged if the vocabulary has neither a `chain` nor a wake word.
        """
        hub, tail = self._compiled.hub, self._compiled.tail
        if graph not in self._looped:
            self._looped[graph] = graph.with_epsilons({(tail, hub): CHAIN_COST}) if hub else graph
        return self._looped[graph]

    def active_commands(
        self, mode: str | None, *, asleep: bool, scene: Scene | None = NOWHERE
    ) -> set[str]:
        """The names of the commands that are listened for in a dialog state.

        A command that no mode lists is active in all of them. With no scene, any will do.
        """
        if asleep:
            return {WAKE, WAKE_WORD}
        modes = self.definition.modes
        elsewhere = set[str]().union(*modes.values()) - modes.get(mode or "", {}).keys()
        return self.commands.keys() - elsewhere - set(ANSWERS) - self._out_of(scene)

    def active(
        self,
        mode: str | None = None,
        *,
        asleep: bool = False,
        scene: Scene = NOWHERE,
        graph: WordGraph | None = None,
    ) -> "ActiveGrammar":
        """The part that is listened for in a dialog state, in `graph` or `addressed_graph`."""
        key = graph or self.graph, mode, asleep, self._out_of(scene)
        if key not in self._subgraphs:
            commands = self.active_commands(mode, asleep=asleep, scene=scene)
            self._subgraphs[key] = self._subgraph(commands, key[0])
        return ActiveGrammar(self, self._subgraphs[key])

    def only(self, *commands: str, graph: WordGraph | None = None) -> "ActiveGrammar":
        """The part that holds these commands; with none named, all of them."""
        key = graph or self.graph, commands
        if key not in self._subgraphs:
            self._subgraphs[key] = self._subgraph(set(commands or self.commands), key[0])
        return ActiveGrammar(self, self._subgraphs[key])

    def _subgraph(self, commands: set[str], graph: WordGraph) -> Subgraph:
        names, numbers = graph.arcs.commands
        is_wanted = np.array([name in commands or name == ADDRESS for name in names], np.bool_)
        is_active, texts = is_wanted[numbers], graph.arcs.texts
        text_arcs, is_active[texts] = texts[is_active[texts]], False
        return Subgraph(graph, self.lexicon, np.flatnonzero(is_active).astype(np.int32), text_arcs)

    def _out_of(self, scene: Scene | None) -> frozenset[str]:
        # Sleep and the answers to a question stay through dictation.
        usual = self.definition.commands if scene and scene.is_dictating else {}
        each = (self._conditional | usual).items()
        return frozenset(name for name, one in each if scene and not scene.allows(one))

    @cached_property
    def outside_slots(self) -> frozenset[tuple[str, str]]:
        """The (command, slot name) pairs that now hold text from the screen."""
        arcs, slots = self.graph.arcs, self.definition.slots
        filled = {name for name, part in arcs.slots.items() if part.arcs and slots[name].source}
        return frozenset((s.command, s.name) for s in arcs.sites if s.defined in filled)

    @property
    def has_text(self) -> bool:
        """Whether any of its phrases has a text slot."""
        return len(self.graph.arcs.texts) > 0

    @property
    def has_only_phrases(self) -> bool:
        """Whether a command is said with nothing beside it: no text, wake word or skip word."""
        return not (self.has_text or self.has_wake_word or self.fillers)

    def is_from_outside(self, arcs: Sequence[Arc]) -> bool:
        """Whether a path fills a slot with text from the screen."""
        return any(a.fill and (a.command, a.fill.slot) in self.outside_slots for a in arcs)

    def count_phrases(self, part: Subgraph) -> int:
        """How many phrases a part holds. A line of a list is one, however it may be read."""
        if self._is_list:
            return int(np.count_nonzero(np.bincount(part.graph.arcs.commands[1][part.arcs])))
        return part.path_count

    def meaning(self, arcs: Sequence[Arc]) -> Meaning:
        """The command, slot values and text of a whole path."""
        return meaning_of(arcs, self.commands[arcs[-1].command])

    def standing(self, arcs: Sequence[Arc]) -> tuple[bool, ...]:
        """A path's sort key among phrases that sound the same, however they are spelled.

        The least is meant. Text from the screen goes last, and then `standing_of` decides.
        """
        return self.is_from_outside(arcs), *standing_of(self.commands[arcs[-1].command])

    def precedence(self, arcs: Sequence[Arc]) -> tuple[Any, ...]:
        """A path's sort key among those with the same words; the least is meant."""
        return self.is_from_outside(arcs), *precedence(arcs, self.commands[arcs[-1].command])


def _fillers(definition: Definition, origin: Place) -> Grammar:
    """The grammar of up to three skip words in a row, and of a negation.

    A negation must never pass for a skip word.
    """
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
class ActiveGrammar:
    """The part of a grammar that is listened for."""

    grammar: Grammar
    part: Subgraph

    @property
    def graph(self) -> WordGraph:
        """The whole word graph that `arcs` indexes."""
        return self.part.graph

    @property
    def arcs(self) -> Ints:
        """The indices of the arcs that are listened for."""
        return self.part.arcs

    def with_part(self, **changes: Any) -> "ActiveGrammar":
        """A copy with other `arcs`, or in another `graph` of the same arcs."""
        return ActiveGrammar(self.grammar, replace(self.part, **changes))
