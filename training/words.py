"""The real words that compete with a command's: wordfreq's commonest, stressed by festvox-ru."""

import re
from pathlib import Path

import wordfreq

from slukh.russian.pronunciation import ANY_WORD, Pronunciation, pronounce
from slukh.russian.spelling import VOWEL_LETTERS, plain_spelling
from training import sources

# Further down, wordfreq has many slips of the keyboard, so a word must be in the dictionary too.
COMMONEST, KNOWN = 100_000, 250_000
LONGEST = 22

Words = dict[str, tuple[float, tuple[Pronunciation, ...]]]
"""Each word's Zipf frequency and pronunciations."""


def real_words(work: Path) -> Words:
    """The commonest Russian words, each with its Zipf frequency and its pronunciations."""
    stresses, spellings = sources.stresses(work), dict[str, str]()
    ranked = (w for w in wordfreq.iter_wordlist("ru") if re.fullmatch(f"[а-яё]{{1,{LONGEST}}}", w))
    for rank, word in zip(range(KNOWN), ranked, strict=False):
        plain = plain_spelling(word)
        if set(word) & set(VOWEL_LETTERS) and (rank < COMMONEST or plain in stresses):
            # A stressed е may be ё anyway, so one entry serves for both spellings.
            spellings.setdefault(plain, word)
    frequencies = wordfreq.get_frequency_dict("ru")
    return {
        word: (wordfreq.freq_to_zipf(frequencies[word]), _ways(word, stresses.get(plain, set())))
        for plain, word in spellings.items()
    }


def _ways(word: str, stresses: set[int]) -> tuple[Pronunciation, ...]:
    """A word's pronunciations; with every stress, if the dictionary does not say which it has."""
    ways = pronounce(word, before=ANY_WORD)
    if len(ways) != sum(letter in VOWEL_LETTERS for letter in word):
        return ways
    return tuple(way for vowel, way in enumerate(ways, 1) if vowel in stresses) or ways
