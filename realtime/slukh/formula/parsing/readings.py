"""The few best readings of the words so far."""

from dataclasses import dataclass, replace
from functools import cached_property

from slukh.formula.parsing.actions.rows import BY
from slukh.formula.parsing.actions.shapes import is_letter, power_of
from slukh.formula.parsing.parser import Beam, State, Trail, finished
from slukh.formula.parsing.settling import settled
from slukh.formula.tree import (
    CURSOR,
    HOLE,
    Fraction,
    Node,
    Row,
    atoms,
    head_of,
    items_of,
    rebuilt,
    sign_of,
)
from slukh.formula.writing.latex import to_latex

MOST_READINGS = 3
# In log units. A reading further behind the best than this is not a fair one.
FAIR = 4.0
POLYNOMIAL_BONUS = 2.4


@dataclass(frozen=True)
class Reading:
    """One complete parse of the words, with its cost in log units and its tokens."""

    opened: Row
    """The formula with a `CURSOR` at the end of each block that was left open."""
    cost: float
    trail: Trail | None
    has_hole: bool

    @cached_property
    def tree(self) -> Row:
        """The formula as it is written out, with no cursors."""
        return Row(items_of(_closed(self.opened)))


def readings_of(beam: Beam) -> list[Reading]:
    """The best readings of a beam, all different in LaTeX, the best first.

    One with a hole is not offered after a best one without.
    """
    ranked = sorted(((s.cost - _bonus(s), s) for s in finished(beam)), key=lambda one: one[0])
    found: dict[str, Reading] = {}
    for cost, state in ranked:
        best = next(iter(found.values()), None)
        if len(found) == MOST_READINGS or (best and cost > best.cost + FAIR):
            break
        tree = settled(_tree(state))
        assert isinstance(tree, Row)
        has_hole = state.lacks or HOLE in atoms(tree)
        if not best or has_hole <= best.has_hole:
            found.setdefault(to_latex(tree), Reading(tree, cost, state.trail, has_hole))
    return list(found.values())


def _closed(node: Node) -> Node:
    if isinstance(node, Row) and CURSOR in node.items:
        node = replace(node, items=tuple(item for item in node.items if item != CURSOR))
    return rebuilt(node, _closed)


def _tree(state: State) -> Row:
    assert state.values
    tree = state.values[0]
    assert isinstance(tree, Row)
    return tree


def _bonus(state: State) -> float:
    """The cost to take off a reading whose «на» are the products of a polynomial in one unknown.

    In «четыре на икс в квадрате минус десять на икс равно нулю», «на» multiplies.
    """
    items = _tree(state).items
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
    return POLYNOMIAL_BONUS * (is_polynomial and len(unknowns) == 1)
