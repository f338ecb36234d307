"""A grammar given as a word graph, which may loop: for dictation, and words in any order."""

import copy
from dataclasses import replace
from typing import Self

import numpy as np

from slukh.graph.grammar import Grammar
from slukh.graph.word_graph import START, Arc, Fill, WordGraph
from slukh.text.places import Place
from slukh.units import Floats, Ints
from slukh.vocabulary.definition import CommandDefinition, Definition

COMMAND = "words"
"""The one command of a network."""
# In log units. A word must gain this much over silence, or over being part of its neighbour.
WORD_COST = 4.0


def network_arc(source: int, target: int, word: str, text: str, *, means: str, cost: float) -> Arc:
    """Two paths mean the same if their arcs' `means`, joined, are the same."""
    return Arc(source, target, word, text, COMMAND, Fill(COMMAND, means, adds=True), cost)


class Network(Grammar):
    def __init__(self, graph: WordGraph, *, shows_rivals: bool = False) -> None:
        self.shows_rivals = shows_rivals
        self._adopt(Definition({COMMAND: CommandDefinition(Place(COMMAND), ())}), graph, START)

    def count_phrases(self, graph: WordGraph, arcs: Ints) -> int:  # noqa: ARG002
        """There is no end of them, so the words are counted."""
        return len(set(self.lexicon.words[arcs].tolist()))

    def entered(self, nodes: list[int], surcharges: Floats) -> Self:
        """The same network, where speech may also begin at these nodes, and some arcs cost more."""
        skips = np.array([(START, node) for node in nodes], np.int32).reshape(-1, 2)
        other = copy.copy(self)
        other.graph = replace(
            self.graph, skips=np.vstack([skips, self.graph.skips]), surcharges=surcharges
        )
        other._continuations = {}
        return other
