"""How alike two pronunciations sound."""

from functools import cache
from itertools import accumulate, groupby

from slukh.russian.phonemes import VOWELS
from slukh.russian.pronunciation import Pronunciation, Sound

SLIGHT, WHOLE = 0.4, 1.0
# Consonants of one group differ only in voice, in softness or, slightly, in place.
_GROUPS = ("пб", "тд", "кг", "фвх", "сзц", "шжщч", "мн", "л", "р")
_GROUP = {letter: group for group in _GROUPS for letter in group}
# The two grades of a reduced vowel are one sound to the ear.
_SAME = {"ъ": "а", "ь": "и"}


def are_kin(first: str, second: str) -> bool:
    """Whether two phonemes are consonants of one group, or grades of one vowel."""
    a, b = (_SAME.get(phoneme, phoneme).lower()[0] for phoneme in (first, second))
    return _GROUP.get(a, a) == _GROUP.get(b, b)


def skeleton(pronunciation: Pronunciation) -> tuple[str, ...]:
    """A pronunciation's consonant groups, in order; the same for any less than `WHOLE` apart."""
    groups = (_GROUP[sound[0][0]] for sound in pronunciation if sound[0][0] in _GROUP)
    return tuple(group for group, _ in groupby(groups))


def outline(pronunciation: Pronunciation) -> str:
    """A coarse key of a pronunciation, the same for any stress.

    It has a letter for each consonant's group, and one letter for any vowel.
    """
    return "".join(_GROUP.get(sound[0][0], "а")[0] for sound in pronunciation if sound[0] != "й")


def distance(first: Pronunciation, second: Pronunciation) -> float:
    """Edit distance up to `WHOLE`, in which a slight change costs less than a whole sound."""
    if abs(len(first) - len(second)) * SLIGHT >= WHOLE:
        return WHOLE
    presences = [_presence(sound) for sound in second]
    row = [0.0, *accumulate(presences)]
    for sound in first:
        own = _presence(sound)
        above, row = row, [row[0] + own]
        for place, other in enumerate(second):
            changed = above[place] + _change(sound, other)
            row.append(min(changed, above[place + 1] + own, row[-1] + presences[place]))
        if min(row) >= WHOLE:
            return WHOLE
    return row[-1]


@cache
def _presence(sound: Sound) -> float:
    """The cost of inserting or deleting a sound. An unstressed vowel or й is easily swallowed."""
    return SLIGHT if sound[0] == "й" or (sound[0] in VOWELS and sound[0].islower()) else WHOLE


@cache
def _change(first: Sound, second: Sound) -> float:
    a, b = (_SAME.get(sound[0], sound[0]) for sound in (first, second))
    if a == b or (a.isupper() and b.isupper() and (a in second or b in first)):
        return 0
    one_group = a[0] in _GROUP and _GROUP[a[0]] == _GROUP.get(b[0])
    return SLIGHT if one_group or set(first) & set(second) else WHOLE
