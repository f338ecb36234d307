"""Whether a longer phrase, or a longer number, can begin with what was said."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from slukh.graph.arcs import START, Arc
from slukh.graph.lexicon import Lexicon
from slukh.graph.word_graph import WordGraph
from slukh.russian.numerals import GROUPS, goes_on, numeral_value, words_go_on
from slukh.russian.pronunciation import pronounce
from slukh.russian.similarity import outline
from slukh.units import Flags, Ints
from slukh.vocabulary.keyboard import with_capitals

# Enough to tell whether a number is among what may follow.
_MOST_LOOKED_AT = 2_000


class Continuations:
    """A look-up of the words that may follow others, among the active `arcs` of one graph."""

    def __init__(self, graph: WordGraph, lexicon: Lexicon, arcs: Ints, text_arcs: Ints) -> None:
        self._graph, self._arcs, self._text_arcs = graph, arcs, text_arcs
        self._lexicon = lexicon
        self._is_active = np.zeros(len(graph.arcs), np.bool_)
        self._is_active[arcs] = True
        self._next: dict[int, dict[str, list[int]]] = {}
        self._sorted: dict[int, list[str]] = {}

    def outlined(self, node: int) -> dict[str, list[int]]:
        """The active arcs that may come next at a node, by the `outline` of their words."""
        if node not in self._next:
            arcs, grouped = self._graph.after(node), defaultdict(list)
            arcs = arcs[self._is_active[arcs]]
            for arc, word in zip(arcs.tolist(), self._lexicon.words[arcs].tolist(), strict=True):
                grouped[self._lexicon.outlines[word]].append(arc)
            self._next[node] = dict(grouped)
        return self._next[node]

    def texts_after(self, node: int) -> list[int]:
        """The active text arcs that may come next at a node."""
        sources = self._graph.ends[self._text_arcs, 0].tolist()
        pairs = zip(self._text_arcs.tolist(), sources, strict=True)
        return [arc for arc, source in pairs if source in self._graph.epsilon_closure[node]]

    @cached_property
    def is_followed(self) -> Flags:
        """For each node, whether a word may come next."""
        return self._graph.followed(np.concatenate([self._arcs, self._text_arcs]))

    def may_go_on(self, said: Sequence[Arc]) -> bool:
        """Whether a longer phrase may begin with the sounds of these words.

        Sounds are compared coarsely, and a doubtful case counts as a yes. So «ро» begins «рот» and
        «код» begins «котлета», however the words are split.
        """
        whole = "".join(outline(pronounce(arc.word)[0]) for arc in said)
        waiting, seen = [(START, 0)], set[tuple[int, int]]()
        while waiting:
            node, done = waiting.pop()
            if self.texts_after(node):
                return True
            rest, following = whole[done:], self.outlined(node)
            if self._has_longer(node, rest):
                return True
            for length in range(len(rest) + 1):
                if arcs := following.get(rest[:length]):
                    steps = {(target, done + length) for target in self._targets(arcs)}
                    waiting += steps - seen
                    seen |= steps
        return False

    def number_may_go_on(self, said: Sequence[Arc]) -> bool:
        """Whether the last word may be the beginning of a longer number.

        «сорок» in a slot may, even if 42 is out of its range; so may «семь» as a time.
        """
        last, value = said[-1], numeral_value(said[-1].word)
        if last.fill and last.fill.finish is with_capitals:
            return False
        is_in_slot = last.fill is not None and last.fill.adds
        if value is None and not is_in_slot:
            return False
        if is_in_slot and value is not None and (goes_on(value, 1) or value in GROUPS):
            return True
        return any(
            _is_same_number(last, arc) or words_go_on(last.word, arc.word)
            for arc in self._following(said)
        )

    def terms_after(self, said: Sequence[Arc]) -> list[str]:
        """The words that would change the last slot's number, such as the minutes of a time."""
        arcs = (arc for arc in self._following(said) if _is_same_number(said[-1], arc))
        return list(dict.fromkeys(arc.word for arc in arcs))

    def _has_longer(self, node: int, beginning: str) -> bool:
        """Whether the outline of a word that may come next at a node goes on from `beginning`."""
        if node not in self._sorted:
            self._sorted[node] = sorted(self.outlined(node))
        outlines = self._sorted[node]
        after = bisect_right(outlines, beginning)
        return after < len(outlines) and outlines[after].startswith(beginning)

    def _following(self, said: Sequence[Arc]) -> Iterator[Arc]:
        return (self._graph.arcs[index] for index in self._after_words(said)[:_MOST_LOOKED_AT])

    def _after_words(self, said: Sequence[Arc]) -> list[int]:
        """The arcs that may follow these words in any phrase, not only in the one heard."""
        nodes = {START}
        for arc in said:
            sounds = outline(pronounce(arc.word)[0])
            nodes = {
                t for node in nodes for t in self._targets(self.outlined(node).get(sounds, []))
            }
        each = (self.outlined(node).values() for node in nodes | {said[-1].target})
        return [arc for groups in each for arcs in groups for arc in arcs]

    def _targets(self, arcs: list[int]) -> list[int]:
        targets: list[int] = self._graph.ends[arcs, 1].tolist()
        return targets


def _is_same_number(arc: Arc, later: Arc) -> bool:
    return bool(arc.fill and later.fill and later.fill.adds and later.fill.slot == arc.fill.slot)
