"""The forward-backward algorithm in its max-product form, over many arcs of a graph at once.

Times and scores are as in `viterbi.py`. The arcs' chains are laid out in one row of units, with an
entry place before each. One frame is then two loops over the row, which the compiler vectorizes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slukh.decoding.search.viterbi import IMPOSSIBLE
from slukh.graph.arcs import END, START
from slukh.graph.lexicon import SILENT_UNIT, ChainArrays, Level
from slukh.graph.word_graph import WordGraph
from slukh.runtime.kernels import kernel
from slukh.units import Flags, Floats, Ints

_Indices = NDArray[np.uint32]
"""Unsigned, which spares each use a check for a negative index."""
_Arcs = tuple[Ints, Floats]
"""Sources and targets, (arcs, 2), and the costs."""


class Lattice(NamedTuple):
    """The best scores to and from each node at each time, and through each arc."""

    columns: Ints
    """The column of each node. One that no arc touches must cost no time, and has -1."""
    forward: Floats
    """(times, columns): the best score from the start to a node."""
    backward: Floats
    """(times, columns): the best score from a node to the end; not filled in for `START`."""
    through: Floats
    """For each arc, the best score of a whole path through it."""


class _Row(NamedTuple):
    """Chains laid end to end. All but `units` have an item for each chain."""

    units: _Indices
    entries: _Indices
    lasts: _Indices
    sources: _Indices
    targets: _Indices
    arcs: _Indices
    costs: Floats


def forward_backward(
    graph: WordGraph, level: Level, arcs: Ints, words: Ints, scores: Floats, *, backward: bool
) -> Lattice:
    """The lattice of some arcs, whose words are `words`.

    Without `backward`, only its `forward` is filled in.
    """
    ends = graph.ends.take(arcs, axis=0)
    columns, count = _number_nodes(graph.nodes, ends, graph.epsilons)
    links = (columns[ends], graph.costs[arcs]), (columns[graph.epsilons], graph.epsilon_weights)
    passes = _both_passes(scores, count, *links, words, level.arrays, backward)
    return Lattice(columns, *passes)


@kernel
def _number_nodes(nodes: int, ends: Ints, epsilons: Ints) -> tuple[Ints, int]:
    """A column for each node in use, and how many there are."""
    columns, count = np.zeros(nodes, np.int32), 0
    columns[START] = columns[END] = 1
    for pairs in (ends, epsilons):
        for row in range(len(pairs)):
            columns[pairs[row, 0]] = columns[pairs[row, 1]] = 1
    for node in range(nodes):
        count, columns[node] = count + columns[node], count if columns[node] else -1
    return columns, count


@kernel
def _both_passes(
    scores: Floats,
    nodes: int,
    arcs: _Arcs,
    epsilons: _Arcs,
    words: Ints,
    level: ChainArrays,
    backward: bool,
) -> tuple[Floats, Floats, Floats]:
    """The `forward`, `backward` and `through` scores of a `Lattice`."""
    rest, every = np.zeros((len(scores) + 1, nodes), np.float32), np.ones(len(words), np.bool_)
    if backward:
        # No path comes back to the start, so the arcs that leave it need no backward pass.
        _backward(scores, _lay_out(arcs, words, level, arcs[0][:, 0] != START), epsilons, rest)
    row = _lay_out(arcs, words, level, every)
    best, of_chains = _forward(scores, row, epsilons, rest)
    through = np.full(len(words), IMPOSSIBLE, np.float32)
    for chain, arc in enumerate(row.arcs):
        through[arc] = max(through[arc], of_chains[chain])
    return best, rest, through


@kernel
def _lay_out(arcs: _Arcs, words: Ints, level: ChainArrays, is_wanted: Flags) -> _Row:
    """The chains of the wanted arcs, laid end to end in one row."""
    (ends, costs), (chains, states, units) = arcs, level
    count = size = 0
    for arc, word in enumerate(words):
        if is_wanted[arc]:
            count += chains[word + 1] - chains[word]
            size += states[chains[word + 1]] - states[chains[word]]
    links, flat = np.empty((5, count), np.uint32), np.zeros(size + count + 1, np.uint32)
    row = _Row(flat, links[0], links[1], links[2], links[3], links[4], np.empty(count, np.float32))
    count = place = 0
    for arc, word in enumerate(words):
        for chain in range(chains[word], chains[word + 1] if is_wanted[arc] else 0):
            length = states[chain + 1] - states[chain]
            for state in range(length):
                flat[place + 1 + state] = units[states[chain] + state]
            row.entries[count], row.lasts[count] = place, place + length
            row.sources[count], row.targets[count] = ends[arc, 0], ends[arc, 1]
            row.arcs[count], row.costs[count] = arc, costs[arc]
            count, place = count + 1, place + length + 1
    return row


@kernel
def _forward(scores: Floats, row: _Row, epsilons: _Arcs, rest: Floats) -> tuple[Floats, Floats]:
    """The forward scores, and the best score of a whole path through each chain."""
    (units, entries, lasts, sources, targets, _, costs), (ends, weights) = row, epsilons
    best, through = np.full_like(rest, IMPOSSIBLE), np.full_like(costs, IMPOSSIBLE)
    states = np.full((2, len(units)), IMPOSSIBLE, np.float32)
    best[0, START] = 0
    for time in range(len(best)):
        now, later = best[time], rest[time]
        if time > 0:
            before, held, moved = best[time - 1], states[time & 1], states[~time & 1]
            for chain in range(len(costs)):
                held[entries[chain]] = before[sources[chain]] - costs[chain]
            _emit(scores[time - 1], units, before, now, moved)
            _transit(held[:-1], held[1:], moved[1:])
            for chain in range(len(costs)):
                target, score = targets[chain], moved[lasts[chain]]
                now[target] = max(now[target], score)
                through[chain] = max(through[chain], score + later[target])
        for epsilon in range(len(ends)):
            source, target = np.uint32(ends[epsilon, 0]), np.uint32(ends[epsilon, 1])
            now[target] = max(now[target], now[source] - weights[epsilon])
    return best, through


@kernel
def _backward(scores: Floats, row: _Row, epsilons: _Arcs, rest: Floats) -> None:
    """Fill `rest` with the backward scores."""
    (units, entries, lasts, sources, targets, _, costs), (ends, weights) = row, epsilons
    states = np.full((2, len(units)), IMPOSSIBLE, np.float32)
    rest[-1].fill(IMPOSSIBLE)
    rest[-1, END] = 0
    for time in range(len(scores), -1, -1):
        now = rest[time]
        if time < len(scores):
            after, held, moved = rest[time + 1], states[time & 1], states[~time & 1]
            for chain in range(len(costs)):
                held[lasts[chain] + 1] = after[targets[chain]] - costs[chain]
            _emit(scores[time], units, after, now, moved)
            _transit(held[1:], held[:-1], moved)
            for chain in range(len(costs)):
                now[sources[chain]] = max(now[sources[chain]], moved[entries[chain] + 1])
        for epsilon in range(len(ends) - 1, -1, -1):
            source, target = np.uint32(ends[epsilon, 0]), np.uint32(ends[epsilon, 1])
            now[source] = max(now[source], now[target] - weights[epsilon])


@kernel
def _emit(frame: Floats, units: _Indices, waiting: Floats, nodes: Floats, emitted: Floats) -> None:
    """Write a frame's score at each place in the row, and add its silence at each node."""
    for node in range(len(nodes)):
        nodes[node] = waiting[node] + frame[SILENT_UNIT]
    for place in range(len(units)):
        emitted[place] = frame[units[place]]


@kernel
def _transit(entering: Floats, staying: Floats, moved: Floats) -> None:
    """Add at each place the better of staying there and of entering from its neighbour."""
    for place in range(len(staying)):
        moved[place] += entering[place] if entering[place] > staying[place] else staying[place]
