"""Beam search with acoustic look-ahead: a first pass over a huge graph, such as a whole home's.

Pruning visits every arc at every frame. Here an arc is entered only if the path to it, and the best
that its word can do from that frame on, are together near the best path so far.
"""

import numpy as np

from slukh.decoding.search.viterbi import IMPOSSIBLE
from slukh.graph.arcs import END, START
from slukh.graph.grammar import ActiveGrammar
from slukh.graph.lexicon import SILENT_UNIT, ChainArrays
from slukh.runtime.kernels import kernel
from slukh.units import Flags, Floats, Ints

# A graph gets this pass if it has this many arcs, and this many for each different word.
MANY_ARCS, ARCS_A_WORD = 10_000, 4
# In log units. A wider one is tried only if no phrase comes through.
BEAMS = (50.0, 110.0, 400.0)
# For the beginning of a phrase, of which only the very best matters.
PREFIX_BEAM = 30.0
# With more arcs than half of this active, the beam narrows.
MOST_ACTIVE = 12_000

_GraphArrays = tuple[Ints, Ints, Ints, Ints, Floats]
"""The arcs' ends, `Leaving.order` and `Leaving.starts`, the epsilons and their weights."""


def preselect(active: ActiveGrammar, posteriors: Floats, *, is_whole: bool = True) -> Ints:
    """The arcs that are worth pruning: all of a usual graph, or what survives in a huge one."""
    if len(active.arcs) < max(MANY_ARCS, ARCS_A_WORD * len(active.grammar.lexicon.outlines)):
        return active.arcs
    return beam_search(active, posteriors, is_whole=is_whole)


def beam_search(active: ActiveGrammar, posteriors: Floats, *, is_whole: bool = True) -> Ints:
    """The arcs on paths within the beam. Unless `is_whole`, a path need not reach the end."""
    graph, lexicon, arcs = active.graph, active.grammar.lexicon, active.arcs
    level, leaving = lexicon.any_stress, graph.leaving
    scores = np.log(posteriors @ level.members)
    scores -= scores.max(axis=1, keepdims=True)
    ahead = _look_ahead(scores, level.arrays)
    words = np.full(len(graph.arcs), -1, np.int32)
    words[arcs] = lexicon.words[arcs]
    links = graph.ends, leaving.order, leaving.starts, graph.epsilons, graph.epsilon_weights
    for beam in BEAMS if is_whole else (PREFIX_BEAM,):
        is_ended = _pass_tokens(scores, ahead, words, links, level.arrays, beam)
        kept = np.flatnonzero(is_ended).astype(np.int32)
        if is_whole:
            back = np.concatenate([graph.ends[kept], graph.epsilons])[:, ::-1]
            kept = kept.compress(_reached(back, END, graph.nodes)[: len(kept)])
        if len(kept) or not is_whole:
            return kept
    return arcs


@kernel
def _look_ahead(scores: Floats, level: ChainArrays) -> Floats:
    """The best score of each word's one chain, if it begins at a frame; (frames, words)."""
    _, states, units = level
    ahead = np.empty((len(scores), len(states) - 1), np.float32)
    rest = np.full(len(units), IMPOSSIBLE, np.float32)
    for frame in range(len(scores) - 1, -1, -1):
        heard = scores[frame]
        for word in range(len(states) - 1):
            last = states[word + 1] - 1
            for state in range(states[word], last):
                rest[state] = heard[units[state]] + max(rest[state], rest[state + 1])
            rest[last] = heard[units[last]]
            ahead[frame, word] = rest[states[word]]
    return ahead


@kernel
def _pass_tokens(
    scores: Floats, ahead: Floats, words: Ints, graph: _GraphArrays, level: ChainArrays, beam: float
) -> Flags:
    """For each arc, whether a path within the beam came to its end. A word of -1 is left out.

    Each active arc has a row of `tokens`: its entry, then its states. A node's score is held less
    all the silence so far, so that waiting there changes nothing.
    """
    (ends, order, starts, epsilons, weights), (_, states, units) = graph, level
    tokens = np.empty((MOST_ACTIVE, (states[1:] - states[:-1]).max() + 1), np.float32)
    active, rows = np.zeros(MOST_ACTIVE, np.int32), np.full(len(words), -1, np.int32)
    nodes = np.full(len(starts) - 1, IMPOSSIBLE, np.float32)
    is_ended = np.zeros(len(words), np.bool_)
    count, nodes[START], silence, best = 0, 0, np.float32(0), np.float32(0)
    for frame in range(len(scores)):
        for epsilon in range(len(epsilons)):
            source, target = epsilons[epsilon, 0], epsilons[epsilon, 1]
            nodes[target] = max(nodes[target], nodes[source] - weights[epsilon])
        floor = best - beam * min(1, 2.2 - 2 * count / MOST_ACTIVE)
        waiting = IMPOSSIBLE
        for node in range(len(nodes)):
            entry = nodes[node] + silence
            if entry < floor:
                continue
            waiting = max(waiting, entry)
            for arc in order[starts[node] : starts[node + 1]]:
                if words[arc] >= 0 and entry + ahead[frame, words[arc]] >= floor:
                    if rows[arc] < 0 and count < MOST_ACTIVE:
                        rows[arc], active[count] = count, arc
                        tokens[count].fill(IMPOSSIBLE)
                        count += 1
                    if rows[arc] >= 0:
                        tokens[rows[arc], 0] = entry
        heard = scores[frame]
        silence += heard[SILENT_UNIT]
        best, row = waiting + heard[SILENT_UNIT], 0
        while row < count:
            arc, own, top = active[row], tokens[row], IMPOSSIBLE
            first, length = states[words[arc]], states[words[arc] + 1] - states[words[arc]]
            for state in range(length, 0, -1):
                own[state] = max(own[state], own[state - 1]) + heard[units[first + state - 1]]
                top = max(top, own[state])
            own[0], best = IMPOSSIBLE, max(best, top)
            if own[length] >= floor:
                is_ended[arc] = True
                nodes[ends[arc, 1]] = max(nodes[ends[arc, 1]], own[length] - silence)
            if top >= floor:
                row += 1
                continue
            count -= 1
            rows[active[count]], active[row] = row, active[count]
            for state in range(len(own)):
                own[state] = tokens[count, state]
            rows[arc] = -1
    return is_ended


def _reached(links: Ints, origin: int, nodes: int) -> Flags:
    """For each link, whether its source can be reached from `origin` along the links."""
    is_reached = np.zeros(nodes, np.bool_)
    is_reached[origin] = True
    sources, targets = links[:, 0].copy(), links[:, 1].copy()
    while (leaves := is_reached[sources]).any():
        is_reached[targets[leaves]] = True
        sources, targets = sources[~leaves], targets[~leaves]
    reached: Flags = is_reached[links[:, 0]]
    return reached
