"""Ordinal numerals in their genders and cases."""

from functools import cache

from slukh.russian.numerals import CASES, NOMINATIVE, Forms, nominative, parts_of
from slukh.russian.spelling import STRESS_MARK, plain_spelling

LARGEST_ORDINAL = 9_999

_USUAL = "ый ого ому ым ом ая ой ую ое ые ых ыми"
_STRESSED = "о+й о+го о+му ы+м о+м а+я у+ю о+е ы+е ы+х ы+ми"
_THIRD = "ий ьего ьему ьим ьем ья ьей ью ье ьи ьих ьими"
# A stem with no stress takes it on the ending.
_STEMS = {
    0: "нулев",
    1: "пе+рв",
    2: "втор",
    3: "тре+т",
    4: "четвёрт",
    5: "пя+т",
    6: "шест",
    7: "седьм",
    8: "восьм",
    9: "девя+т",
    10: "деся+т",
    20: "двадца+т",
    30: "тридца+т",
    40: "сороков",
    90: "девяно+ст",
    100: "со+т",
    1_000: "ты+сячн",
}
_GENITIVE = CASES[1]


def _stem(value: int) -> str:
    if value in _STEMS:
        return _STEMS[value]
    if value < 20:
        return NOMINATIVE[value][0].removesuffix("ь")
    place = 10 ** (len(str(value)) - 1)
    return _GENITIVE[value // place][0].replace(STRESS_MARK, "") + _STEMS[place]


def _forms(value: int) -> tuple[str, ...]:
    stem = _stem(value)
    is_stressed = STRESS_MARK in stem or "ё" in stem
    endings = _THIRD if value == 3 else _USUAL if is_stressed else _STRESSED
    return tuple(stem + ending for ending in endings.split())


ORDINALS: Forms = {
    value: _forms(value)
    for value in (*range(20), *(n * place for place in (10, 100, 1_000) for n in range(1, 10)))
}
"""The forms of each one-word ordinal: the masculine nominative first, and its genitive second."""


def spell_ordinal(number: int) -> list[tuple[str, ...]]:
    """The words of an ordinal number in each gender and case.

    Only the last word is an ordinal: «две тысячи двадцать шестой».
    """
    last = number if number in ORDINALS else parts_of(number)[-1]
    before = nominative(number - last) if number != last else ()
    if before[1:2] == NOMINATIVE[1_000][:1]:
        count = number // 1_000
        thousands = NOMINATIVE[1_000][0 if count == 1 else 1 if count < 5 else 2]
        counted = NOMINATIVE[count][-1:] if count > 1 else ()
        before = (*counted, thousands, *before[2:])
    return [(*before, form) for form in ORDINALS[last]]


@cache
def ordinal_words() -> dict[str, int]:
    """Each form of an ordinal in its plain spelling, with its value."""
    return {plain_spelling(form): value for value, forms in ORDINALS.items() for form in forms}
