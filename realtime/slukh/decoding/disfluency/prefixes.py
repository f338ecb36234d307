"""Prefix scoring: whether what was heard is the beginning of a phrase."""

from collections.abc import Iterator

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.decoding.disfluency.garbage import without_fillers, without_hesitation
from slukh.decoding.disfluency.hesitation import hesitant_frames
from slukh.decoding.search.beam_search import preselect
from slukh.decoding.search.pruning import forward_scores
from slukh.graph.arcs import END, START
from slukh.graph.grammar import ActiveGrammar
from slukh.graph.lexicon import Level
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.units import Floats

# In log units for each frame of speech. A wrong yes only makes a rejection come later.
WIDEST_DEFICIT = 1.5
# The same for a command that follows a pause, which a wrong yes would swallow.
COMMAND_DEFICIT = 0.8
# How much better than silence, or than a phrase that was accepted, a beginning must fit.
LEAD = 2.0


def is_unfinished(
    evidence: Evidence,
    active: ActiveGrammar,
    *,
    is_accepted: bool,
    before_pause: Evidence | None = None,
    ends_in_a_command: bool = False,
) -> bool:
    """Whether a phrase can begin with the speech and go on.

    If the speech has a pause in it, what follows `before_pause` must carry the phrase on in its own
    right, and the more so if it would be a command alone.
    """
    grammar, graph, arcs = active.grammar, active.graph, active.arcs
    lexicon, is_open = grammar.lexicon, active.part.continuations.is_followed
    leads_on = is_open[graph.ends[arcs, 1]]
    if not leads_on.any():
        return False
    floor = -WIDEST_DEFICIT * evidence.spoken.sum()
    if before_pause:
        before = without_hesitation(before_pause, hesitant_frames(before_pause))
        [so_far] = _prefix_scores(before, active, lexicon.phonemes)
        added = evidence.spoken.sum() - before_pause.spoken.sum()
        widest = COMMAND_DEFICIT if ends_in_a_command else WIDEST_DEFICIT
        floor = max(floor, so_far.max() - widest * added)
    if grammar.chain == 1 and not is_accepted:
        active = active.with_part(arcs=arcs[leads_on])
    # Where a command begins, nothing of it has been said yet.
    is_open = is_open.copy()
    is_open[[*graph.epsilon_closure[START], *grammar.beginnings]] = False
    posteriors = without_hesitation(evidence, hesitant_frames(evidence))
    # The classes never score under the phonemes, and take a third of the time.
    for scores in _prefix_scores(posteriors, active, lexicon.classes, lexicon.phonemes):
        best = scores[is_open].max(initial=-np.inf)
        if best < floor:
            return False
    # Skip words are not silence here: a phrase's first word may sound as much like one.
    silence = np.log(posteriors[:, SILENCE_INDEX] / posteriors.max(axis=1)).sum()
    return bool(best > LEAD + max(silence, scores[END] if is_accepted else -np.inf))


def _prefix_scores(posteriors: Floats, active: ActiveGrammar, *levels: Level) -> Iterator[Floats]:
    """Each node's score at each level in turn, less that of the likeliest sounds."""
    grammar = active.grammar
    graph = grammar.looped(active.graph) if grammar.chain > 1 else active.graph
    posteriors = without_fillers(posteriors, grammar)
    arcs = preselect(active.with_part(graph=graph), posteriors, is_whole=False)
    ceiling = np.log(posteriors.max(axis=1)).sum()
    for level in levels:
        yield forward_scores(graph, level, arcs, grammar.lexicon.words[arcs], posteriors) - ceiling
