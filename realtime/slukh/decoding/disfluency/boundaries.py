"""Whether a cut between two commands, or beside a skip word, goes through one word or number.

A piece is judged alone, where the rest of the word is no longer there to be its rival.
"""

from itertools import pairwise

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.decoding.confidence.number_competitors import as_one_number
from slukh.decoding.disfluency.context import goes_on_from
from slukh.decoding.disfluency.fillers import Placed
from slukh.decoding.search.spotting import words_level
from slukh.decoding.search.viterbi import extend, silence_scores
from slukh.graph.lexicon import Level
from slukh.graph.word_list import WordList
from slukh.russian.numerals import numeral_value, words_go_on
from slukh.russian.ordinals import ORDINALS, ordinal_words
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.russian.spelling import plain_spelling
from slukh.units import Floats

# In log units: how much better than any one number two numerals in a row must fit.
TWO_NUMBERS_LEAD = 8.0
# No word has a longer silence in it.
LONGEST_CLOSURE_FRAMES = 7
_ORDINALS = tuple(form for forms in ORDINALS.values() for form in forms)


def cuts_a_word(placed: list[Placed], heard: Evidence, words: WordList) -> bool:
    seams = ((a, b) for a, b in pairwise(placed) if a.piece != b.piece)
    return any(_is_one_number(*seam, heard) or _is_one_word(*seam, heard, words) for seam in seams)


def _is_one_number(a: Placed, b: Placed, heard: Evidence) -> bool:
    """64 is not 60 and 4, nor 80 «восемь» and «десять», nor 52 «пятьдесят» and a skip word."""
    if a.arc is None:
        return False
    if b.arc is None:
        return goes_on_from(a.said, heard.cut(a.last, b.last + 1))
    if words_go_on(a.said, b.said):
        return True
    if None in (numeral_value(a.said), numeral_value(b.said)):
        return False
    one = as_one_number([a.arc, b.arc], heard.posteriors[a.first : b.last])
    return one > _score(a, b, heard) - TWO_NUMBERS_LEAD


def _is_one_word(a: Placed, b: Placed, heard: Evidence, words: WordList) -> bool:
    """«восемь» is not «вот» and «семь»."""
    if b.first - a.last > LONGEST_CLOSURE_FRAMES:
        return False
    posteriors, near = heard.posteriors[a.first : b.last], words.neighbours(a.said + b.said)
    rivals = [(near.level, words.members)] if near.texts else []
    if plain_spelling(b.said) in ordinal_words():
        rivals.append((words_level(_ORDINALS), words_level(_ORDINALS).members))
    return any(
        _best(level, posteriors @ members) > _score(a, b, heard) for level, members in rivals
    )


def _best(level: Level, likelihoods: Floats) -> float:
    scores = np.log(likelihoods)
    every = np.arange(len(level.chains) - 1, dtype=np.int32)
    return float(extend(scores, level.arrays, every, silence_scores(scores))[:, -1].max())


def _score(a: Placed, b: Placed, heard: Evidence) -> float:
    between = np.log(heard.posteriors[a.last : b.first, SILENCE_INDEX]).sum()
    return a.score + float(between) + b.score
