"""Numbers and strings of digits as expressions, whose size grows with the digits only."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable

from slukh.russian.numerals import CASES, GROUPS, MINUS, NOMINATIVE, Forms
from slukh.russian.ordinals import ORDINALS
from slukh.vocabulary.expressions import NOTHING, Choice, Expression, Sequence, Term

LONGEST_DIGITS = 30

Values = range | tuple[int, ...]
"""Whole numbers in rising order."""


def numbers(values: Values, cases: Iterable[Forms] = CASES, scale: int = 1) -> Expression:
    """An expression for these integers in any of `cases`; its terms sum to `scale` times each."""
    zero, positive = bisect_left(values, 0), values[bisect_left(values, 1) :]
    negative = _mapped(values[:zero][::-1], -1, 0)
    options: list[Expression] = []
    for forms in cases:
        if 0 in values:
            options.append(_words(forms, 0, 0))
        if positive:
            options.append(_span(forms, positive, scale))
        if negative:
            options.append(Sequence((Term(MINUS, 0), _span(forms, negative, -scale))))
    return Choice(tuple(options))


def ordinals(values: Values) -> Expression:
    """An expression for these ordinals in any gender and case; only the last word is an ordinal."""
    options = [_words(ORDINALS, value, value) for value in values if value in ORDINALS]
    longer = tuple(value for value in values if value not in ORDINALS)
    for place in (1_000, 100, 10):
        within = longer[bisect_left(longer, place) : bisect_left(longer, 10 * place)]
        for rest, counts in _heads(within, place).items():
            options.append(Sequence((_head(NOMINATIVE, counts, place, 1), ordinals(rest))))
    return Choice(tuple(options))


def digit_string(fewest: int, most: int) -> Expression:
    """From `fewest` to `most` digits, said one by one."""
    names = {value: NOMINATIVE[value][: 1 if value else None] for value in range(10)}
    digit = Choice(tuple(Term(word, str(value)) for value in names for word in names[value]))
    more: Expression = NOTHING
    for _ in range(most - fewest):
        more = Choice((NOTHING, Sequence((digit, more))))
    return Sequence((*[digit] * fewest, more))


def terms(words: str, amount: int = 0) -> Expression:
    """A choice of the space-separated `words`, each of which adds `amount` to a number."""
    return Choice(tuple(Term(word, amount) for word in words.split()))


def _words(forms: Forms, value: int, amount: int) -> Expression:
    return Choice(tuple(Term(word, amount) for word in forms[value]))


def _span(forms: Forms, values: Values, scale: int) -> Expression:
    """An expression for non-negative values in one case, in which zero is said with no word."""
    if values[-1] < 20:
        return Choice(tuple(_words(forms, v, v * scale) if v else NOTHING for v in values))
    place = next(place for place in (*GROUPS, 100, 10) if values[-1] >= place)
    # The teens have words of their own, and so go with the numbers that have no word for the tens.
    first_head = bisect_left(values, 20 if place == 10 else place)
    options = [_span(forms, values[:first_head], scale)] if first_head else []
    for rest, counts in _heads(values[first_head:], place).items():
        options.append(Sequence((_head(forms, counts, place, scale), _span(forms, rest, scale))))
    return Choice(tuple(options))


def _heads(values: Values, place: int) -> dict[Values, list[int]]:
    """Group the counts of `place` by what may follow them."""
    heads = defaultdict(list)
    while values:
        count = values[0] // place
        end = bisect_left(values, (count + 1) * place)
        heads[_mapped(values[:end], 1, -count * place)].append(count)
        values = values[end:]
    return heads


def _head(forms: Forms, counts: list[int], place: int, scale: int) -> Expression:
    if place not in GROUPS:
        return Choice(tuple(_words(forms, n * place, n * place * scale) for n in counts))
    counted = Sequence((_span(forms, tuple(counts), scale * place), _words(forms, place, 0)))
    return Choice((_words(forms, place, place * scale), counted)) if counts[0] == 1 else counted


def _mapped(values: Values, times: int, plus: int) -> Values:
    if isinstance(values, range):
        return range(values.start * times + plus, values.stop * times + plus, values.step * times)
    return tuple(value * times + plus for value in values)
