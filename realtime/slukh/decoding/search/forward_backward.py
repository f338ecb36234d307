"""The forward-backward algorithm in its max-product form, over many arcs of a graph at once.

Times and scores are as in `viterbi.py`. The chains that leave a node form a prefix tree, so that
words which begin alike share their first states. The trees' branches lie end to end in one row, and
one frame is then two loops over the row, which the compiler vectorizes. The backward pass is the
forward pass of the mirrored graph, and so shares the words' endings.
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
    """Prefix trees in one row: a place for each node, and then each branch after an entry place."""

    units: _Indices
    entries: _Indices
    forks: _Indices
    """For each branch, its entry place, and the place of the node or state that it grows from."""
    lasts: _Indices
    targets: _Indices
    arcs: _Indices
    costs: Floats
    """For each chain, the place of its last state, and its arc with that arc's target and cost."""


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
        row = _lay_out(nodes, _mirrored(arcs, 1), words, level, arcs[0][:, 0] != START, -1)
        mirror, _ = _forward(scores[::-1].copy(), row, _mirrored(epsilons, -1), END, rest)
        rest = mirror[::-1].copy()
    row = _lay_out(nodes, arcs, words, level, every, 1)
    best, of_chains = _forward(scores, row, epsilons, START, rest)
    through = np.full(len(words), IMPOSSIBLE, np.float32)
    for chain, arc in enumerate(row.arcs):
        through[arc] = max(through[arc], of_chains[chain])
    return best, rest, through


@kernel
def _mirrored(arcs: _Arcs, order: int) -> _Arcs:
    """The arcs from their targets to their sources; with an `order` of -1, the last first."""
    ends, costs = arcs
    return ends[::order, ::-1].copy(), costs[::order].copy()


@kernel
def _lay_out(
    nodes: int, arcs: _Arcs, words: Ints, level: ChainArrays, is_wanted: Flags, direction: int
) -> _Row:
    """The prefix trees of the wanted arcs' chains, each read backwards if `direction` is -1."""
    (ends, costs), (chains, states, units) = arcs, level
    count = size = 0
    for arc, word in enumerate(words):
        if is_wanted[arc]:
            count += chains[word + 1] - chains[word]
            size += states[chains[word + 1]] - states[chains[word]]
    entries, forks, lasts, targets, own_arcs = np.empty((5, count), np.uint32)
    # A place's children are a list: its `child`, and then each one's `sibling`. Zero ends it.
    flat, child, sibling = np.zeros((3, nodes + size + count), np.uint32)
    own_costs, count, branches, free = np.empty(count, np.float32), 0, 0, nodes
    for arc, word in enumerate(words):
        for chain in range(chains[word], chains[word + 1] if is_wanted[arc] else 0):
            place, is_shared = np.int64(ends[arc, 0]), True
            for unit in units[states[chain] : states[chain + 1]][::direction]:
                after = np.int64(child[place])
                while after and flat[after] != unit:
                    after = np.int64(sibling[after])
                if not after and is_shared:
                    entries[branches], forks[branches] = free, place
                    branches, free, is_shared = branches + 1, free + 1, False
                if not after:
                    flat[free], sibling[free], child[place] = unit, child[place], free
                    after, free = np.int64(free), free + 1
                place = after
            lasts[count], targets[count] = place, ends[arc, 1]
            own_arcs[count], own_costs[count] = arc, costs[arc]
            count += 1
    return _Row(
        flat[:free], entries[:branches], forks[:branches], lasts, targets, own_arcs, own_costs
    )


@kernel
def _forward(
    scores: Floats, row: _Row, epsilons: _Arcs, origin: int, rest: Floats
) -> tuple[Floats, Floats]:
    """The scores from `origin` to each node, and the best of a whole path through each chain."""
    (units, entries, forks, lasts, targets, _, costs), (ends, weights) = row, epsilons
    best, through = np.full_like(rest, IMPOSSIBLE), np.full_like(costs, IMPOSSIBLE)
    states = np.full((2, len(units)), IMPOSSIBLE, np.float32)
    best[0, origin] = 0
    for time in range(len(best)):
        now, later = best[time], rest[time]
        if time > 0:
            frame, before = scores[time - 1], best[time - 1]
            held, moved = states[time & 1], states[~time & 1]
            for node in range(len(now)):
                held[node], now[node] = before[node], before[node] + frame[SILENT_UNIT]
            for branch in range(len(entries)):
                held[entries[branch]] = held[forks[branch]]
            for place in range(len(units)):
                moved[place] = frame[units[place]]
            _transit(held[:-1], held[1:], moved[1:])
            for chain in range(len(costs)):
                target, score = targets[chain], moved[lasts[chain]] - costs[chain]
                if score > now[target]:
                    now[target] = score
                through[chain] = max(through[chain], score + later[target])
        for epsilon in range(len(ends)):
            source, target = np.uint32(ends[epsilon, 0]), np.uint32(ends[epsilon, 1])
            now[target] = max(now[target], now[source] - weights[epsilon])
    return best, through


@kernel
def _transit(entering: Floats, staying: Floats, moved: Floats) -> None:
    """Add at each place the better of staying there and of entering from its neighbour."""
    for place in range(len(staying)):
        moved[place] += entering[place] if entering[place] > staying[place] else staying[place]
