"""Viterbi along the chains of single words.

`scores` is (frames, units) of log probabilities. A time t is the boundary before frame t, so there
is one more time than there are frames. Silence may fill any time spent at a node. The layout of
`chains`, `states` and `units` is that of `lexicon.Level`.
"""

import numpy as np

from slukh.graph.lexicon import SILENT_UNIT, STATES_PER_SOUND, Level
from slukh.runtime.kernels import Kernel
from slukh.units import Floats, Ints

IMPOSSIBLE = np.float32(-1e30)


def waiting(scores: Floats) -> Floats:
    """The score at each time of nothing but silence."""
    waited = np.zeros(len(scores) + 1, np.float32)
    np.add.accumulate(scores[:, SILENT_UNIT], out=waited[1:])
    return waited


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


def extend(scores: Floats, level: Level, words: Ints, entry: Floats) -> Floats:
    """The best score at each time after each word and any silence behind it; (words, times)."""
    after = np.full((len(words), len(entry)), IMPOSSIBLE, np.float32)
    # A chain of more states than there are frames cannot be said, and is passed over.
    held = np.empty(len(entry), np.float32)
    _extend(scores, words, level.chains, level.states, level.units, entry, held, after)
    return after


@Kernel
def _extend(
    scores: Floats,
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
                waited = after[row, time - 1] + frame[SILENT_UNIT]
                after[row, time] = max(after[row, time], waited, held[len(own) - 1])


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


def align_word(scores: Floats, level: Level, word: int, entry: Floats) -> tuple[Ints, Ints]:
    """The sounds of the last word in `scores`, and their boundaries; silence may follow it."""
    states = level.states[level.chains[word] : level.chains[word + 1] + 1]
    most = int(states[-1] - states[0])
    held, found = np.empty((len(scores) + 1, most), np.float32), np.zeros(most + 2, np.int32)
    _align_word(scores, states, level.units, entry, held, found)
    first, last = states[found[-1] : found[-1] + 2].tolist()
    return level.units[first:last:STATES_PER_SOUND], found[: last - first + 1 : STATES_PER_SOUND]


@Kernel
def _align_word(
    scores: Floats, states: Ints, units: Ints, entry: Floats, held: Floats, found: Ints
) -> None:
    """`found` gets the time of entering each state and of leaving the last; and last, the chain."""
    times, top = len(scores) + 1, np.float32(-np.inf)
    for chain in range(len(states) - 1):
        own = units[states[chain] : states[chain + 1]]
        table = held[:, : len(own)]
        held[0].fill(IMPOSSIBLE)
        _fill(scores, own, entry, table)
        best, end, trailing = np.float32(-np.inf), 0, np.float32(0)
        for time in range(times - 1, -1, -1):
            if table[time, -1] + trailing >= best:
                best, end = table[time, -1] + trailing, time
            trailing += scores[max(time - 1, 0), SILENT_UNIT]
        if best > top:
            top, found[len(own)], found[-1] = best, end, chain
            _trace_back(table, entry, end, found)
