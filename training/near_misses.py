"""Phrases that are almost, but not, what was said."""

from functools import cache

import numpy as np

from slukh.russian.pronunciation import pronounce
from slukh.russian.similarity import WHOLE, distance, skeleton
from slukh.russian.spelling import VOWEL_LETTERS

_CONSONANTS = "бвгджзклмнпрстфхцчшщ"
_AFFIXES = ("за", "по", "от", "вы", "не", "пере", "раз", "ка", "ный", "ить", "ик", "ом", "ами")


def near_miss(text: str, dictionary: list[str], rng: np.random.Generator) -> str:
    """The text with a sound, syllable or word changed, so that a listener would hear it differ."""
    while True:
        words = text.split()
        place = int(rng.integers(len(words)))
        other = dictionary[rng.integers(len(dictionary))]
        kind = rng.random()
        if kind < 0.7:
            for _ in range(1 if kind < 0.35 else 2):
                words[place] = _change_sound(words[place], rng)
        elif kind < 0.8:
            affix = str(rng.choice(_AFFIXES))
            words[place] = affix + words[place] if rng.random() < 0.5 else words[place] + affix
        elif len(words) == 1:
            words.insert(int(rng.integers(2)), other)
        else:
            words[place : place + 1] = [other] if rng.random() < 0.5 else []
        changed = " ".join(words)
        new_words = set(words) - set(text.split())
        if all(map(_has_vowel, new_words)) and differ(changed, text):
            return changed


def sibling(text: str, others: list[str], rng: np.random.Generator) -> str:
    """A phrase that keeps most of the text, as the commands of one vocabulary often do."""
    words, other = text.split(), others[rng.integers(len(others))]
    place, kind = int(rng.integers(len(words))), rng.random()
    if len(words) > 1 and kind < 0.8:
        words[place : place + 1] = [other] if kind < 0.7 else []
    elif kind > 0.8:
        words.insert(
            int(rng.integers(len(words) + 1)), other[:5] if _has_vowel(other[:5]) else other
        )
    else:
        half = len(text) // 2
        mixed = text[:half] + other[-5:] if kind < 0.5 else other[:4] + text[half:]
        words = [mixed if _has_vowel(mixed) else other]
    return " ".join(words)


def _has_vowel(word: str) -> bool:
    return not set(word).isdisjoint(VOWEL_LETTERS)


@cache
def differ(first: str, second: str) -> bool:
    """Whether two phrases are at least one whole sound apart, however they are stressed."""
    ways, others = (pronounce(text.replace(" ", "")) for text in (first, second))
    if skeleton(ways[0]) != skeleton(others[0]):
        return True
    return all(distance(way, other) >= WHOLE for way in ways for other in others)


def _change_sound(word: str, rng: np.random.Generator) -> str:
    place, kind = int(rng.integers(len(word))), rng.random()
    letters = "аоуиы" if word[place] in VOWEL_LETTERS and kind < 0.7 else _CONSONANTS
    letter = letters[rng.integers(len(letters))]
    if kind < 0.7:
        return word[:place] + letter + word[place + 1 :]
    if kind < 0.85 and len(word) > 2:
        return word[:place] + word[place + 1 :]
    return word[:place] + letter + word[place:]
