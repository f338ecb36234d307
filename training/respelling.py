"""Writes a foreign word's sounds in Russian letters, so that it can be put in a vocabulary."""

from itertools import groupby

from slukh.russian.phonemes import PHONEMES, SILENCE, VOWELS
from slukh.russian.spelling import VOWEL_LETTERS
from training.sources import Labelled

_AFTER_HARD = dict(zip("аоуэиыъь", "аоуэиыаи", strict=True))
_AFTER_SOFT = dict(zip("аоуэиыъь", "яёюеиияи", strict=True))


def respell(clip: Labelled) -> str:
    """The clip's phonemes in Russian letters. An о is always stressed, so each one ends a word."""
    heard = [PHONEMES[index] for index, _ in groupby(clip.targets.argmax(axis=1))]
    text, before = "", ""
    for phoneme in (phoneme for phoneme in heard if phoneme != SILENCE):
        letter = phoneme[0].lower()
        if letter in _AFTER_HARD and before not in VOWELS:
            text += (_AFTER_SOFT if before.endswith("'") else _AFTER_HARD)[letter]
        elif letter in _AFTER_HARD:
            text += _AFTER_HARD[letter] * (
                not text.rstrip().endswith((_AFTER_HARD[letter], _AFTER_SOFT[letter]))
            )
        elif not text.endswith(letter):
            text += letter
        text += " " * (letter == "о" and not text.endswith(" "))
        before = phoneme
    *words, last = text.split()
    # Consonants after the last о belong to its word.
    return " ".join(words) + (" " if set(last) & set(VOWEL_LETTERS) and words else "") + last
