"""The part of a word graph in which phrases have free text."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from slukh.graph.arcs import END, START, Arc, Path
from slukh.graph.word_graph import WordGraph
from slukh.units import Flags, Ints


class TextPaths:
    """The phrases that pass through some `text_arcs`, among the active word `arcs` of a graph."""

    def __init__(self, graph: WordGraph, arcs: Ints, text_arcs: Ints) -> None:
        self._graph, self._arcs, self._text_arcs = graph, arcs, text_arcs

    @cached_property
    def arcs(self) -> Ints:
        """The text arcs, and the word arcs that may come before or after one."""
        graph, every = self._graph, np.concatenate([self._arcs, self._text_arcs])
        links = np.concatenate([graph.ends[every], graph.epsilons])
        sources, targets = graph.ends[self._text_arcs].T
        is_after = _reached(links, targets, graph.nodes)
        is_before = _reached(links[:, ::-1], sources, graph.nodes)
        ends = graph.ends[self._arcs]
        return np.union1d(self._arcs[is_after[ends[:, 0]] | is_before[ends[:, 1]]], self._text_arcs)

    @cached_property
    def without_text(self) -> WordGraph:
        """The graph with an epsilon arc beside each text arc, in which a command's words meet."""
        ends = self._graph.ends[self._text_arcs].tolist()
        return self._graph.with_epsilons(dict.fromkeys(map(tuple, ends), 0))

    @cached_property
    def bare(self) -> list[Arc]:
        """The text arcs that are a whole phrase, with no word of a command around them."""
        closure = self._graph.epsilon_closure
        arcs = (self._graph.arcs[index] for index in self._text_arcs.tolist())
        return [a for a in arcs if a.source in closure[START] and END in closure[a.target]]


def has_adjacent_texts(path: Sequence[Arc]) -> bool:
    """Whether one text follows another at once, so that nothing says where the first ends."""
    return any(one.is_text and other.is_text for one, other in pairwise(path))


def with_texts(path: Sequence[Arc], texts: Sequence[str]) -> Path:
    """A path with its text slots filled by these texts, in order."""
    values = iter(texts)
    return tuple(arc.saying(next(values)) if arc.is_text else arc for arc in path)


def _reached(links: Ints, nodes: Ints, count: int) -> Flags:
    """For each node, whether some (source, target) links lead to it from any of `nodes`."""
    is_reached = np.zeros(count, np.bool_)
    is_reached[nodes] = True
    sources, targets = links.T
    while (more := is_reached[sources] & ~is_reached[targets]).any():
        is_reached[targets[more]] = True
    return is_reached
