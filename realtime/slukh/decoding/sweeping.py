"""Viterbi over many arcs of a graph at once, with times and scores as in `viterbi.py`.

All the arcs' chains are laid out in one row of units, with a *door* before and after each: a place
to enter it from. One frame is then two loops over the row, which the compiler vectorizes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slukh.decoding.viterbi import IMPOSSIBLE
from slukh.graph.arcs import END, START
from slukh.graph.lexicon import SILENT_UNIT, Level
from slukh.graph.word_graph import WordGraph
from slukh.runtime.kernels import Kernel
from slukh.units import Floats, Ints

Places = NDArray[np.uint32]
"""Unsigned, which spares each use a check for a negative index."""

# The rows of `links`, which has a column for each chain.
_DOOR, _LAST, _SOURCE, _TARGET, _ARC = range(5)


class Swept(NamedTuple):
    columns: Ints
    """The column of each node. One that no arc touches must cost no time, and has -1."""
    best: Floats
    """(times, columns): the best score from the start to a node."""
    rest: Floats
    """(times, columns): the best score from a node to the end; not filled in for `START`."""
    through: Floats
    """For each arc, the best score of a whole path through it."""


def sweep(
    graph: WordGraph, level: Level, arcs: Ints, words: Ints, scores: Floats, *, both_ways: bool
) -> Swept:
    """`words` has the word of each of `arcs`. Without `both_ways`, only `best` is worked out."""
    columns, sizes = np.zeros(graph.nodes, np.int32), np.zeros(3, np.int64)
    _measure(graph.ends, graph.skips, arcs, words, level.chains, level.states, columns, sizes)
    nodes, ways, places = sizes.tolist()
    tables = np.zeros((2, len(scores) + 1, nodes), np.float32)
    through = np.empty(len(arcs), np.float32)
    flat, links = np.zeros(places + 1, np.uint32), np.empty((5, ways), np.uint32)
    of_ways, rows = np.empty((2, ways), np.float32), np.empty((2, places + 1), np.float32)
    network = graph.ends, graph.costs, columns[graph.skips], graph.skip_costs, columns
    chains = arcs, words, level.chains, level.states, level.units
    _run(scores, both_ways, *network, *chains, flat, links, of_ways, rows, tables, through)
    return Swept(columns, tables[0], tables[1], through)


@Kernel
def _measure(
    ends: Ints,
    skips: Ints,
    arcs: Ints,
    words: Ints,
    chains: Ints,
    states: Ints,
    columns: Ints,
    sizes: NDArray[np.int64],
) -> None:
    """Number the nodes in use, and count them, the chains and the places in the row."""
    columns[START] = columns[END] = 1
    for skip in range(len(skips)):
        columns[skips[skip, 0]] = columns[skips[skip, 1]] = 1
    nodes = ways = places = 0
    for row in range(len(arcs)):
        columns[ends[arcs[row], 0]] = columns[ends[arcs[row], 1]] = 1
        first, last = chains[words[row]], chains[words[row] + 1]
        ways, places = ways + last - first, places + states[last] - states[first] + last - first
    for node in range(len(columns)):
        nodes, columns[node] = nodes + columns[node], nodes if columns[node] else -1
    sizes[0], sizes[1], sizes[2] = nodes, ways, places


@Kernel
def _run(
    scores: Floats,
    both_ways: bool,
    ends: Ints,
    costs: Floats,
    skips: Ints,
    tolls: Floats,
    columns: Ints,
    arcs: Ints,
    words: Ints,
    chains: Ints,
    states: Ints,
    units: Ints,
    flat: Places,
    links: Places,
    of_ways: Floats,
    rows: Floats,
    tables: Floats,
    through: Floats,
) -> None:
    """First words are laid out last. No path comes back to the start, so none sweeps them back."""
    way = place = later_ways = later_places = 0
    for is_first in range(2):
        later_ways, later_places = way, place
        for row in range(len(arcs)):
            source, target = columns[ends[arcs[row], 0]], columns[ends[arcs[row], 1]]
            if (source == START) != is_first:
                continue
            through[row] = IMPOSSIBLE
            for chain in range(chains[words[row]], chains[words[row] + 1]):
                length = states[chain + 1] - states[chain]
                for state in range(length):
                    flat[place + 1 + state] = units[states[chain] + state]
                links[_DOOR, way], links[_LAST, way], links[_ARC, way] = place, place + length, row
                links[_SOURCE, way], links[_TARGET, way] = source, target
                of_ways[0, way], of_ways[1, way] = costs[arcs[row]], IMPOSSIBLE
                way, place = way + 1, place + length + 1
    if both_ways:
        fees, later = of_ways[0, :later_ways], flat[: later_places + 1]
        _backward(scores, skips, tolls, later, links, fees, rows, tables[1])
    _forward(scores, skips, tolls, flat, links, of_ways, rows, tables[1], tables[0])
    for way in range(links.shape[1]):
        through[links[_ARC, way]] = max(through[links[_ARC, way]], of_ways[1, way])


@Kernel
def _forward(
    scores: Floats,
    skips: Ints,
    tolls: Floats,
    flat: Places,
    links: Places,
    of_ways: Floats,
    rows: Floats,
    rest: Floats,
    best: Floats,
) -> None:
    """`of_ways` has each chain's cost, and gets the best score of a whole path through it."""
    doors, lasts, sources, targets = links[_DOOR], links[_LAST], links[_SOURCE], links[_TARGET]
    fees, ways = of_ways[0], of_ways[1]
    rows.fill(IMPOSSIBLE)
    best[0].fill(IMPOSSIBLE)
    best[0, START] = 0
    for time in range(len(best)):
        now, later = best[time], rest[time]
        if time > 0:
            before, held, moved = best[time - 1], rows[time & 1], rows[~time & 1]
            for way in range(len(fees)):
                held[doors[way]] = before[sources[way]] - fees[way]
            _hear(scores[time - 1], flat, before, now, moved)
            _move(held[:-1], held[1:], moved[1:])
            for way in range(len(fees)):
                target, score = targets[way], moved[lasts[way]]
                now[target] = max(now[target], score)
                ways[way] = max(ways[way], score + later[target])
        for skip in range(len(skips)):
            source, target = np.uint32(skips[skip, 0]), np.uint32(skips[skip, 1])
            now[target] = max(now[target], now[source] - tolls[skip])


