"""The word graph: every phrase of a vocabulary is a path from `START` to `END`."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter

import numpy as np

from slukh.events import SlotValue
from slukh.units import Floats, Ints

START, END = 0, 1
# Far more words than fit in an utterance; it bounds the count of paths through a loop.
_MOST_WORDS = 100


@dataclass(frozen=True, slots=True)
class Fill:
    """What a word puts in a slot."""

    slot: str
    value: SlotValue
    adds: bool = False
    """Whether the value is added to that of the words before, as in «сорок два»."""
    as_said: bool = False
    """Whether events give the slot's words as they were said, in place of the value."""


@dataclass(frozen=True, slots=True)
class Arc:
    """One spoken word of one command."""

    source: int
    target: int
    word: str
    """What is pronounced: lower-case Cyrillic, with any stress marks."""
    text: str
    """How the vocabulary spells it; empty for the later words of something like «ЖКХ»."""
    command: str
    fill: Fill | None = None
    cost: float = 0.0
    """Taken off the score, in log units. Without one, a loop fills any noise with short words."""


@dataclass(frozen=True)
class WordGraph:
    """Arcs, and skips that join two nodes with no word. Arcs may form loops; skips alone may not.

    Nothing leads back to `START` or on from `END`.
    """

    nodes: int
    arcs: list[Arc]
    skips: Ints
    """(skips, 2) of source and target, each before any skip that leaves its target."""
    surcharges: Floats | None = None
    """Added to the arcs' own costs."""

    @cached_property
    def ends(self) -> Ints:
        """(arcs, 2) of source and target."""
        return np.array([(arc.source, arc.target) for arc in self.arcs], np.int32).reshape(-1, 2)

    @cached_property
    def costs(self) -> Floats:
        own = np.array([arc.cost for arc in self.arcs], np.float32)
        return own if self.surcharges is None else own + self.surcharges

    @cached_property
    def reach(self) -> dict[int, list[int]]:
        """For each node, the nodes that it reaches with no word, itself first."""
        reach = {node: [node] for node in range(self.nodes)}
        for source, target in self.skips[::-1].tolist():
            reach[source] = list(dict.fromkeys(reach[source] + reach[target]))
        return reach

    def count_phrases(self, arcs: Ints) -> int:
        """Count the paths that use only the given arcs, without listing them."""
        sources, targets = np.concatenate([self.ends[arcs], self.skips]).T
        paths, total = np.zeros(self.nodes), 0.0
        paths[START] = 1
        for _ in range(2 * _MOST_WORDS):
            paths[:] = np.bincount(targets, paths[sources], self.nodes)
            total += paths[END]
            if not paths.any():
                break
        return int(min(total, 2.0**53))


class GraphBuilder:
    """Collects nodes, arcs and skips in any order."""

    def __init__(self) -> None:
        self.nodes = 2
        self.arcs: list[Arc] = []
        self._skips: dict[int, list[int]] = defaultdict(list)

    def node(self) -> int:
        self.nodes += 1
        return self.nodes - 1

    def skip(self, source: int, target: int) -> None:
        if target not in self._skips[source]:
            self._skips[source].append(target)

    def build(self) -> WordGraph:
        order = reversed(list(TopologicalSorter(self._skips).static_order()))
        skips = [(node, target) for node in order for target in self._skips.get(node, ())]
        return WordGraph(self.nodes, self.arcs, np.array(skips, np.int32).reshape(-1, 2))
