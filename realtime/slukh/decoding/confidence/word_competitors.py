"""Competitors: real words outside the vocabulary that may be mistaken for one of its words.

The encoder tells two words apart far better than confidence can judge one alone.
"""

from collections.abc import Container, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from slukh.decoding.search.nbest import Candidate
from slukh.decoding.search.viterbi import IMPOSSIBLE, extend, silence_scores, trellis
from slukh.graph.lexicon import STATES_PER_SOUND
from slukh.graph.word_list import WordList
from slukh.units import Floats, Ints

# In log units for each tenfold of frequency: how much likelier a commoner competitor is.
ZIPF_WEIGHT, USUAL_ZIPF = 2.0, 4.0


@dataclass(frozen=True)
class WordCompetitor:
    """The real word that came nearest to a word of the best phrase."""

    text: str
    lead: float
    """The winner's score less the competitor's; under zero if the competitor fits better."""


@dataclass(frozen=True)
class Competitors:
    """The real words near one word of the best phrase. Each array has a row for each."""

    place: int
    texts: list[str]
    leads: Floats
    zipfs: Floats
    edits: Ints
    extra_sounds: Ints
    """How many more sounds each competitor has than the word."""
    by_ending: float
    """How much better the word fits with another ending; the leads are that form's."""

    @cached_property
    def likely_leads(self) -> Floats:
        """The leads, allowing for how common each competitor is."""
        return self.leads - np.float32(ZIPF_WEIGHT) * (self.zipfs - np.float32(USUAL_ZIPF))


def likeliest_competitor(each_word: Sequence[Competitors]) -> WordCompetitor | None:
    """The competitor that comes nearest to its word, allowing for how common it is; or None."""
    if not each_word:
        return None
    nearest = min(each_word, key=lambda one: one.likely_leads.min())
    best = int(nearest.likely_leads.argmin())
    return WordCompetitor(nearest.texts[best], float(nearest.leads[best]))


def word_competitors(
    winner: Candidate,
    scores: Floats,
    posteriors: Floats,
    words: WordList,
    harmless: Set[str],
    passed_over: Container[int] = (),
) -> Iterator[Competitors]:
    """The competitors of each word that has any.

    `scores` are of the winner's own level. `harmless` words mean the same as the winner. So does
    another ending of one of its words, which therefore stands in for the word if it fits better.
    """
    their_scores = np.log(posteriors @ words.members)
    cuts = pairwise([0, *accumulate(winner.word_lengths)])
    chains = [winner.units[first:last].repeat(STATES_PER_SOUND) for first, last in cuts]
    before = _entries(scores, chains)
    after = _entries(scores[::-1].copy(), [chain[::-1].copy() for chain in chains[::-1]])[::-1]
    # Without the costs of a loop, which its competitors do not pay either.
    written = scores[np.arange(len(scores)), winner.path].sum()
    for place, arc in enumerate(winner.arcs):
        if place in passed_over or not (near := words.neighbours(arc.word)).texts:
            continue
        level, every = near.level, np.arange(len(near.texts), dtype=np.int32)
        reached = extend(their_scores, level.arrays, every, before[place])
        totals = (reached + after[place][::-1]).max(axis=1)
        own = totals[near.are_forms].max(initial=written)
        counts = np.array([text not in harmless for text in near.plain_texts])
        competitors = np.flatnonzero(counts & ~near.are_forms & (totals > IMPOSSIBLE / 2))
        if len(competitors):
            firsts = level.chains[competitors]
            sounds = (level.states[firsts + 1] - level.states[firsts]) // STATES_PER_SOUND
            yield Competitors(
                place,
                [near.texts[competitor] for competitor in competitors.tolist()],
                own - totals[competitors],
                near.zipfs[competitors],
                near.edits[competitors],
                sounds - winner.word_lengths[place],
                float(own - written),
            )


def _entries(scores: Floats, chains: list[Ints]) -> list[Floats]:
    """For each word, the best score at each time of all that comes before it."""
    silent = silence_scores(scores)
    entries = [silent]
    for chain in chains[:-1]:
        ended = trellis(scores, chain, entries[-1])[:, -1]
        entries.append(np.maximum.accumulate(ended - silent) + silent)
    return entries
