"""Rescoring: a doubtful utterance is encoded by the large model too, and ranked again."""

from math import log

import numpy as np

from slukh.decoding.confidence.features import Features
from slukh.decoding.ranking import NBest
from slukh.graph.grammar import ActiveGrammar
from slukh.graph.lexicon import SILENT_UNIT

# Outside these confidences, rescoring seldom changes the result.
DOUBTFUL = (0.005, 0.97)
# The large model's share of the mixed logits.
LARGE_SHARE = 0.75
# The most that it hears of one utterance, which bounds the wait.
LONGEST_FRAMES = 72
MARGIN_FRAMES = 8
WIDEST_ODDS = 6.0


def is_doubtful(features: Features, confidence: float) -> bool:
    """Whether the first pass is unsure enough for rescoring to matter."""
    low, high = DOUBTFUL
    return low < confidence and (confidence < high or not features.has_majority)


def frames_of_speech(nbest: NBest) -> tuple[int, int]:
    """The frames of all the speech and of the best phrase, with a margin."""
    speech = np.flatnonzero(nbest.evidence.spoken | (nbest.best.path != SILENT_UNIT))
    first, last = speech[0] - MARGIN_FRAMES, speech[-1] + MARGIN_FRAMES
    return int(max(first, 0)), int(min(last, len(nbest.best.path)))


def frames_in_doubt(nbest: NBest) -> tuple[int, int]:
    """The frames to rescore: all of the speech, or the stretch where the best phrase fits worst."""
    evidence, path, (first, last) = nbest.evidence, nbest.best.path, frames_of_speech(nbest)
    if last - first <= LONGEST_FRAMES:
        return first, last
    allowed = nbest.active.grammar.lexicon.phonemes.members.T[path]
    doubt = -np.log((evidence.posteriors * allowed).sum(axis=1))[first:last]
    # What is doubtful should lie well inside.
    weights = np.sqrt(np.hanning(LONGEST_FRAMES + 2)[1:-1])
    start = int(first + np.convolve(doubt, weights, "valid").argmax())
    return start, start + LONGEST_FRAMES


def shortlist(nbest: NBest) -> ActiveGrammar:
    """The grammar to rescore: only the arcs that reached the last stage of pruning.

    A long vocabulary is then not searched twice.
    """
    return nbest.active.with_part(arcs=nbest.kept[-2])


def with_first_pass(features: Features, first: Features, confidence: float) -> Features:
    """The rescored features, plus whether the first pass agreed, and its log odds if so."""
    odds = min(max(log(confidence / (1 - confidence)), -WIDEST_ODDS), WIDEST_ODDS)
    agrees = features.meaning == first.meaning
    return features.with_measures(first_odds=odds if agrees else -WIDEST_ODDS, agrees=agrees)
