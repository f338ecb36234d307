"""Normal forms of a phrase, which tell when two spellings are the same phrase."""

import re

from slukh.russian import latin, numerals
from slukh.russian.reading import MINUS_SIGN, with_minus
from slukh.russian.spelling import plain_spelling

_WORD = re.compile(r"[^\s.,;:!?…«»\"'()–—*-]+")
_NUMBER = re.compile(f"({MINUS_SIGN}?)(0|[1-9][0-9]{{0,8}})")
# With е, each of these is another common word.
_NEED_YO = frozenset(
    ("всё", "всём", "чём", "нём", "нёбо", "осёл", "мёл", "берёт", "узнаём", "поём")
)


def spelled_words(phrase: str) -> tuple[str, ...]:
    """A phrase's words in lower case and without punctuation, which changes nothing heard."""
    return tuple(_WORD.findall(with_minus(phrase.lower())))


def spoken_words(phrase: str) -> tuple[str, ...]:
    """A phrase's words in a form that is the same for е and ё, 5 and «пять», YouTube and «ютуб»."""
    return tuple(" ".join(map(_spoken, spelled_words(phrase))).split())


def _spoken(word: str) -> str:
    said = latin.known_readings(word)[:1]
    if number := _NUMBER.fullmatch(word):
        said = [numerals.MINUS] * len(number[1]) + [*numerals.nominative(int(number[2]))]
    return plain_spelling(" ".join(said)) or (word if word in _NEED_YO else word.replace("ё", "е"))
