"""A grammar given as a word graph, which may loop: for dictation, and words in any order."""

import copy
from dataclasses import replace
from typing import Self

import numpy as np

from slukh.graph.arcs import START, Arc, Fill
from slukh.graph.compiling import Compiled
from slukh.graph.grammar import Grammar
from slukh.graph.prior import Prior
from slukh.graph.subgraph import Subgraph
from slukh.graph.word_graph import WordGraph
from slukh.text.places import Place
from slukh.vocabulary.definition import CommandDefinition, Definition

COMMAND = "words"
"""The one command of a network."""
# In log units. A word must gain this much over silence, or over being part of its neighbour.
WORD_COST = 4.0


def network_arc(source: int, target: int, word: str, text: str, *, means: str, cost: float) -> Arc:
    """A word arc for a `Network`. Two paths mean the same if their joined `means` are equal."""
    return Arc(source, target, word, text, COMMAND, Fill(COMMAND, means, adds=True), cost)


class Network(Grammar):
    """A `Grammar` of one command, made from a ready word graph and not from a definition."""

    allows_disfluency = False

    def __init__(self, graph: WordGraph, *, is_continuous: bool = False) -> None:
        self.is_continuous = is_continuous
        self._adopt(Definition({COMMAND: CommandDefinition(Place(COMMAND), ())}), Compiled(graph))

    def count_phrases(self, part: Subgraph) -> int:
        """How many words a part holds, since its phrases have no end."""
        return len(set(self.lexicon.words[part.arcs].tolist()))

    def entered(self, costs: dict[int, float], prior: Prior) -> Self:
        """The same network, where speech may also begin at these nodes, each at its cost."""
        other = copy.copy(self)
        epsilons = np.array([(START, node) for node in costs], np.int32).reshape(-1, 2)
        weights = np.append(np.array([*costs.values()], np.float32), self.graph.epsilon_weights)
        other.graph = replace(
            self.graph, epsilons=np.vstack([epsilons, self.graph.epsilons]), weights=weights
        )
        other.prior, other._subgraphs = prior, {}
        return other
