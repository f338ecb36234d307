"""Clock times, whose terms are in minutes, and durations, whose terms are in seconds."""

from functools import cache

from slukh.events import SlotValue
from slukh.russian.numerals import CASES, NOMINATIVE
from slukh.russian.ordinals import ORDINALS
from slukh.vocabulary.expressions import Expression, Term, in_order, one_of, optional
from slukh.vocabulary.numbers import numbers, terms

_NOON, _DAY = 12 * 60, 24 * 60
# A word for the part of the day adds its number this many times, far above any minutes.
_PART = 10_000
_MORNING, _DAYTIME, _EVENING, _NIGHT = range(1, 5)
# Added by the ways of telling the time that go by a dial of twelve hours.
_DIAL = 10 * _PART

_HOURS = terms("час часа+ часо+в ча+са часа+м ча+су")
_MINUTES = terms("мину+та мину+ту мину+ты мину+т мину+там мину+те")
_SECONDS = terms("секу+нда секу+нду секу+нды секу+нд")
_ZERO = terms(" ".join(NOMINATIVE[0]))
_AND = optional(Term("и", 0))
# «в семь», «до семи», «к семи».
_CASES = CASES[:3]


@cache
def clock_time() -> Expression:
    """An expression for a time of day; `as_clock` turns the sum of its terms into the value."""
    part = one_of(
        terms("утра+", _MORNING * _PART),
        terms("дня", _DAYTIME * _PART),
        terms("ве+чера", _EVENING * _PART),
        terms("но+чи", _NIGHT * _PART),
        in_order(Term("до", 0), Term("полу+дня", _MORNING * _PART)),
        in_order(Term("по+сле", 0), Term("полу+дня", _EVENING * _PART)),
    )
    return one_of(
        in_order(one_of(_by_figures(range(13)), _by_dial()), optional(part)),
        _by_figures(range(13, 24)),
        terms("по+лдень полу+дня полу+дню", _NOON),
        terms("по+лночь полу+ночи"),
    )


def as_clock(total: int) -> SlotValue:
    """The time as `HH:MM` on a 24-hour clock, from the sum of the terms of `clock_time`."""
    is_dial, rest = divmod(total, _DIAL)
    part, minutes = divmod(rest, _PART)
    if part:
        # The hours before these are on the other side of noon or midnight: «два ночи», «два дня».
        minutes %= _NOON
        is_late = {_DAYTIME: minutes < 7 * 60, _EVENING: minutes >= 60, _NIGHT: minutes >= 7 * 60}
        minutes += _NOON * is_late.get(part, False)
    elif is_dial and minutes < 60:
        minutes += _NOON
    return "{:02}:{:02}".format(*divmod(minutes % _DAY, 60))


def _by_figures(hours: range) -> Expression:
    """An expression for a time said as its hour, then any minutes: «семь тридцать».

    Minutes under ten need «ноль» or «минут», or else «двадцать два» would be 20:02.
    """
    hour = one_of(numbers(hours, _CASES, 60), *[terms("час ча+са ча+су", 60)] * (1 in hours))
    bare = one_of(
        numbers(range(10, 60), _CASES[:2]), in_order(_ZERO, numbers(range(10), _CASES[:2]))
    )
    named = in_order(_AND, optional(_ZERO), numbers(range(60), _CASES[:2]), _MINUTES)
    minutes = one_of(bare, named, Term("ро+вно", 0))
    ways = [in_order(hour, optional(_HOURS), optional(minutes))]
    if 0 in hours:
        ways.append(in_order(_ZERO, numbers(range(10), [NOMINATIVE], 60), bare))
    return one_of(*ways)


def _by_dial() -> Expression:
    """An expression for a time said as a part of an hour past or to, on a twelve-hour dial.

    Examples are «половина восьмого», «полвосьмого», «десять минут восьмого» and «без четверти
    восемь».
    """
    running = {ORDINALS[hour][1]: _DIAL + (hour - 1) * 60 for hour in range(1, 13)}
    past = one_of(
        terms("полови+на полови+ну полови+не полови+ны пол", 30),
        terms("че+тверть че+тверти", 15),
        in_order(numbers(range(1, 30), [NOMINATIVE]), _MINUTES),
    )
    left = one_of(
        Term("че+тверти", -15), in_order(numbers(range(1, 30), CASES[1:2], -1), optional(_MINUTES))
    )
    coming = one_of(Term("час", 60), numbers(range(2, 13), [NOMINATIVE], 60))
    return one_of(
        in_order(past, one_of(*(Term(word, amount) for word, amount in running.items()))),
        one_of(*(Term("пол" + word, amount + 30) for word, amount in running.items())),
        in_order(Term("без", _DIAL), left, coming),
    )


@cache
def duration() -> Expression:
    """An expression for a length of time in hours, minutes and seconds; it sums to seconds."""
    hours = one_of(
        _counted(range(1, 101), 3_600, _HOURS, "час"),
        Term("полчаса+", 1_800),
        in_order(Term("че+тверть", 900), Term("ча+са", 0)),
    )
    minutes = one_of(_counted(range(1, 1_000), 60, _MINUTES, "мину+ту"), Term("полмину+ты", 30))
    seconds = one_of(in_order(numbers(range(1, 1_000), CASES[:2]), _SECONDS), Term("секу+нду", 1))
    few_seconds = optional(_AND, numbers(range(1, 60), CASES[:2]), _SECONDS)
    few_minutes = optional(_AND, numbers(range(1, 60), CASES[:2], 60), _MINUTES)
    return one_of(in_order(one_of(in_order(hours, few_minutes), minutes), few_seconds), seconds)


def _counted(counts: range, seconds: int, unit: Expression, one: str) -> Expression:
    and_a_half = in_order(Term("с", 0), Term("полови+ной", seconds // 2), unit)
    return one_of(
        in_order(numbers(counts, CASES[:2], seconds), one_of(unit, and_a_half)),
        in_order(terms("полтора+ полторы+ полу+тора", seconds * 3 // 2), unit),
        Term(one, seconds),
    )
