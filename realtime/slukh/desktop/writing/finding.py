"""Finds spoken words in written text, however a transcriber has spelled them this time."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher

from slukh.russian.in_digits import in_digits
from slukh.russian.pronunciation import sound_of
from slukh.russian.reading import plain_reading
from slukh.russian.spelling import plain_spelling

Span = tuple[int, int]

# So many characters are searched on each side of the caret.
REACH = 10_000
# Failing all else, words of so many sounds may be found as others with this share of them.
LEAST_LIKENESS, SHORTEST_GUESS = 0.8, 5
_WORD = re.compile(r"[^\W_]+")


def find(said: str, text: str, caret: int, *, may_guess: bool = True) -> Span | None:
    """Where some words stand in a text: the last place up to the caret, or else the next.

    The same spelling goes before the same sounds, and those before similar ones.
    """
    words = [*_WORD.finditer(text, max(caret - REACH, 0), caret + REACH)]
    ways = [_WORD.findall(" ".join(way)) for way in (said.split(), in_digits(said.split()))]
    tests: list[tuple[Callable[[str], str], Callable[[str, str], bool]]] = [
        (_spelling, str.__eq__),
        (_sounds, str.__eq__),
        *[(_sounds, _are_alike)] * may_guess,
    ]
    for key_of, matches in tests:
        keys, spans = [key_of(word[0]) for word in words], list[Span]()
        for way in filter(None, ways):
            wanted = "".join(map(key_of, way))
            # «чтобы» may have been written as two words, and «не могу» as one.
            counts = {len(way)} | (set() if matches is _are_alike else {len(way) - 1, len(way) + 1})
            spans += [
                (words[first].start(), words[first + count - 1].end())
                for count in counts - {0}
                for first in range(len(words) - count + 1)
                if matches(wanted, "".join(keys[first : first + count]))
            ]
        if spans:
            return max((span for span in spans if span[1] <= caret), default=min(spans))
    return None


def _spelling(word: str) -> str:
    return plain_spelling(word.lower())


def _sounds(word: str) -> str:
    said = plain_reading(word)
    return sound_of(said).lower().replace("'", "").replace("о", "а") if said else word.lower()


def _are_alike(wanted: str, found: str) -> bool:
    if len(wanted) < SHORTEST_GUESS or not wanted.isalpha() or wanted[0] != found[:1]:
        return False
    return SequenceMatcher(None, wanted, found).ratio() >= LEAST_LIKENESS
