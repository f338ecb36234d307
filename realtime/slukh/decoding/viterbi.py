"""The Viterbi kernels.

`scores` is (frames, units) of log probabilities. A time t is the boundary before frame t, so there
is one more time than there are frames. Silence may fill any time spent at a node. The layout of
`chains`, `states` and `units` is that of `lexicon.Level`.
"""

import numpy as np
from numpy.typing import NDArray

from slukh.runtime.kernels import Kernel
from slukh.units import Floats, Ints

IMPOSSIBLE = np.float32(-1e30)
Places = NDArray[np.uint32]
"""Unsigned, which spares each use a check for a negative index."""


def sweep(
    scores: Floats,
    silence: Floats,
    arcs: Ints,
    costs: Floats,
    skips: Ints,
    tolls: Floats,
    chains: Ints,
    states: Ints,
    units: Ints,
    origin: int,
    step: int,
    rest: Floats,
) -> tuple[Floats, Floats]:
    """Carry the best paths from `origin` through a graph, frame by frame.

    `arcs` is (arcs, 3) of source, target and word; each has its cost, and each skip its toll. A
    `step` of -1 reads each chain from its end, for a pass over a graph and frames in reverse.
    `rest` is (times, nodes): the best score from there to the end. Returns the best score at each
    time and node, and for each arc the best score of a whole path through it.
    """
    words = arcs[:, 2]
    firsts, lasts = chains[words], chains[words + 1]
    ways = int((lasts - firsts).sum())
    size = int((states[lasts] - states[firsts]).sum()) + ways
    flat, links = np.zeros(size, np.uint32), np.empty((5, ways), np.uint32)
    best = np.full(rest.shape, IMPOSSIBLE, np.float32)
    through = np.full(len(arcs), IMPOSSIBLE, np.float32)
    held, of_ways = np.full((2, size), IMPOSSIBLE, np.float32), np.empty((2, ways), np.float32)
    best[0, origin] = 0
    _lay_out(arcs, costs, chains, states, units, step, flat, links, of_ways)
    _sweep(scores, silence, skips, tolls, rest, flat, links, of_ways, held, best, through)
    return best, through


@Kernel
def _lay_out(
    arcs: Ints,
    costs: Floats,
    chains: Ints,
    states: Ints,
    units: Ints,
    step: int,
    flat: Places,
    links: Places,
    of_ways: Floats,
) -> None:
    """All the arcs' chains in one row of units, each behind a door: a place to enter it from.

    `links` gets each chain's door, last place, source, target and arc, and `of_ways` its cost.
    """
    way = place = 0
    for arc in range(len(arcs)):
        for chain in range(chains[arcs[arc, 2]], chains[arcs[arc, 2] + 1]):
            length = states[chain + 1] - states[chain]
            first = states[chain] if step > 0 else states[chain + 1] - 1
            for state in range(length):
                flat[place + 1 + state] = units[first + state * step]
            links[0, way], links[1, way], links[4, way] = place, place + length, arc
            links[2, way], links[3, way] = arcs[arc, 0], arcs[arc, 1]
            of_ways[0, way], of_ways[1, way] = costs[arc], IMPOSSIBLE
            way, place = way + 1, place + length + 1


@Kernel
def _sweep(
    scores: Floats,
    silence: Floats,
    skips: Ints,
    tolls: Floats,
    rest: Floats,
    flat: Places,
    links: Places,
    of_ways: Floats,
    rows: Floats,
    best: Floats,
    through: Floats,
) -> None:
    doors, exits, sources, targets = links[0], links[1], links[2], links[3]
    fees, ways = of_ways[0], of_ways[1]
    for time in range(len(scores) + 1):
        now, later = best[time], rest[time]
        if time > 0:
            before, held, moved = best[time - 1], rows[time & 1], rows[~time & 1]
            for node in range(len(now)):
                now[node] = before[node] + silence[time - 1]
            for way in range(len(fees)):
                held[doors[way]] = before[sources[way]] - fees[way]
            _move(held, scores[time - 1], flat, moved)
            for way in range(len(fees)):
                target, score = targets[way], moved[exits[way]]
                now[target] = max(now[target], score)
                ways[way] = max(ways[way], score + later[target])
        for skip in range(len(skips)):
            source, target = np.uint32(skips[skip, 0]), np.uint32(skips[skip, 1])
            now[target] = max(now[target], now[source] - tolls[skip])
    for way in range(len(fees)):
        through[links[4, way]] = max(through[links[4, way]], ways[way])


@Kernel
def _move(held: Floats, frame: Floats, flat: Places, moved: Floats) -> None:
    """One frame for every state. No step waits for another, so the loops are vectorized."""
    for place in range(len(flat)):
        moved[place] = frame[flat[place]]
    behind, here, onward = held[:-1], held[1:], moved[1:]
    for place in range(len(here)):
        onward[place] += behind[place] if behind[place] > here[place] else here[place]


def trellis(scores: Floats, units: Ints, entry: Floats) -> Floats:
    """The best score in each state of one chain that is entered with `entry`; (times, states)."""
    held = np.full((len(scores) + 1, len(units)), IMPOSSIBLE, np.float32)
    _fill(scores, units, entry, held)
    return held


@Kernel
def _fill(scores: Floats, units: Ints, entry: Floats, held: Floats) -> None:
    for frame in range(len(scores)):
        entering = entry[frame]
        for state in range(len(units)):
            staying = held[frame, state]
            held[frame + 1, state] = max(entering, staying) + scores[frame, units[state]]
            entering = staying


def extend(
    scores: Floats,
    silence: Floats,
    words: Ints,
    chains: Ints,
    states: Ints,
    units: Ints,
    entry: Floats,
) -> Floats:
    """The best score at each time after each word and any silence behind it; (words, times)."""
    after = np.full((len(words), len(entry)), IMPOSSIBLE, np.float32)
    # A chain of more states than there are frames cannot be said, and is passed over.
    held = np.empty(len(entry), np.float32)
    _extend(scores, silence, words, chains, states, units, entry, held, after)
    return after


@Kernel
def _extend(
    scores: Floats,
    silence: Floats,
    words: Ints,
    chains: Ints,
    states: Ints,
    units: Ints,
    entry: Floats,
    held: Floats,
    after: Floats,
) -> None:
    for row in range(len(words)):
        for chain in range(chains[words[row]], chains[words[row] + 1]):
            own = units[states[chain] : states[chain + 1]]
            if len(own) > len(scores):
                continue
            for state in range(len(own)):
                held[state] = IMPOSSIBLE
            for time in range(1, len(entry)):
                frame, entering = scores[time - 1], entry[time - 1]
                for state in range(len(own)):
                    staying = held[state]
                    held[state] = max(entering, staying) + frame[np.uint32(own[state])]
                    entering = staying
                waiting = after[row, time - 1] + silence[time - 1]
                after[row, time] = max(after[row, time], waiting, held[len(own) - 1])


def trace_back(held: Floats, entry: Floats, end: int) -> Ints:
    """The time at which each state was entered, on the best path that leaves a trellis at `end`."""
    entered = np.zeros(held.shape[1], np.int32)
    _trace_back(held, entry, end, entered)
    return entered


@Kernel
def _trace_back(held: Floats, entry: Floats, end: int, entered: Ints) -> None:
    state = held.shape[1] - 1
    for time in range(end - 1, -1, -1):
        entering = held[time, state - 1] if state > 0 else entry[time]
        if entering >= held[time, state]:
            entered[state] = time
            if state == 0:
                break
            state -= 1
