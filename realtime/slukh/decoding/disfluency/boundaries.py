"""Boundary checks: whether a cut between commands or skip words splits a word or a number.

A piece is judged alone, where the rest of the word is no longer there to be its competitor.
"""

from itertools import pairwise

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.decoding.confidence.number_competitors import as_one_number
from slukh.decoding.disfluency.context import goes_on_from
from slukh.decoding.disfluency.fillers import AlignedWord
from slukh.decoding.search.spotting import words_level
from slukh.decoding.search.viterbi import extend, silence_scores
from slukh.endpoint.options import WORD_CLOSURE_S
from slukh.graph.lexicon import Level
from slukh.graph.word_list import WordList
from slukh.russian.numerals import numeral_value, words_go_on
from slukh.russian.ordinals import ORDINALS, ordinal_words
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.russian.spelling import plain_spelling
from slukh.units import Floats, frames_in

# In log units: how much better than any one number two numerals in a row must fit.
TWO_NUMBERS_LEAD = 8.0
_ORDINALS = tuple(form for forms in ORDINALS.values() for form in forms)


def cuts_a_word(aligned: list[AlignedWord], evidence: Evidence, words: WordList) -> bool:
    """Whether any cut between two pieces goes through one word or number."""
    cuts = ((a, b) for a, b in pairwise(aligned) if a.piece != b.piece)
    return any(
        _is_one_number(*cut, evidence) or _is_one_word(*cut, evidence, words) for cut in cuts
    )


def _is_one_number(a: AlignedWord, b: AlignedWord, evidence: Evidence) -> bool:
    """Whether two neighbours are parts of one number.

    64 is not 60 and 4, nor 80 «восемь» and «десять», nor 52 «пятьдесят» and a skip word.
    """
    if a.arc is None:
        return False
    if b.arc is None:
        return goes_on_from(a.said, evidence.cut(a.last, b.last + 1))
    if words_go_on(a.said, b.said):
        return True
    if None in (numeral_value(a.said), numeral_value(b.said)):
        return False
    one = as_one_number([a.arc, b.arc], evidence.posteriors[a.first : b.last])
    return one > _score(a, b, evidence) - TWO_NUMBERS_LEAD


def _is_one_word(a: AlignedWord, b: AlignedWord, evidence: Evidence, words: WordList) -> bool:
    """Whether one real word fits better than two neighbours: «восемь» is not «вот» and «семь»."""
    if b.first - a.last > frames_in(WORD_CLOSURE_S):
        return False
    posteriors, near = evidence.posteriors[a.first : b.last], words.neighbours(a.said + b.said)
    competitors = [(near.level, words.members)] if near.texts else []
    if plain_spelling(b.said) in ordinal_words():
        competitors.append((words_level(_ORDINALS), words_level(_ORDINALS).members))
    return any(
        _best(level, posteriors @ members) > _score(a, b, evidence)
        for level, members in competitors
    )


def _best(level: Level, likelihoods: Floats) -> float:
    """The best score of any one word of the level, with silence around it."""
    scores = np.log(likelihoods)
    every = np.arange(len(level.chains) - 1, dtype=np.int32)
    return float(extend(scores, level.arrays, every, silence_scores(scores))[:, -1].max())


def _score(a: AlignedWord, b: AlignedWord, evidence: Evidence) -> float:
    """The score of two aligned words and the silence between them."""
    between = np.log(evidence.posteriors[a.last : b.first, SILENCE_INDEX]).sum()
    return a.score + float(between) + b.score
