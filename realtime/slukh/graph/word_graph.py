"""The word graph: every phrase of a vocabulary is a path from `START` to `END`."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from math import inf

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


class _Reach(dict[int, dict[int, float]]):
    """Works a node out when it is first asked for."""

    def __init__(self, skips: Ints, costs: Floats) -> None:
        self._leaving = defaultdict(list)
        for (source, target), cost in zip(skips.tolist(), costs.tolist(), strict=True):
            self._leaving[source].append((target, cost))

    def __missing__(self, node: int) -> dict[int, float]:
        found, waiting = dict[int, float](), [(node, 0.0)]
        while waiting:
            near, cost = waiting.pop()
            if cost < found.get(near, inf):
                found[near] = cost
                waiting += [(far, cost + more) for far, more in self._leaving.get(near, ())]
        self[node] = found
        return found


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
    tolls: Floats | None = None
    """What each skip costs; nothing if left out."""

    @cached_property
    def ends(self) -> Ints:
        """(arcs, 2) of source and target."""
        return np.array([(arc.source, arc.target) for arc in self.arcs], np.int32).reshape(-1, 2)

    @cached_property
    def costs(self) -> Floats:
        own = np.array([arc.cost for arc in self.arcs], np.float32)
        return own if self.surcharges is None else own + self.surcharges

    @cached_property
    def skip_costs(self) -> Floats:
        return np.zeros(len(self.skips), np.float32) if self.tolls is None else self.tolls

    @cached_property
    def reach(self) -> dict[int, dict[int, float]]:
        """For each node, the nodes that it reaches with no word, itself first, and at what cost."""
        return _Reach(self.skips, self.skip_costs)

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
        self._skips: dict[int, dict[int, float]] = defaultdict(dict)

    def node(self) -> int:
        self.nodes += 1
        return self.nodes - 1

    def skip(self, source: int, target: int, cost: float = 0.0) -> None:
        self._skips[source].setdefault(target, cost)

    def build(self) -> WordGraph:
        order = reversed(list(TopologicalSorter(self._skips).static_order()))
        skips = [(node, target) for node in order for target in self._skips.get(node, ())]
        tolls = np.array([self._skips[node][target] for node, target in skips], np.float32)
        pairs = np.array(skips, np.int32).reshape(-1, 2)
        return WordGraph(self.nodes, self.arcs, pairs, tolls=tolls if tolls.any() else None)
