"""A first pass over a huge graph, such as a whole home's, that follows only the best beginnings.

Pruning visits every arc at every frame. Here an arc is entered only if the path to it, and the best
that its word can do from that frame on, are together near the best path so far.
"""

import numpy as np

from slukh.decoding.viterbi import IMPOSSIBLE
from slukh.graph.arcs import END, START
from slukh.graph.grammar import Grammar, Listening
from slukh.graph.lexicon import SILENT_UNIT
from slukh.runtime.kernels import Kernel
from slukh.russian.phonemes import PHONEMES
from slukh.units import Flags, Floats, Ints

# A graph is sifted if it has this many arcs, and this many for each different word.
MANY_ARCS, ARCS_A_WORD = 10_000, 4
# In log units. A wider one is tried only if no phrase comes through.
BEAMS = (50.0, 110.0, 400.0)
# For the beginning of a phrase, of which only the very best matters.
OPEN_BEAM = 30.0
# With more arcs than half of this under way, the beam narrows.
MOST_UNDER_WAY = 12_000


def sifted(listening: Listening, posteriors: Floats, *, is_whole: bool = True) -> Ints:
    """The arcs that are worth pruning. Unless `is_whole`, a path need not reach the end."""
    graph, lexicon, arcs = listening.graph, listening.grammar.lexicon, listening.arcs
    if not _is_huge(len(arcs), listening.grammar):
        return arcs
    level = lexicon.any_stress
    scores = np.log(posteriors @ level.members)
    scores -= scores.max(axis=1, keepdims=True)
    layout = level.states, level.units
    hopes = np.empty((len(scores), len(level.states) - 1), np.float32)
    _hopes(scores, *layout, np.full(len(level.units), IMPOSSIBLE, np.float32), hopes)
    held = np.empty((MOST_UNDER_WAY, int(np.diff(level.states).max()) + 1), np.float32)
    words = np.full(len(graph.arcs), -1, np.int32)
    words[arcs] = lexicon.words[arcs]
    leaving = graph.leaving.order, graph.leaving.starts
    links = np.ascontiguousarray(graph.ends[:, 1]), *leaving, graph.skips, graph.skip_costs
    for beam in BEAMS if is_whole else (OPEN_BEAM,):
        nodes, is_through = np.full(graph.nodes, IMPOSSIBLE), np.zeros(len(words), np.bool_)
        under_way, rows = np.zeros(MOST_UNDER_WAY, np.int32), np.full(len(words), -1, np.int32)
        _follow(
            scores, hopes, words, *links, *layout, beam, held, under_way, rows, nodes, is_through
        )
        kept = np.flatnonzero(is_through).astype(np.int32)
        if is_whole:
            back = np.concatenate([graph.ends[kept], graph.skips])[:, ::-1]
            kept = kept.compress(_reached(back, END, graph.nodes)[: len(kept)])
        if len(kept) or not is_whole:
            return kept
    return arcs


def prepare_sifting(grammar: Grammar) -> None:
    """The kernels take seconds to compile after an install, which no utterance should wait for."""
    if _is_huge(len(grammar.graph.arcs), grammar):
        even = np.full((2, len(PHONEMES)), 1 / len(PHONEMES), np.float32)
        sifted(Listening(grammar, grammar.graph, grammar.all_arcs), even, is_whole=False)


def _is_huge(arcs: int, grammar: Grammar) -> bool:
    return arcs >= max(MANY_ARCS, ARCS_A_WORD * len(grammar.lexicon.outlines))


@Kernel
def _hopes(scores: Floats, states: Ints, units: Ints, rest: Floats, hopes: Floats) -> None:
    """The best score of each word if it begins at each frame; (frames, words)."""
    for frame in range(len(scores) - 1, -1, -1):
        heard = scores[frame]
        for word in range(len(states) - 1):
            last = states[word + 1] - 1
            for state in range(states[word], last):
                rest[state] = heard[units[state]] + max(rest[state], rest[state + 1])
            rest[last] = heard[units[last]]
            hopes[frame, word] = rest[states[word]]


@Kernel
def _follow(
    scores: Floats,
    hopes: Floats,
    words: Ints,
    targets: Ints,
    order: Ints,
    starts: Ints,
    skips: Ints,
    tolls: Floats,
    states: Ints,
    units: Ints,
    beam: float,
    held: Floats,
    under_way: Ints,
    rows: Ints,
    nodes: Floats,
    is_through: Flags,
) -> None:
    """For each arc, whether a path within the beam came to its end. A word of -1 is not active.

    A node's score is held less all the silence so far, so that waiting there changes nothing.
    """
    count = 0
    nodes[START], silence, best = 0, np.float32(0), np.float32(0)
    for frame in range(len(scores)):
        for skip in range(len(skips)):
            nodes[skips[skip, 1]] = max(nodes[skips[skip, 1]], nodes[skips[skip, 0]] - tolls[skip])
        floor = best - beam * min(1, 2.2 - 2 * count / MOST_UNDER_WAY)
        waiting = IMPOSSIBLE
        for node in range(len(nodes)):
            entry = nodes[node] + silence
            if entry < floor:
                continue
            waiting = max(waiting, entry)
            for arc in order[starts[node] : starts[node + 1]]:
                if words[arc] >= 0 and entry + hopes[frame, words[arc]] >= floor:
                    if rows[arc] < 0 and count < MOST_UNDER_WAY:
                        rows[arc], under_way[count] = count, arc
                        held[count].fill(IMPOSSIBLE)
                        count += 1
                    if rows[arc] >= 0:
                        held[rows[arc], 0] = entry
        heard = scores[frame]
        silence += heard[SILENT_UNIT]
        best, row = waiting + heard[SILENT_UNIT], 0
        while row < count:
            arc, own, top = under_way[row], held[row], IMPOSSIBLE
            first, length = states[words[arc]], states[words[arc] + 1] - states[words[arc]]
            for state in range(length, 0, -1):
                own[state] = max(own[state], own[state - 1]) + heard[units[first + state - 1]]
                top = max(top, own[state])
            own[0], best = IMPOSSIBLE, max(best, top)
            if own[length] >= floor:
                is_through[arc] = True
                nodes[targets[arc]] = max(nodes[targets[arc]], own[length] - silence)
            if top >= floor:
                row += 1
                continue
            count -= 1
            rows[under_way[count]], under_way[row] = row, under_way[count]
            for state in range(len(own)):
                own[state] = held[count, state]
            rows[arc] = -1


def _reached(links: Ints, origin: int, nodes: int) -> Flags:
    """For each link, whether some others lead to it from the origin."""
    is_reached = np.zeros(nodes, np.bool_)
    is_reached[origin] = True
    sources, targets = links[:, 0].copy(), links[:, 1].copy()
    while (leaves := is_reached[sources]).any():
        is_reached[targets[leaves]] = True
        sources, targets = sources[~leaves], targets[~leaves]
    reached: Flags = is_reached[links[:, 0]]
    return reached
