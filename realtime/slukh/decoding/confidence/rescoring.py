"""A doubtful utterance is heard by the large encoder too, and decoded again."""

from dataclasses import replace
from math import log

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.decoding.decoder import Choice, Decoded
from slukh.graph.grammar import Listening
from slukh.graph.lexicon import SILENT_UNIT

# Outside these, a second opinion seldom changes the verdict.
DOUBTFUL = (0.005, 0.97)
LARGE_SHARE = 0.75
# The most that it hears of one utterance, which bounds the wait.
LONGEST_FRAMES = 72
MARGIN_FRAMES = 8
WIDEST_ODDS = 6.0


def is_doubtful(choice: Choice, confidence: float) -> bool:
    low, high = DOUBTFUL
    return low < confidence and (confidence < high or not choice.has_majority)


def frames_in_doubt(evidence: Evidence, listening: Listening, decoded: Decoded) -> tuple[int, int]:
    """All of the speech, or the stretch of it where the winner fits worst."""
    path = next(iter(decoded.survivors.values())).path
    speech = np.flatnonzero(evidence.spoken | (path != SILENT_UNIT))
    first, last = max(speech[0] - MARGIN_FRAMES, 0), min(speech[-1] + MARGIN_FRAMES, len(path))
    if last - first <= LONGEST_FRAMES:
        return int(first), int(last)
    allowed = listening.grammar.lexicon.phonemes.members.T[path]
    doubt = -np.log((evidence.posteriors * allowed).sum(axis=1))[first:last]
    # What is doubtful should lie well inside.
    weights = np.sqrt(np.hanning(LONGEST_FRAMES + 2)[1:-1])
    start = int(first + np.convolve(doubt, weights, "valid").argmax())
    return start, start + LONGEST_FRAMES


def shortlist(listening: Listening, decoded: Decoded) -> Listening:
    """What reached the last stage of pruning, so that a long vocabulary is not searched twice."""
    return replace(listening, arcs=decoded.kept[-2])


def with_first_opinion(choice: Choice, first: Choice, confidence: float) -> Choice:
    """Tell confidence what the small encoder chose alone, and how sure of it it was."""
    odds = min(max(log(confidence / (1 - confidence)), -WIDEST_ODDS), WIDEST_ODDS)
    agrees = choice.meaning == first.meaning
    fit = choice.fit.with_measures(first_odds=odds if agrees else -WIDEST_ODDS, agrees=agrees)
    return replace(choice, fit=fit)