@Kernel
def _backward(
    scores: Floats,
    skips: Ints,
    tolls: Floats,
    flat: Places,
    links: Places,
    fees: Floats,
    rows: Floats,
    rest: Floats,
) -> None:
    doors, lasts, sources, targets = links[_DOOR], links[_LAST], links[_SOURCE], links[_TARGET]
    size = len(flat)
    rows.fill(IMPOSSIBLE)
    rest[-1].fill(IMPOSSIBLE)
    rest[-1, END] = 0
    for time in range(len(scores), -1, -1):
        now = rest[time]
        if time < len(scores):
            after, held, moved = rest[time + 1], rows[time & 1], rows[~time & 1]
            for way in range(len(fees)):
                held[lasts[way] + 1] = after[targets[way]] - fees[way]
            _hear(scores[time], flat, after, now, moved)
            _move(held[1:size], held[: size - 1], moved)
            for way in range(len(fees)):
                now[sources[way]] = max(now[sources[way]], moved[doors[way] + 1])
        for skip in range(len(skips) - 1, -1, -1):
            source, target = np.uint32(skips[skip, 0]), np.uint32(skips[skip, 1])
            now[source] = max(now[source], now[target] - tolls[skip])


@Kernel
def _hear(frame: Floats, flat: Places, waiting: Floats, nodes: Floats, heard: Floats) -> None:
    """A frame's score at each place in the row, and its silence at each node."""
    for node in range(len(nodes)):
        nodes[node] = waiting[node] + frame[SILENT_UNIT]
    for place in range(len(flat)):
        heard[place] = frame[flat[place]]


@Kernel
def _move(entering: Floats, staying: Floats, moved: Floats) -> None:
    for place in range(len(staying)):
        moved[place] += entering[place] if entering[place] > staying[place] else staying[place]
