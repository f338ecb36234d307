"""Generalized transcriptions: Nitsenko and Shelepov 2004, §6.

The first has five symbols: v for a run of voiced sounds other than р; р; ш for a sibilant; п for
к, п, т; and x for ф, х. The second splits v into а for a vowel and м for a voiced consonant.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import groupby, product

from slukh.russian.phonemes import CONSONANTS, PHONEMES, SILENCE, VOWELS
from slukh.russian.pronunciation import Pronunciation, Sound

AFFRICATES = ("ц", "ч")
_UNVOICED = {**dict.fromkeys("сшщцч", "ш"), **dict.fromkeys("кпт", "п"), "ф": "x", "х": "x"}


@dataclass(frozen=True, eq=False)
class Alphabet:
    """A way of naming phonemes by their class."""

    symbols: dict[str, str]

    def write(self, phonemes: Iterable[str]) -> str:
        """Name each run of phonemes of one class."""
        return "".join(symbol for symbol, _ in groupby(self.symbols[p] for p in phonemes))

    def transcribe(self, pronunciation: Pronunciation) -> list[str]:
        """The paper's strings for a word; ц and ч give two each, with ш and with пш."""
        usual = [sound[0] for sound in pronunciation]
        readings = product(*([[p], ["т", p]] if p in AFFRICATES else [[p]] for p in usual))
        return list(dict.fromkeys(self.write(p for part in r for p in part) for r in readings))

    @cache  # noqa: B019 - the two alphabets live as long as the program
    def widen(self, sound: Sound) -> Sound:
        """Every phoneme that this alphabet cannot tell from the sound."""
        symbols = {self.symbols[phoneme] for phoneme in sound}
        if "x" in symbols or sound[0] in AFFRICATES:
            symbols |= {"ш", "п"}
        return tuple(phoneme for phoneme in PHONEMES if self.symbols[phoneme] in symbols)


def _alphabet(vowel: str, voiced: str) -> Alphabet:
    consonants = {p: "р" if p[0] == "р" else _UNVOICED.get(p[0], voiced) for p in CONSONANTS}
    return Alphabet({SILENCE: " ", **dict.fromkeys(VOWELS, vowel), **consonants})


CLASSES = _alphabet(vowel="v", voiced="v")
VOWELS_AND_CONSONANTS = _alphabet(vowel="а", voiced="м")
