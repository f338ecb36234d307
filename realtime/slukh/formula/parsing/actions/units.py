"""Quantities with their units."""

from slukh.formula.parsing.actions.shapes import Costly, added, is_letter
from slukh.formula.tree import THIN_SPACE, Atom, Fenced, Node, Row, atoms, row

PER, _DOT = Atom("unit", "/", "/"), Atom("unit", "⋅", "\\cdot")


def unit(units: Row, item: Node) -> Row:
    """Append one unit to a compound unit."""
    return added(units, item)


def per(units: Row) -> Row:
    """Append the slash of «метров в секунду» to a compound unit."""
    return added(units, PER)


def unit_times(units: Row) -> Costly:
    """Append a multiplication dot to a compound unit, as in N⋅m."""
    return Costly(added(units, _DOT), 0.3)


def measured(line: Row, units: Row) -> Costly:
    """Join the row's last item and its units into one item, so that a division takes it whole."""
    *before, value = line.items
    is_twice = THIN_SPACE in atoms(value)
    quantity = row(value, THIN_SPACE, *_with_one_slash(units.items))
    return Costly(added(Row(tuple(before)), quantity), 0.5 * is_letter(value) + 3 * is_twice)


def _with_one_slash(units: tuple[Node, ...]) -> tuple[Node, ...]:
    """«джоулей на килограмм на кельвин» is Дж/(кг⋅К)."""
    if units.count(PER) < 2:
        return units
    first = units.index(PER) + 1
    below = (_DOT if item == PER else item for item in units[first:])
    return (*units[:first], Fenced("()", row(*below)))
