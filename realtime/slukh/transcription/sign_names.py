"""Dictated names of signs, such as «точка»: a transcriber misspells them, or writes the sign."""

from collections.abc import Iterator, Sequence
from functools import cache

from slukh.russian.morphology import is_known
from slukh.russian.punctuation import SIGNS
from slukh.transcription.own_words import Match, OwnWords

# How alike to a name real words must be, as «в опросительный» is and «дочка» is not; and others.
LIKENESS_OF_KNOWN, LIKENESS_OF_UNKNOWN = 0.85, 0.7


def misspelled(words: Sequence[str]) -> Iterator[Match]:
    """Each run of words that may be the name of a sign. Of runs that overlap, the most alike."""
    taken = set[int]()
    for match in sorted(_names().near(words), key=lambda one: -one.likeness):
        places = range(match.first, match.last)
        is_real = all(is_known(words[place]) for place in places)
        least = LIKENESS_OF_KNOWN if is_real else LIKENESS_OF_UNKNOWN
        if match.likeness >= least and taken.isdisjoint(places):
            taken.update(places)
            yield match


def written_as_signs(between: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Each place between words that has a sign, with each name that may have been said there."""
    for place, written in enumerate(between):
        yield from ((place, name) for name, sign in SIGNS.items() if sign in written)


@cache
def _names() -> OwnWords:
    return OwnWords(SIGNS, {}, inflect=False)
