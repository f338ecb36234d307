"""Matrices, determinants and systems."""

from dataclasses import replace

from slukh.formula.parsing.actions.shapes import Costly, require
from slukh.formula.parsing.stacks import HOLE_COST
from slukh.formula.tree import COMMA, HOLE, Node, Row, Table, lone, row, sign_of
from slukh.runtime.messages import noted, tr

LARGEST = 10


def twice(order: Node) -> tuple[Node, Node]:
    """A square matrix's order, as both its height and its width: «второго порядка»."""
    return order, order


def matrix(lines: Node, columns: Node) -> Table:
    """An empty matrix of the spoken size."""
    return Table("()", (), _size(lines, columns))


def determinant(lines: Node, columns: Node) -> Table:
    """An empty determinant of the spoken size."""
    return Table("||", (), _size(lines, columns))


def any_matrix() -> Table:
    """An empty matrix whose size was not said."""
    return Table("()", ())


def any_determinant() -> Table:
    """An empty determinant whose size was not said."""
    return Table("||", ())


def cell(table: Table, value: Node) -> Table:
    """Append a cell to the table, on a new line if its size is known and the last line is full."""
    *full, last = table.lines or (row(),)
    if table.size and len(last.items) == table.size[1]:
        full, last = [*full, last], row()
    height, width = table.size or (LARGEST, LARGEST)
    require(len(full) < height and len(last.items) < width, noted("the matrix is full"))
    return replace(table, lines=(*full, row(*last.items, lone(value))))


def first_line(table: Table) -> Table:
    """The table unchanged, after «первая строка»; refused if it has a line already."""
    require(not table.lines)
    return table


def next_line(table: Table) -> Table:
    """Begin a new line of the table; refused unless the last one has the table's width."""
    width = table.size[1] if table.size else len(table.lines[0].items)
    require(
        len(table.lines[-1].items) == width, tr("each line must have {width} cells", width=width)
    )
    return replace(table, lines=(*table.lines, row()))


def full_table(table: Table) -> Costly:
    """The finished matrix or determinant, with holes, at a cost, for the cells not said.

    With no size, it takes a second line to tell a matrix from «матрица а».
    """
    height, width = table.size or (max(len(table.lines), 2), len(table.lines[0].items))
    lines = [*table.lines, *[row()] * (height - len(table.lines))]
    require(
        all(len(line.items) <= width for line in lines),
        tr("each line must have {width} cells", width=width),
    )
    filled = tuple(Row((*line.items, *[HOLE] * (width - len(line.items)))) for line in lines)
    missing = height * width - sum(len(line.items) for line in lines)
    return Costly(replace(table, lines=filled), (HOLE_COST + missing / 2) * bool(missing))


def system() -> Table:
    """An empty system of equations or inequalities."""
    return Table("{", ())


def either() -> Table:
    """An empty set of equations of which any one may hold: «совокупность»."""
    return Table("[", ())


def line(table: Table, statement: Row) -> Costly:
    """Append a statement to a system, at a cost unless it has exactly one relation."""
    relations = sum(item.kind == "relation" for item in statement.items)
    cost = 1.5 * (relations != 1) + 1.5 * (relations > 1 and COMMA in statement.items)
    return Costly(replace(table, lines=(*table.lines, row(statement))), cost)


def full_system(table: Table) -> Costly:
    """The finished system; one of a single line gets a hole for its second, at a cost."""
    if len(table.lines) > 1:
        return Costly(table, 0)
    return Costly(replace(table, lines=(*table.lines, row(HOLE))), HOLE_COST)


def _size(*sizes: Node) -> tuple[int, int]:
    height, width = (int(sign_of(size)) if sign_of(size).isdigit() else 1 for size in sizes)
    require(
        0 < height <= LARGEST and 0 < width <= LARGEST,
        tr("a matrix has 1 to {most} lines", most=LARGEST),
    )
    return height, width
