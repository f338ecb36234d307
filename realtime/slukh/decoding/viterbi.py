"""The Viterbi kernels.

`scores` is (frames, units) of log probabilities. A time t is the boundary before frame t, so there
is one more time than there are frames. Silence may fill any time spent at a node. The layout of
`chains`, `states` and `units` is that of `lexicon.Level`.
"""

import numpy as np
from numpy.typing import NDArray

from slukh.runtime.kernels import kernel
from slukh.units import Floats, Ints

IMPOSSIBLE = np.float32(-1e30)
Places = NDArray[np.uint32]
"""Unsigned, which spares each use a check for a negative index."""


@kernel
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
    frames, nodes = len(scores), rest.shape[1]
    flat, links, fees = _lay_out(arcs, costs, chains, states, units, step)
    held, moved = np.full((2, len(flat)), IMPOSSIBLE, np.float32)
    best = np.full((frames + 1, nodes), IMPOSSIBLE, np.float32)
    ways = np.full(len(fees), IMPOSSIBLE, np.float32)
    doors, exits, sources, targets = links[0], links[1], links[2], links[3]
    best[0, origin] = 0
    for time in range(frames + 1):
        now, later = best[time], rest[time]
        if time > 0:
            before = best[time - 1]
            for node in range(nodes):
                now[node] = before[node] + silence[time - 1]
            for way in range(len(fees)):
                held[doors[way]] = before[sources[way]] - fees[way]
            _move(held, scores[time - 1], flat, moved)
            held, moved = moved, held
            for way in range(len(fees)):
                target, score = targets[way], held[exits[way]]
                now[target] = max(now[target], score)
                ways[way] = max(ways[way], score + later[target])
        for skip in range(len(skips)):
            source, target = np.uint32(skips[skip, 0]), np.uint32(skips[skip, 1])
            now[target] = max(now[target], now[source] - tolls[skip])
    through = np.full(len(arcs), IMPOSSIBLE, np.float32)
    for way in range(len(fees)):
        through[links[4, way]] = max(through[links[4, way]], ways[way])
    return best, through


@kernel
def _lay_out(
    arcs: Ints, costs: Floats, chains: Ints, states: Ints, units: Ints, step: int
) -> tuple[Places, Places, Floats]:
    """All the arcs' chains in one row of units, each behind a door: a place to enter it from.

    Also returns each chain's door, last place, source, target and arc, as five rows, and its cost.
    """
    ways = size = 0
    for word in arcs[:, 2]:
        ways += chains[word + 1] - chains[word]
        size += states[chains[word + 1]] - states[chains[word]]
    flat, links = np.zeros(size + ways, np.uint32), np.zeros((5, ways), np.uint32)
    fees, way, place = np.zeros(ways, np.float32), 0, 0
    for arc in range(len(arcs)):
        for chain in range(chains[arcs[arc, 2]], chains[arcs[arc, 2] + 1]):
            length = states[chain + 1] - states[chain]
            first = states[chain] if step > 0 else states[chain + 1] - 1
            for state in range(length):
                flat[place + 1 + state] = units[first + state * step]
            links[0, way], links[1, way], links[4, way] = place, place + length, arc
            links[2, way], links[3, way], fees[way] = arcs[arc, 0], arcs[arc, 1], costs[arc]
            way, place = way + 1, place + length + 1
    return flat, links, fees


@kernel
def _move(held: Floats, frame: Floats, flat: Places, moved: Floats) -> None:
    """One frame for every state. No step waits for another, so the loops are vectorized."""
    for place in range(len(flat)):
        moved[place] = frame[flat[place]]
    behind, here, onward = held[:-1], held[1:], moved[1:]
    for place in range(len(here)):
        onward[place] += behind[place] if behind[place] > here[place] else here[place]


@kernel
def trellis(scores: Floats, units: Ints, entry: Floats) -> Floats:
    """The best score in each state of one chain that is entered with `entry`; (times, states)."""
    held = np.full((len(scores) + 1, len(units)), IMPOSSIBLE, np.float32)
    for frame in range(len(scores)):
        entering = entry[frame]
        for state in range(len(units)):
            staying = held[frame, state]
            held[frame + 1, state] = max(entering, staying) + scores[frame, units[state]]
            entering = staying
    return held


@kernel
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
    for row in range(len(words)):
        for chain in range(chains[words[row]], chains[words[row] + 1]):
            held = trellis(scores, units[states[chain] : states[chain + 1]], entry)
            for time in range(1, len(entry)):
                waiting = after[row, time - 1] + silence[time - 1]
                after[row, time] = max(after[row, time], waiting, held[time, held.shape[1] - 1])
    return after


@kernel
def trace_back(held: Floats, entry: Floats, end: int) -> Ints:
    """The time at which each state was entered, on the best path that leaves a trellis at `end`."""
    entered = np.zeros(held.shape[1], np.int32)
    state = held.shape[1] - 1
    for time in range(end - 1, -1, -1):
        entering = held[time, state - 1] if state > 0 else entry[time]
        if entering >= held[time, state]:
            entered[state] = time
            if state == 0:
                break
            state -= 1
    return entered
