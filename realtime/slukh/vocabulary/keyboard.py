"""Slots for what a keyboard gives: a shortcut, and text that is spelled letter by letter."""

import re
from collections.abc import Callable, Mapping, Sequence

from slukh.actions.keys import SIGN_NAMES
from slukh.russian import alphabet
from slukh.russian.numerals import NOMINATIVE
from slukh.russian.spelling import VOWEL_LETTERS
from slukh.vocabulary.expressions import Expression, Repeat, Term, in_order, one_of, optional

Names = Mapping[str, Sequence[str]]

# In log units. Without it, «Анна» fits as well as «а», «эн», «а», and the release of a consonant
# passes for one more letter.
LETTER_COST = 14.0
# Of a short name among words, or the breath between two of them would pass for «э».
UNLIKELY_COST = 40.0

_LATIN = {
    letter: names + alphabet.LATIN_BUT_NOT_IN_FORMULAS.get(letter, ())
    for letter, names in alphabet.LATIN.items()
}
SCRIPTS = {"russian": alphabet.RUSSIAN, "latin": _LATIN}
_DIGITS = {str(digit): NOMINATIVE[digit][:1] for digit in range(10)}
_CAPITAL = "\N{UPWARDS WHITE ARROW}"
_CAPITAL_NAMES = {_CAPITAL: ("загла+вная", "больша+я")}

# With no modifier before them, these would be heard in «нажмите».
_ENDINGS = ("тэ", "ти", "дэ", "ди", "цэ", "си")
# A vowel after this is more likely the end of a word, as in «нажми Команды».
_STEM = "кома+нд"
_MODIFIERS = {
    "ctrl": ("контро+л", "контро+ль", "ко+нтрол"),
    "shift": ("шифт",),
    "alt": ("альт", "о+пшн"),
    "super": ("су+пер", "ви+ндоус", _STEM),
}
_KEYS = {
    "enter": ("э+нтер", "и+нтер", "ввод"),
    "tab": ("таб", "табуля+цию"),
    "escape": ("эске+йп",),
    "space": ("пробе+л",),
    "backspace": ("бэкспе+йс",),
    "delete": ("дели+т", "деле+йт"),
    "insert": ("инсе+рт",),
    "home": ("хо+ум",),
    "end": ("энд",),
    "pageup": ("пе+йдж ап", "страни+цу вверх"),
    "pagedown": ("пе+йдж да+ун", "страни+цу вниз"),
    "up": ("вверх",),
    "down": ("вниз",),
    "left": ("вле+во",),
    "right": ("впра+во",),
    "menu": ("кла+вишу меню+",),
    "print": ("принтскри+н",),
    "pause": ("кла+вишу па+уза", "бре+йк"),
    "scrolllock": ("скро+л лок",),
    **{f"f{n}": (f"эф {NOMINATIVE[n][0]}",) for n in range(1, 13)},
    **{name: alphabet.SIGNS[sign] for sign, name in SIGN_NAMES.items()},
    "period": ("то+чку", *alphabet.SIGNS["."]),
    "comma": ("запяту+ю", *alphabet.SIGNS[","]),
    "equal": (*alphabet.SIGNS["="], *alphabet.SIGNS["+"]),
}


def shortcut() -> Expression:
    """An expression for a key with up to three modifiers: «контрол шифт Павел» is `ctrl+shift+p`.

    A modifier alone is no shortcut, but for Super.
    """
    modifiers = {f"{key}+": names for key, names in _MODIFIERS.items()}
    held, others = _named(modifiers), _named(_only(modifiers, lambda name: name != _STEM))
    vowels = _only(_LATIN, lambda name: name in VOWEL_LETTERS)
    rest = _KEYS | _only(_LATIN, lambda name: name not in VOWEL_LETTERS) | _DIGITS
    ending = one_of(
        in_order(held, _named(rest)),
        in_order(others, _named(vowels)),
        in_order(_named({"super+": [_STEM]}), _named(vowels, UNLIKELY_COST)),
    )
    chord = in_order(optional(held, optional(held)), ending)
    letters = _only(_LATIN, lambda name: name not in _ENDINGS)
    return one_of(_named(_KEYS | letters | _DIGITS | {"super": _MODIFIERS["super"]}), chord)


def spelling(script: str) -> Expression:
    """An expression for text spelled out in digits, signs and the letters of one of `SCRIPTS`.

    It is spelled either by the letters' short names or by their words.
    """
    capital, other = optional(_named(_CAPITAL_NAMES)), _named(_DIGITS | alphabet.SIGNS, LETTER_COST)
    short = _only(SCRIPTS[script], _is_short)
    words = _only(SCRIPTS[script], lambda name: not _is_short(name))
    by_words = one_of(_named(words, LETTER_COST), _named(short, UNLIKELY_COST))
    ways = (by_words, _named(short, LETTER_COST))
    return one_of(*(Repeat(one_of(in_order(capital, letter), other)) for letter in ways))


def _only(table: Names, is_kept: Callable[[str], bool]) -> dict[str, Sequence[str]]:
    return {value: [*filter(is_kept, names)] for value, names in table.items()}


def _is_short(name: str) -> bool:
    """Whether a name has one syllable."""
    return sum(letter in VOWEL_LETTERS for letter in name) == 1


def with_capitals(spelled: str) -> str:
    """Spelled text with its marks for «заглавная» removed, and the letter after each a capital."""
    return re.sub(f"{_CAPITAL}(.)", lambda match: match[1].upper(), spelled)


def _named(table: Names, cost: float = 0.0) -> Expression:
    options = []
    for value, names in table.items():
        for first, *rest in map(str.split, names):
            options.append(in_order(Term(first, value, cost), *(Term(word, "") for word in rest)))
    return one_of(*options)
