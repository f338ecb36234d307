"""The garbage model: silence is made as likely as speech that the search should pass over."""

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.acoustics.spectrum import SPECTRA_PER_FRAME
from slukh.decoding.search.spotting import spots, words_level
from slukh.graph.grammar import Grammar
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.units import Flags, Floats

# In log units a frame: how poorly a skip word may fit, and what passing over anything costs.
FILLER_ALLOWANCE, SKIP_COST = 3.0, 0.3
# So many of an utterance's spectra are taken to be the room alone.
QUIETEST_PERCENT = 5


def without_hesitation(evidence: Evidence, hesitant: Flags) -> Floats:
    """The posteriors, with the hesitant frames free to be silence."""
    return silenced(evidence.posteriors, evidence.posteriors.max(axis=1) * hesitant, SKIP_COST)


def without_fillers(posteriors: Floats, grammar: Grammar) -> Floats:
    """The posteriors, with any skip words free to be silence; with none, the same array."""
    other = np.zeros(len(posteriors), np.float32)
    if grammar.skip_words:
        for spot in spots(posteriors, words_level(grammar.skip_words), FILLER_ALLOWANCE):
            frames = slice(spot.first, spot.last)
            other[frames] = np.maximum(other[frames], spot.likelihoods)
    return silenced(posteriors, other, SKIP_COST)


def silenced(posteriors: Floats, likelihoods: Floats, cost: float) -> Floats:
    """The posteriors, with silence raised in each frame to its likelihood less a cost."""
    if not likelihoods.any():
        return posteriors
    changed = posteriors.copy()
    changed[:, SILENCE_INDEX] = np.maximum(changed[:, SILENCE_INDEX], likelihoods * np.exp(-cost))
    return changed


def as_silence(evidence: Evidence, is_muted: Flags) -> Evidence:
    """The evidence with some frames made silence, in its posteriors and in its spectra.

    Their phonemes stay as likely as they were, so a longer word may still reach into them.
    """
    posteriors = silenced(evidence.posteriors, evidence.posteriors.max(axis=1) * is_muted, -1e-3)
    power, levels = evidence.power.copy(), evidence.power.sum(axis=1)
    quietest = power[levels <= np.percentile(levels, QUIETEST_PERCENT)]
    rows = np.flatnonzero(np.repeat(is_muted, SPECTRA_PER_FRAME))
    power[rows] = quietest[np.arange(len(rows)) % len(quietest)]
    return Evidence(posteriors, evidence.spoken & ~is_muted, power, evidence.states)
