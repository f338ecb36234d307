"""The Viterbi kernels.

`scores` is (frames, units) of log probabilities. A time t is the boundary before frame t, so there
is one more time than there are frames. Silence may fill any time spent at a node. The layout of
`chains`, `states` and `units` is that of `lexicon.Level`.
"""

import numpy as np

from slukh.runtime.kernels import kernel
from slukh.units import Floats, Ints

IMPOSSIBLE = np.float32(-1e30)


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
    size = 0
    for word in arcs[:, 2]:
        size += states[chains[word + 1]] - states[chains[word]]
    held = np.full(size, IMPOSSIBLE, np.float32)
    best = np.full((frames + 1, nodes), IMPOSSIBLE, np.float32)
    through = np.full(len(arcs), IMPOSSIBLE, np.float32)
    best[0, origin] = 0
    for time in range(frames + 1):
        now = best[time]
        if time > 0:
            before, frame, place = best[time - 1], scores[time - 1], 0
            for node in range(nodes):
                now[node] = before[node] + silence[time - 1]
            for arc in range(len(arcs)):
                source, target, word = arcs[arc, 0], arcs[arc, 1], arcs[arc, 2]
                for chain in range(chains[word], chains[word + 1]):
                    state = states[chain] if step > 0 else states[chain + 1] - 1
                    entering = before[source] - costs[arc]
                    for _ in range(states[chain + 1] - states[chain]):
                        staying = held[place]
                        held[place] = max(entering, staying) + frame[units[state]]
                        entering = staying
                        place += 1
                        state += step
                    now[target] = max(now[target], held[place - 1])
                    through[arc] = max(through[arc], held[place - 1] + rest[time, target])
        for skip in range(len(skips)):
            now[skips[skip, 1]] = max(now[skips[skip, 1]], now[skips[skip, 0]] - tolls[skip])
    return best, through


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
