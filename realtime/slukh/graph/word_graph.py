"""The word graph: every phrase of a vocabulary is a path from `START` to `END`."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from slukh.graph.arcs import END, START, Arc, ArcTable, Part
from slukh.units import Flags, Floats, Ints

# Far more words than fit in an utterance; it bounds the count of paths through a loop.
_MOST_WORDS = 100


class Leaving:
    """An index of (source, target) pairs by source: `[node]` gives the rows that leave a node."""

    def __init__(self, pairs: Ints, nodes: int) -> None:
        self.order = np.argsort(pairs[:, 0], kind="stable").astype(np.int32)
        self.starts = np.zeros(nodes + 1, np.int32)
        np.cumsum(np.bincount(pairs[:, 0], minlength=nodes), out=self.starts[1:])

    def __getitem__(self, node: int) -> Ints:
        return self.order[self.starts[node] : self.starts[node + 1]]


class _EpsilonClosure(dict[int, dict[int, float]]):
    """The nodes that each node reaches with no word, worked out when first asked for."""

    def __init__(self, epsilons: Ints, costs: Floats, nodes: int) -> None:
        self._targets, self._costs, self._leaving = epsilons[:, 1], costs, Leaving(epsilons, nodes)

    def __missing__(self, node: int) -> dict[int, float]:
        found, waiting = dict[int, float](), [(node, 0.0)]
        while waiting:
            near, cost = waiting.pop()
            if cost < found.get(near, inf):
                found[near] = cost
                if len(rows := self._leaving[near]):
                    onward = zip(
                        self._targets[rows].tolist(), self._costs[rows].tolist(), strict=True
                    )
                    waiting += [(far, cost + more) for far, more in onward]
        self[node] = found
        return found


@dataclass(frozen=True, eq=False)
class WordGraph:
    """A weighted acceptor: word arcs, and epsilon arcs, which join two nodes with no word.

    Word arcs may form loops; epsilon arcs alone may not. Nothing leads back to `START` or on from
    `END`.
    """

    nodes: int
    arcs: ArcTable
    epsilons: Ints
    """(epsilons, 2) of source and target, each before any that leaves its target."""
    surcharges: Floats | None = None
    """Added to the arcs' own costs."""
    weights: Floats | None = None
    """What each epsilon arc costs, in log units; nothing if left out."""

    @property
    def ends(self) -> Ints:
        """The source and target node of each word arc; (arcs, 2)."""
        return self.arcs.ends

    @cached_property
    def costs(self) -> Floats:
        """The cost of each word arc with any surcharge, in log units; (arcs,)."""
        return self.arcs.costs if self.surcharges is None else self.arcs.costs + self.surcharges

    @cached_property
    def epsilon_weights(self) -> Floats:
        """The cost of each epsilon arc in log units, zero without `weights`; (epsilons,)."""
        return np.zeros(len(self.epsilons), np.float32) if self.weights is None else self.weights

    @cached_property
    def epsilon_closure(self) -> dict[int, dict[int, float]]:
        """For each node, the nodes that it reaches with no word, itself first, and at what cost."""
        return _EpsilonClosure(self.epsilons, self.epsilon_weights, self.nodes)

    def after(self, node: int) -> Ints:
        """The arcs that may come next at a node, with or without epsilons."""
        return np.concatenate([self.leaving[near] for near in self.epsilon_closure[node]])

    def followed(self, arcs: Ints | slice = slice(None)) -> Flags:
        """For each node, whether one of some arcs may come next."""
        has_word = np.zeros(self.nodes, np.bool_)
        has_word[self.ends[arcs, 0]] = True
        sources, targets = self.epsilons.T
        while (more := has_word[targets] & ~has_word[sources]).any():
            has_word[sources[more]] = True
        return has_word

    def with_epsilons(self, costs: Mapping[tuple[int, int], float]) -> "WordGraph":
        """A graph of the same word arcs with more epsilon arcs, given as (source, target) -> cost.

        Any `surcharges` are not kept.
        """
        epsilons = np.vstack([np.array([*costs], np.int32).reshape(-1, 2), self.epsilons])
        weights = np.append(np.array([*costs.values()], np.float32), self.epsilon_weights)
        return graph_of(self.arcs, epsilons, weights)

    def count_phrases(self, arcs: Ints) -> int:
        """Count the paths that use only the given arcs, without listing them."""
        links, nodes = np.concatenate([self.ends[arcs], self._onward_epsilons]), self.nodes
        if 2 * len(links) < nodes:
            # Few of the nodes are used, so they are numbered anew.
            used, places = np.unique(np.append(links, (START, END)), return_inverse=True)
            links, nodes = places[:-2].reshape(-1, 2), len(used)
        sources, targets = links.T
        paths, total = np.zeros(nodes), 0.0
        paths[START] = 1
        for _ in range(2 * _MOST_WORDS):
            paths[:] = np.bincount(targets, paths[sources], nodes)
            total += paths[END]
            if not paths.any():
                break
        return int(min(total, 2.0**53))

    @cached_property
    def _onward_epsilons(self) -> Ints:
        """The epsilon arcs, less those that lead back over a word: a spelling loop counts once."""
        looped = {(target, source) for source, target in self.ends[self.arcs.costs > 0].tolist()}
        if not looped:
            return self.epsilons
        return self.epsilons[[tuple(pair) not in looped for pair in self.epsilons.tolist()]]

    @cached_property
    def leaving(self) -> Leaving:
        """The word arcs that leave each node directly, indexed by node."""
        return Leaving(self.ends, self.nodes)


def graph_of(arcs: ArcTable, epsilons: Ints, weights: Floats | None = None) -> WordGraph:
    """A word graph of these arcs, with the epsilon arcs sorted topologically."""
    depths, rows = np.zeros(arcs.nodes, np.int32), epsilons
    while len(rows):
        deeper = depths[rows[:, 0]].max() + 1
        is_entered = np.zeros(arcs.nodes, np.bool_)
        is_entered[rows[:, 1]] = True
        depths[is_entered] = deeper
        rows = rows[is_entered[rows[:, 0]]]
    order = np.argsort(depths[epsilons[:, 0]], kind="stable")
    paid = weights[order] if weights is not None and weights.any() else None
    return WordGraph(arcs.nodes, arcs, epsilons[order], weights=paid)


class GraphBuilder:
    """Collects nodes, arcs and epsilons in any order."""

    def __init__(self) -> None:
        self.nodes = 2
        self.arcs: list[Arc] = []
        self._epsilons: dict[tuple[int, int], float] = {}

    def node(self) -> int:
        """Add a node, and return its number."""
        self.nodes += 1
        return self.nodes - 1

    def some_nodes(self, count: int) -> range:
        """Add `count` nodes, and return their numbers."""
        self.nodes += count
        return range(self.nodes - count, self.nodes)

    def epsilon(self, source: int, target: int, cost: float = 0.0) -> None:
        """Add an epsilon arc with a cost in log units, unless the two nodes already have one."""
        self._epsilons.setdefault((source, target), cost)

    def part(self) -> Part:
        """What has been collected, as a `Part`, which does not keep the epsilon arcs' costs."""
        return Part(self.nodes, self.arcs, np.array([*self._epsilons], np.int32).reshape(-1, 2))

    def build(self) -> WordGraph:
        """What has been collected, as a whole word graph with its epsilon weights."""
        part = self.part()
        return graph_of(
            ArcTable(part), part.epsilons, np.array([*self._epsilons.values()], np.float32)
        )
