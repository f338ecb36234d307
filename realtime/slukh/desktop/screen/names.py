"""From a title or a label to what may be said for it. Such text is anybody's, and of any size."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import chain, combinations, zip_longest

from slukh.desktop.protocol import LONGEST_TEXT
from slukh.errors import InputError
from slukh.russian.reading import in_a_row, read

MOST_WORDS = 8
# A longer text also goes by this many of its first words.
BEGINNINGS = (2, 3)
# Each reading of each word is listened for: of one name, and of all that go into one slot.
HEAVIEST_NAME, HEAVIEST_SLOT = 80, 6_000
# Two names sound alike if their readings share this much of their letters: «файлз» and «файлы».
ALIKE = 0.8

_WORD = re.compile(r"[0-9A-Za-zÀ-ÖØ-öø-žА-Яа-яЁё]+")
_UNSAID = re.compile("[\u00ad\u0301\u200b-\u200d'’]")
_PARTS = re.compile(r"\s[-–—|·•:]\s|[(\[]|:\s")
# A file's name without its folders and its ending.
_FILE = re.compile(r"([^/\\]+)\.[A-Za-z][A-Za-z0-9]{0,4}\W*$")
_ALSO = {"ок": "окей", "ok": "ок"}
_ACCUSATIVE = {"а": "у", "я": "ю"}
_AS_HEARD = str.maketrans("эё", "ее", "+ьъ")


def key(name: str) -> str:
    """The spelling by which names are compared."""
    return " ".join(_words(name)).lower().replace("ё", "е")


@lru_cache(maxsize=10_000)
def names_of(text: str, most_parts: int = 1) -> tuple[str, ...]:
    """The names that may be said for a text: the whole, some of its parts, and their beginnings."""
    whole = _words(text)
    written = _PARTS.split(text[:LONGEST_TEXT])[:most_parts]
    parts = [_words(part) for part in written]
    stems = [_words(found[1]) for found in map(_FILE.search, written) if found]
    beginnings = (part[:n] for part in parts for n in BEGINNINGS if len(part) > max(BEGINNINGS))
    names = [
        " ".join(words[:MOST_WORDS]) for words in (whole, *parts, *stems, *beginnings) if words
    ]
    names += [_ALSO[name.lower()] for name in names if name.lower() in _ALSO]
    return tuple(dict.fromkeys(names))


def in_accusative(name: str) -> tuple[str, ...]:
    """A Latin word that Russian declines like a feminine noun, as «доту» for Dota; or nothing."""
    readings = _readings(name)[:1] if re.fullmatch("[A-Z]?[a-z]+a", name) else ()
    return tuple(one[:-1] + _ACCUSATIVE[one[-1]] for one in readings if one[-1] in _ACCUSATIVE)


def sayable(each: Sequence[Sequence[str]], never: Iterable[str] = ()) -> list[str]:
    """The names to listen for: as many as fit in a slot, each thing's first before any second.

    `each` holds the names of each thing. No name goes on into a phrase of `never`, and so none can
    swallow one that is said after it.
    """
    names: dict[str, str] = {}
    barred, room = [f" {key(phrase)} " for phrase in never], HEAVIEST_SLOT
    for name in filter(None, chain.from_iterable(zip_longest(*each))):
        spelled = key(name)
        if spelled in names or any(phrase in f"{spelled} " for phrase in barred):
            continue
        weight = sum(map(_weight, name.split()))
        if weight > HEAVIEST_NAME:
            continue
        if weight > room:
            break
        names[spelled], room = name, room - weight
    return list(names.values())


def meanings(each: Sequence[tuple[str, ...]], heard: Iterable[str]) -> dict[str, str]:
    """What each name stands for: itself, or an earlier one of the same thing that sounds like it.

    As two values, «Калькулятор» and Calculator would tie, and both be rejected.
    """
    twins = dict(chain.from_iterable(map(_twins, each)))
    return {name: twins.get(key(name), name) for name in heard}


def crowded_out(each: Sequence[Sequence[str]], heard: Sequence[str]) -> int:
    """How many things have none of their names among those of `sayable`, if it ran out of room."""
    weight = sum(_weight(word) for name in heard for word in name.split())
    if weight + HEAVIEST_NAME <= HEAVIEST_SLOT:
        return 0
    keys = set(map(key, heard))
    return sum(1 for names in each if names and keys.isdisjoint(map(key, names)))


def _words(text: str) -> list[str]:
    return _WORD.findall(_UNSAID.sub("", unicodedata.normalize("NFKC", text[:LONGEST_TEXT])))


@lru_cache(maxsize=2_000)
def _twins(names: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    """Pairs of a name's key and the like-sounding name in the other script that it stands for."""
    twins: dict[str, str] = {}
    distinct = {key(name): name for name in names}
    for (first_key, first), (later_key, later) in combinations(distinct.items(), 2):
        if first.isascii() != later.isascii() and _sound_alike(first, later):
            twins.setdefault(later_key, twins.get(first_key, first))
    return tuple(twins.items())


def _sound_alike(one: str, other: str) -> bool:
    return one.count(" ") == other.count(" ") and any(
        matcher.real_quick_ratio() >= ALIKE
        and matcher.quick_ratio() >= ALIKE
        and matcher.ratio() >= ALIKE
        for reading in _readings(one)
        for matcher in (SequenceMatcher(None, reading, each) for each in _readings(other))
    )


@lru_cache(maxsize=2_000)
def _readings(name: str) -> tuple[str, ...]:
    if sum(map(_weight, name.split())) > HEAVIEST_NAME:
        return ()
    ways = in_a_row(read(word, {}, shouted=False) for word in name.split())
    return tuple("".join(words).lower().translate(_AS_HEARD) for words in ways)


@lru_cache(maxsize=20_000)
def _weight(word: str) -> int:
    """The cost of listening for a word: the number of words in all its readings."""
    try:
        return sum(map(len, read(word, {}, shouted=False)))
    except InputError:
        return HEAVIEST_NAME + 1
