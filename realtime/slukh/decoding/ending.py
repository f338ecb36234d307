"""Whether a short silence after a phrase is its end, and not a closure inside a longer one."""

from itertools import compress

from slukh.decoding.search.nbest import Candidate
from slukh.graph.word_list import WordList
from slukh.russian.numerals import numeral_words
from slukh.russian.spelling import plain_spelling

# People draw their last word out. One that is squeezed may be still to come: «алло … алло».
LEAST_FRAMES_A_SOUND = 3.5
_PLOSIVES = tuple("пткбдгцч")


def ends_squeezed(winner: Candidate) -> bool:
    first, last = winner.word_spans()[-1]
    return last - first < LEAST_FRAMES_A_SOUND * winner.word_lengths[-1]


def may_go_on_in_a_plosive(word: str, words: WordList) -> bool:
    """«пар» may be «парк», and «три» «тридцать»."""
    plain, near = plain_spelling(word), words.neighbours(word)
    others = compress(near.plain_texts, ~near.are_forms)
    longer = (text.removeprefix(plain) for text in others if text.startswith(plain))
    return plain in numeral_words() or any(rest.startswith(_PLOSIVES) for rest in longer)
