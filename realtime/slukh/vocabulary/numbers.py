"""Ranges of numbers and strings of digits as expressions, whose size grows with the digits only."""

from collections import defaultdict
from collections.abc import Iterable

from slukh.russian.numerals import CASES, GROUPS, MINUS, NOMINATIVE, Forms
from slukh.vocabulary.expressions import NOTHING, Choice, Expression, Sequence, Term

LONGEST_DIGITS = 30


def number_range(low: int, high: int, cases: Iterable[Forms] = CASES) -> Expression:
    """Every integer from `low` to `high`, with all its words in one case."""
    options: list[Expression] = []
    for forms in cases:
        if low <= 0 <= high:
            options.append(_words(forms, 0, 0))
        if high > 0:
            options.append(_span(forms, max(low, 1), high, 1))
        if low < 0:
            options.append(Sequence((Term(MINUS, 0), _span(forms, max(-high, 1), -low, -1))))
    return Choice(tuple(options))


def digit_string(fewest: int, most: int) -> Expression:
    """From `fewest` to `most` digits, said one by one."""
    names = {value: NOMINATIVE[value][: 1 if value else None] for value in range(10)}
    digit = Choice(tuple(Term(word, str(value)) for value in names for word in names[value]))
    more: Expression = NOTHING
    for _ in range(most - fewest):
        more = Choice((NOTHING, Sequence((digit, more))))
    return Sequence((*[digit] * fewest, more))


def _words(forms: Forms, value: int, amount: int) -> Expression:
    return Choice(tuple(Term(word, amount) for word in forms[value]))


def _span(forms: Forms, low: int, high: int, scale: int) -> Expression:
    """The numbers from `low` to `high`, each counting `scale` times; zero says nothing."""
    if high < 20:
        values = range(low, high + 1)
        return Choice(tuple(_words(forms, v, v * scale) if v else NOTHING for v in values))
    place = next(place for place in (*GROUPS, 100, 10) if high >= place)
    # The teens have words of their own, and so go with the numbers that have no word for the tens.
    first_head = 20 if place == 10 else place
    options = [_span(forms, low, first_head - 1, scale)] if low < first_head else []
    for (least, most), heads in _heads(max(low, first_head), high, place).items():
        head = _head(forms, heads, place, scale)
        options.append(Sequence((head, _span(forms, least, most, scale))))
    return Choice(tuple(options))


def _heads(low: int, high: int, place: int) -> dict[tuple[int, int], list[int]]:
    """Group the counts of `place` by the range of what may follow them."""
    heads = defaultdict(list)
    for count in range(low // place, high // place + 1):
        heads[max(low - count * place, 0), min(high - count * place, place - 1)].append(count)
    return heads


def _head(forms: Forms, counts: list[int], place: int, scale: int) -> Expression:
    if place not in GROUPS:
        return Choice(tuple(_words(forms, n * place, n * place * scale) for n in counts))
    counted = Sequence(
        (_span(forms, counts[0], counts[-1], scale * place), _words(forms, place, 0))
    )
    return Choice((_words(forms, place, place * scale), counted)) if counts[0] == 1 else counted
