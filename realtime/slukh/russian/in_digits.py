"""Dictated numbers in digits, where a writer would use them: 25, but «два дня»."""

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from slukh.russian.numerals import GROUPS, goes_on, numeral_value, value_of
from slukh.russian.ordinals import ordinal_words
from slukh.russian.spelling import plain_spelling

# A number under ten is in digits only before one of the first, or after one of the second.
_UNITS = ("процент", "рубл", "копе", "доллар", "евро", "градус", "грамм", "кило", "метр", "литр")
_NUMBERED = ("номер", "страниц", "пункт", "глава", "главе", "главу", "квартира", "кабинет", "верси")
_MONTHS = frozenset(
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря".split()  # noqa: SIM905
)
_YEAR = frozenset({"год", "года", "году", "годом"})
_PLACES = {"десят": 1, "сот": 2, "тысячн": 3}
# So many single digits in a row are one code, such as a telephone's.
SHORTEST_CODE = 3


class _Number(NamedTuple):
    value: int
    words: Sequence[str]
    is_ordinal: bool


def in_digits(words: Sequence[str]) -> list[str]:
    """The words, with numbers in digits as they would be written."""
    written, place = list[str](), 0
    plain = [plain_spelling(word.lower()) for word in words]
    while place < len(words):
        run, end = list[_Number](), place
        while not (run and run[-1].is_ordinal) and (number := _number(plain[end:])):
            run.append(number)
            end += len(number.words)
        if not run:
            written.append(words[place])
            place += 1
        elif fraction := _fraction(plain[end:]) if len(run) == 1 else None:
            written.append(f"{run[0].value},{fraction[0]}")
            place = end + fraction[1]
        else:
            around = "".join(plain[place - 1 : place]), "".join(plain[end : end + 1])
            written += _written(run, *around) or words[place:end]
            place = end
    return written


def _number(words: Sequence[str]) -> _Number | None:
    """The number that some words begin with."""
    values, is_ordinal = list[int](), False
    for word in words:
        ordinal = ordinal_words().get(word)
        value = numeral_value(word) if ordinal is None else ordinal
        if value is None or (values and not goes_on(values[-1], value)):
            break
        if value in GROUPS and any(value >= group in GROUPS for group in values):
            break
        values.append(value)
        if is_ordinal := ordinal is not None:
            break
    return _Number(value_of(values), words[: len(values)], is_ordinal) if values else None


def _fraction(words: Sequence[str]) -> tuple[str, int] | None:
    """The digits and the count of words of «целых пять десятых», if the words begin so."""
    if not words or words[0] not in {"целых", "целая"}:
        return None
    number = _number([*takewhile(lambda word: numeral_value(word) is not None, words[1:])])
    last = "".join(words[len(number.words) + 1 :][:1]) if number else ""
    places = _PLACES.get(last.removesuffix("ых").removesuffix("ая"))
    return (f"{number.value:0{places}}", len(number.words) + 2) if number and places else None


def _written(run: list[_Number], before: str, after: str) -> list[str]:
    """Some numbers in a row as they are written; nothing if they stay in words."""
    values, last = [number.value for number in run], run[-1]
    if last.is_ordinal:
        is_date = after in _MONTHS or (after in _YEAR and last.value >= min(GROUPS))
        return [*map(str, values)] if is_date else []
    if len(run) >= SHORTEST_CODE and max(values) < 10:
        return ["".join(map(str, values))]
    if len(run) == 2 and before in {"в", "на", "до"} and values[0] < 24 and 10 <= values[1] < 60:
        return [f"{values[0]}:{values[1]}"]
    if len(run) > 1:
        # «два три дня» is a guess, and no two numbers.
        return [*map(str, values)] if max(values) >= 10 else []
    if numeral_value(last.words[-1]) in GROUPS and len(last.words) == 1:
        return []
    if numeral_value(last.words[-1]) == max(GROUPS):
        return [str(last.value // max(GROUPS)), last.words[-1]]
    is_figure = last.value >= 10 or after.startswith(_UNITS) or before.startswith(_NUMBERED)
    return [str(last.value)] if is_figure else []
