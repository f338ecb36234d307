"""Slots of numbers between two bounds, in steps."""

from collections.abc import Iterable
from decimal import Decimal

from slukh.russian.numerals import LARGEST
from slukh.text.places import Place
from slukh.vocabulary.budget import Budget
from slukh.vocabulary.decimals import HUNDREDTHS, decimals, from_hundredths
from slukh.vocabulary.definition import SlotDefinition, Template
from slukh.vocabulary.expressions import slots_in
from slukh.vocabulary.numbers import numbers
from slukh.vocabulary.templates import INLINE_RANGE

# Each of these is looked at in turn. A range of whole numbers with no step needs no such limit.
MOST_STEPS = 10_000


def range_slot(place: Place, low: Decimal, high: Decimal, step: Decimal) -> SlotDefinition:
    """A slot of the numbers from `low` as far as `high`, in steps, with at most two decimals."""
    if not -LARGEST <= low <= high <= LARGEST:
        raise place.error(
            "a range goes up, between {value:,} and {most:,}.", value=-LARGEST, most=LARGEST
        )
    if step <= 0 or any(number * HUNDREDTHS % 1 for number in (low, high, step)):
        raise place.error("a step is over zero, and it and the bounds have at most two decimals.")
    is_whole = low % 1 == step % 1 == 0
    if (step != 1 or not is_whole) and high - low > MOST_STEPS * max(step, Decimal(1)):
        raise place.error(
            "over the limit of {most:,} steps, or whole parts of decimals. Narrow the range.",
            most=MOST_STEPS,
        )
    takes = f"{low}…{high}"
    if is_whole:
        return SlotDefinition(place, numbers(range(int(low), int(high // 1) + 1, int(step))), takes)
    first, last, stride = (int(number * HUNDREDTHS) for number in (low, high, step))
    return SlotDefinition(place, decimals(range(first, last + 1, stride)), takes, from_hundredths)


def inline_ranges(phrases: Iterable[Template], budget: Budget) -> dict[str, SlotDefinition]:
    """The slots that phrases define where they use them, as `{1..60:minutes}`."""
    slots = {}
    for phrase in phrases:
        for used in slots_in(phrase.expression):
            if (bounds := INLINE_RANGE.fullmatch(used.source)) and used.source not in slots:
                slots[used.source] = range_slot(phrase.place, *map(Decimal, bounds.groups("1")))
                budget.charge_expansion(slots[used.source].expression, "", phrase.place)
    return slots
