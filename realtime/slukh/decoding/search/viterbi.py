"""The Viterbi algorithm along the state chains of single words.

`scores` is (frames, units) of log probabilities. A time t is the boundary before frame t, so there
is one more time than there are frames. Silence may fill any time spent at a node.
"""

import numpy as np

from slukh.graph.lexicon import SILENT_UNIT, STATES_PER_SOUND, ChainArrays, Level
from slukh.runtime.kernels import kernel
from slukh.units import Floats, Ints

IMPOSSIBLE = np.float32(-1e30)


def silence_scores(scores: Floats) -> Floats:
    """The score at each time of nothing but silence; (times,)."""
    silent = np.zeros(len(scores) + 1, np.float32)
    np.add.accumulate(scores[:, SILENT_UNIT], out=silent[1:])
    return silent


@kernel
def trellis(scores: Floats, units: Ints, entry: Floats) -> Floats:
    """The best score in each state of one chain that is entered with `entry`; (times, states)."""
    table = np.full((len(scores) + 1, len(units)), IMPOSSIBLE, np.float32)
    for frame in range(len(scores)):
        entering = entry[frame]
        for state in range(len(units)):
            staying = table[frame, state]
            table[frame + 1, state] = max(entering, staying) + scores[frame, units[state]]
            entering = staying
    return table


@kernel
def trace_back(table: Floats, entry: Floats, end: int) -> Ints:
    """The time at which each state was entered, on the best path that leaves a trellis at `end`."""
    entered, state = np.zeros(table.shape[1], np.int32), table.shape[1] - 1
    for time in range(end - 1, -1, -1):
        entering = table[time, state - 1] if state > 0 else entry[time]
        if entering >= table[time, state]:
            entered[state] = time
            if state == 0:
                break
            state -= 1
    return entered


@kernel
def extend(scores: Floats, level: ChainArrays, words: Ints, entry: Floats) -> Floats:
    """The best score at each time after each word and any silence behind it; (words, times)."""
    chains, states, units = level
    after = np.full((len(words), len(entry)), IMPOSSIBLE, np.float32)
    column = np.empty(len(entry), np.float32)
    for row in range(len(words)):
        for chain in range(chains[words[row]], chains[words[row] + 1]):
            own = units[states[chain] : states[chain + 1]]
            # A chain of more states than there are frames cannot be said.
            if len(own) > len(scores):
                continue
            column[: len(own)] = IMPOSSIBLE
            for time in range(1, len(entry)):
                frame, entering = scores[time - 1], entry[time - 1]
                for state in range(len(own)):
                    staying = column[state]
                    column[state] = max(entering, staying) + frame[np.uint32(own[state])]
                    entering = staying
                waited = after[row, time - 1] + frame[SILENT_UNIT]
                after[row, time] = max(after[row, time], waited, column[len(own) - 1])
    return after


def align_word(scores: Floats, level: Level, word: int, entry: Floats) -> tuple[Ints, list[int]]:
    """The sounds of the last word in `scores`, and their boundaries; silence may follow it."""
    chain, entered, end = _best_chain(scores, level.arrays, word, entry)
    units = level.units[level.states[chain] : level.states[chain + 1] : STATES_PER_SOUND]
    return units, [*entered[::STATES_PER_SOUND].tolist(), end]


@kernel
def _best_chain(
    scores: Floats, level: ChainArrays, word: int, entry: Floats
) -> tuple[int, Ints, int]:
    """A word's best chain, the time at which each of its states is entered, and its end."""
    chains, states, units = level
    top, found = np.float32(-np.inf), (0, units[:0], 0)
    for chain in range(np.int64(chains[word]), chains[word + 1]):
        table = trellis(scores, units[states[chain] : states[chain + 1]], entry)
        best, end, trailing = np.float32(-np.inf), 0, np.float32(0)
        for time in range(len(scores), -1, -1):
            if table[time, -1] + trailing >= best:
                best, end = table[time, -1] + trailing, time
            trailing += scores[max(time - 1, 0), SILENT_UNIT]
        if best > top:
            top, found = best, (chain, trace_back(table, entry, end), end)
    return found
