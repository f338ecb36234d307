"""The user's own words and names, and the places in a transcript that sound like one of them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher

import numpy as np

from slukh.errors import InputError
from slukh.russian.morphology import ODD_FORMS, parses
from slukh.russian.pronunciation import sound_of
from slukh.russian.reading import Reading, in_a_row, plain_reading, read
from slukh.russian.spelling import STRESS_MARK

# The share of their sounds that two must have in common, for the phonemes to be asked.
LEAST_LIKENESS = 0.6
# A transcriber may cut an unknown word into this many more.
MOST_SPLITS = 2


@dataclass(frozen=True)
class Match:
    """One of the user's words, which the words `first:last` of a transcript may stand for."""

    first: int
    last: int
    text: str
    readings: list[Reading]
    likeness: float


class OwnWords:
    """The entries of a vocabulary's `words`. With `inflect`, a noun is matched in each case."""

    def __init__(
        self,
        texts: Iterable[str],
        pronunciations: Mapping[str, list[Reading]],
        *,
        inflect: bool = True,
    ) -> None:
        self._pronunciations, self._inflect = pronunciations, inflect
        self._sounds = {text: self._sound(text) for text in texts}
        self._letters = sorted({*"".join(self._sounds.values())})
        self._counts = np.array([self._counted(sound) for sound in self._sounds.values()])
        self._longest_runs = np.array([len(text.split()) + MOST_SPLITS for text in self._sounds])

    def near(self, words: Sequence[str]) -> Iterator[Match]:
        """Each run of words that sounds like an entry, with each form of that entry."""
        if not self._sounds:
            return
        entries, sounds = [*self._sounds.items()], [self._sound(word) for word in words]
        for first in range(len(words)):
            for last in range(first + 1, min(first + self._longest_runs.max(), len(words)) + 1):
                said, written = "".join(sounds[first:last]), "".join(words[first:last])
                for text, sound in (entries[n] for n in self._candidates(said, last - first)):
                    if SequenceMatcher(None, said, sound, autojunk=False).ratio() >= LEAST_LIKENESS:
                        yield from self._matches(first, last, text, said, written)

    def _candidates(self, said: str, words: int) -> list[int]:
        """The entries that have enough letters of a run's sound, in whatever order."""
        shared = np.minimum(self._counts, self._counted(said)).sum(axis=1)
        is_alike = 2 * shared >= LEAST_LIKENESS * (self._counts.sum(axis=1) + len(said)) - 1e-9
        numbers: list[int] = np.flatnonzero(is_alike & (words <= self._longest_runs)).tolist()
        return numbers

    def _counted(self, sound: str) -> list[int]:
        return [sound.count(letter) for letter in self._letters]

    def _matches(
        self, first: int, last: int, text: str, said: str, written: str
    ) -> Iterator[Match]:
        """An entry's forms. Unstressed endings sound alike, so the one that was written leads."""
        for form in _forms(text) if self._inflect else [text]:
            pairs = (said, self._sound(form)), (written.lower(), form.lower().replace(" ", ""))
            by_sound, by_letters = (SequenceMatcher(None, *pair).ratio() for pair in pairs)
            likeness = max(by_sound - 0.1, (by_sound + by_letters) / 2)
            plain = form.replace(STRESS_MARK, "") if plain_reading(form.replace("+", "")) else form
            yield Match(first, last, plain, self._readings(form), likeness)

    def _readings(self, text: str) -> list[Reading]:
        with suppress(InputError):
            return in_a_row(read(w, self._pronunciations, shouted=False) for w in text.split())
        return []

    def _sound(self, text: str) -> str:
        reading = next(iter(self._readings(text)), ())
        return "".join(map(sound_of, reading)).lower().replace("'", "")


def _forms(text: str) -> list[str]:
    """An entry, and if it is one Russian noun or adjective, its other forms with its capital."""
    found = parses(text.lower()) if plain_reading(text) else []
    lemma = next((one for one in found if one.tag.case == "nomn"), None)
    forms = lemma.lexeme if lemma else []
    words = (one.word for one in forms if one.tag.case and not one.tag.grammemes & ODD_FORMS)
    return list(dict.fromkeys([text, *(w.capitalize() if text.istitle() else w for w in words)]))
