"""The evidence for a reading beyond its words. All that reorders whole readings is here."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from slukh.formula.latex_source import is_capital, is_cased, read_latex
from slukh.formula.parsing.actions.products import BY
from slukh.formula.parsing.actions.shapes import is_letter, power_of
from slukh.formula.sense.capitals import with_capitals, with_cases
from slukh.formula.sense.syllabus import Syllabus
from slukh.formula.sense.truth import true_equalities
from slukh.formula.sense.usage import Usage
from slukh.formula.tree import Fraction, Node, Row, atoms, head_of, items_of, sign_of
from slukh.formula.writing.latex import to_latex

# In log units, which the grammar's costs are in. A wide scope costs about 1.6 there.
TRUE_EQUALITY, KNOWN_FORMULA, KNOWN_SIDE, POLYNOMIAL = 6.0, 6.5, 3.0, 2.4
MOST_TRUTHS = 2
# Most formulas state something. It matters where a relation sounds like a letter: «равно», «роман».
STATEMENT = 1.0


@dataclass(frozen=True)
class Context:
    """What is known before a formula is said: the syllabus, and the document's use of letters."""

    syllabus: Syllabus
    usage: Usage = field(default_factory=Usage)


class Evidence(NamedTuple):
    """What speaks for a reading, as costs to take off it."""

    prior: float = 0.0
    """How usual it is. That may also choose between words that sound alike."""
    truth: float = 0.0
    """That it is true, which may only choose between readings of the same words."""


def polynomial_bonus(unsettled: Row) -> float:
    """The cost to take off a reading whose «на» are the products of a polynomial in one unknown.

    In «четыре на икс в квадрате минус десять на икс равно нулю», «на» multiplies.
    """
    items = unsettled.items
    pairs = [(items[n - 1], items[n + 1]) for n, item in enumerate(items[:-1]) if item is BY]
    has_fraction = any(isinstance(i, Fraction) and is_letter(i.denominator) for i in items)
    if not pairs or has_fraction or not all(is_letter(right) for _, right in pairs):
        return 0
    unknowns = {sign_of(head_of(right)) for _, right in pairs}
    are_numbers = all(left.kind == "number" for left, _ in pairs)
    if len(pairs) > 1:
        is_polynomial = are_numbers or any(power_of(right) for _, right in pairs)
    else:
        letters = {atom.sign for atom in atoms(Row(items)) if atom.kind == "letter"}
        has_relation = any(item.kind == "relation" for item in items)
        is_polynomial = are_numbers and has_relation and letters == unknowns
    return POLYNOMIAL * (is_polynomial and len(unknowns) == 1)


def evidence_for(reading: Row, context: Context) -> Evidence:
    """The evidence for a settled reading: the known formulas in it, and its true equalities."""
    prior = STATEMENT * any(item.kind == "relation" for item in reading.items)
    for is_prose, formula in _stretches(reading):
        matches = () if is_prose else context.syllabus.matches(read_latex(to_latex(formula)))
        prior += max((KNOWN_FORMULA if one.is_whole else KNOWN_SIDE for one in matches), default=0)
    return Evidence(prior, TRUE_EQUALITY * min(true_equalities(reading), MOST_TRUTHS))


def cased(reading: Row, context: Context) -> Row:
    """A settled reading with its capitals. What was said goes first, and then the syllabus."""
    items = list[Node]()
    for is_prose, formula in _stretches(reading):
        items += formula.items if is_prose else _cased(formula, context).items
    return Row(tuple(items))


def _cased(formula: Row, context: Context) -> Row:
    letters = [atom for atom in atoms(formula) if is_cased(atom.latex)]
    items, known = read_latex(to_latex(formula)), dict[int, bool]()
    said = {number: is_capital(a.latex) for number, a in enumerate(letters) if not a.capital}
    earlier = [context.usage.is_capital.get(letter.sign, False) for letter in letters]
    # A user's own symbol may hold letters, which would shift the numbers.
    if all(atom.kind != "constant" or "_" not in atom.latex for atom in atoms(formula)):
        for match in context.syllabus.matches(items):
            ways = (
                w for w in match.cases if all(w.get(n, case) == case for n, case in said.items())
            )
            way = min(ways, default={}, key=lambda w: sum(earlier[n] > w[n] for n in w if n >= 0))
            known = way | known
        for way in context.syllabus.quantities(items):
            known = way | known
    by_place = {letters[n].place: case for n, case in known.items() if 0 <= n < len(letters)}
    settled = Row(items_of(with_cases(formula, by_place)))
    is_identity = true_equalities(formula) > 0
    return Row(items_of(with_capitals(settled, context.usage, is_identity=is_identity)))


def _stretches(reading: Row) -> Iterator[tuple[bool, Row]]:
    """The line's formulas and the words between them, each after whether it is words."""
    for is_prose, items in groupby(reading.items, lambda item: item.kind == "prose"):
        yield is_prose, Row(tuple(items))
