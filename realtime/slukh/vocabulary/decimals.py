"""Numbers with up to two decimal places, whose terms are in hundredths."""

from bisect import bisect_left
from collections import defaultdict

from slukh.events import SlotValue
from slukh.russian.numerals import CASES, MINUS, NOMINATIVE
from slukh.vocabulary.expressions import NOTHING, Expression, Term, in_order, one_of, optional
from slukh.vocabulary.numbers import Values, numbers, terms

HUNDREDTHS = 100

_POINT = terms("и то+чка запята+я")
_WHOLES = terms("це+лых це+лая це+лой це+лую це+лым")
_TENTHS = terms("деся+тых деся+тая деся+той деся+тую деся+тым")
_HUNDREDTHS = terms("со+тых со+тая со+той со+тую со+тым")
# «до двух целых пяти десятых»; nobody says a fraction in the other cases.
_CASES = CASES[:2]


def decimals(hundredths: range) -> Expression:
    """An expression for the ways to say each number of a range that is given in hundredths."""
    zero = bisect_left(hundredths, 0)
    negative = hundredths[:zero][::-1]
    options = _unsigned(hundredths[zero:], 1)
    if negative:
        sizes = range(-negative.start, -negative.stop, -negative.step)
        options.append(in_order(Term(MINUS, 0), one_of(*_unsigned(sizes, -1))))
    return one_of(*options)


def from_hundredths(total: int) -> SlotValue:
    """A count of hundredths as a number: 150 -> 1.5, and 200 -> the integer 2."""
    return total / HUNDREDTHS if total % HUNDREDTHS else total // HUNDREDTHS


def _unsigned(values: range, sign: int) -> list[Expression]:
    options = [terms("полтора+ полторы+ полу+тора", 150 * sign)] if 150 in values else []
    for fractions, wholes in _by_fractions(values).items():
        ends: list[Expression] = [NOTHING] if 0 in fractions else []
        ends += _fractions(tuple(filter(None, fractions)), sign)
        options.append(in_order(numbers(wholes, scale=HUNDREDTHS * sign), one_of(*ends)))
    return options


def _by_fractions(values: range) -> dict[Values, Values]:
    """The whole parts of the values, grouped by the set of fractions that they take."""
    groups: dict[Values, list[int]] = defaultdict(list)
    while values:
        whole, fraction = divmod(values[0], HUNDREDTHS)
        count = bisect_left(values, (whole + 1) * HUNDREDTHS)
        groups[range(fraction, fraction + count * values.step, values.step)].append(whole)
        values = values[count:]
    return {fractions: tuple(wholes) for fractions, wholes in groups.items()}


def _fractions(fractions: tuple[int, ...], sign: int) -> list[Expression]:
    """The ways to say these hundredths after a whole part.

    «и пять» is five tenths, «и ноль пять» five hundredths, and «и двадцать» twenty of them.
    """
    if not fractions:
        return []
    small, large = (tuple(f for f in fractions if (f < 10) == is_small) for is_small in (1, 0))
    tenths = numbers(tuple(f // 10 for f in fractions if f % 10 == 0), _CASES, 10 * sign)
    digits = one_of(
        in_order(tenths, optional(_TENTHS)),
        numbers(large, _CASES, sign),
        in_order(Term(NOMINATIVE[0][0], 0), numbers(small, [NOMINATIVE], sign)),
    )
    named = one_of(
        in_order(tenths, _TENTHS), in_order(numbers(fractions, _CASES, sign), _HUNDREDTHS)
    )
    half = [in_order(Term("с", 0), Term("полови+ной", 50 * sign))] if 50 in fractions else []
    return [in_order(_POINT, digits), in_order(_WHOLES, optional(Term("и", 0)), named), *half]
