"""Whether what was heard is the beginning of a phrase."""

from dataclasses import replace

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.decoding.easing import without_fillers, without_hesitation
from slukh.decoding.hesitation import hesitant_frames
from slukh.decoding.pruning import arrivals
from slukh.decoding.sifting import sifted
from slukh.graph.arcs import END, START
from slukh.graph.grammar import Listening

# In log units for each frame of speech. A wrong yes only makes a rejection come later.
WIDEST_SHORTFALL = 1.5
# The same, where a wrong yes would swallow a command.
PLAIN_SHORTFALL = 0.45
# How much better than silence, or than a phrase that was accepted, a beginning must fit.
LEAD = 2.0


def is_unfinished(
    evidence: Evidence, listening: Listening, *, is_accepted: bool, plainly: bool = False
) -> bool:
    grammar, graph, lexicon = listening.grammar, listening.graph, listening.grammar.lexicon
    is_open = grammar.continuations(graph, listening.arcs).is_followed
    arcs = listening.arcs
    leads_on = is_open[graph.ends[arcs, 1]]
    if not leads_on.any():
        return False
    if grammar.chain > 1:
        graph = grammar.looped(graph)
    elif not is_accepted:
        arcs = arcs[leads_on]
    posteriors = without_fillers(without_hesitation(evidence, hesitant_frames(evidence)), grammar)
    arcs = sifted(replace(listening, graph=graph, arcs=arcs), posteriors, is_whole=False)
    widest = PLAIN_SHORTFALL if plainly else WIDEST_SHORTFALL
    floor = np.log(posteriors.max(axis=1)).sum() - widest * evidence.spoken.sum()
    # Where a command begins, nothing of it has been said yet.
    is_open = is_open.copy()
    is_open[[*graph.reach[START], *grammar.beginnings]] = False
    # The classes never score under the phonemes, and take a third of the time.
    for level in (lexicon.classes, lexicon.phonemes):
        scores = arrivals(graph, level, arcs, lexicon.words[arcs], posteriors)
        best = scores[is_open].max(initial=-np.inf)
        if best < floor:
            return False
    return bool(best > LEAD + max(scores[START], scores[END] if is_accepted else -np.inf))
