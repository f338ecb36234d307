"""Joining items into a row, and taking the last of them back as an operand."""

from slukh.formula.parsing.actions.shapes import (
    SIDE_ENDS,
    TERM_ENDS,
    Costly,
    added,
    is_applied,
    is_bracketed,
    is_one,
    power_of,
    require,
    signs_in,
    start_of,
)
from slukh.formula.parsing.stacks import PAUSE_WEIGHT
from slukh.formula.tree import (
    HOLE,
    Atom,
    Fraction,
    Node,
    Root,
    Row,
    head_of,
    lone,
    sign_of,
)
from slukh.runtime.messages import noted

Taken = tuple[Row, Node]


def row() -> Row:
    """A new empty row, to which later actions append."""
    return Row(())


def row_of(first: Node) -> Row:
    """A new row that begins with `first`."""
    return Row((lone(first),))


def drop(_: Node) -> tuple[()]:
    """Discard the top value, such as a separator that is said but not written."""
    return ()


def add(line: Row, item: Node) -> Row:
    """Append an item to the row, without any one-item rows around it."""
    return added(line, lone(item))


def lead(line: Row, sign: Node) -> Costly:
    """Append a unary sign, at a cost if it is a plus."""
    return Costly(added(line, sign), 1.5 * (sign_of(sign) == "+"))


def beside(line: Row, item: Node) -> Costly:
    """Append a factor that is a letter, at a cost if the operand before it could have taken it.

    A monomial is one operand, so its letters are seldom left outside.
    """
    last = line.items[-1]
    is_named = sign_of(power_of(last) or last) in {"2", "3"}
    is_open = isinstance(last, Fraction | Root) or is_applied(last) or power_of(last)
    return Costly(added(line, item), 1.6 * bool(is_open and not is_named))


def after_factor(line: Row, number: Node) -> Row:
    """Append a number as a further factor; refused straight after another number."""
    require(line.items[-1].kind != "number")
    return added(line, number)


def attach(operand: Row, item: Node) -> Costly:
    """Append a factor to an operand, at a small cost if its last item could have taken it.

    In «один делить на корень из двух пи», the π is the root's.
    """
    return Costly(added(operand, item), 0.2 * (not operand.items[-1].kind))


def second_sign(line: Row, sign: Node) -> Row:
    """Append a sign straight after another, as in «минус минус»; only a minus may stand there."""
    require(sign == HOLE or sign_of(sign) == "−", noted("an operand is missing before it"))
    return added(line, sign)


def wide(operand: Row) -> Costly:
    """A sum taken as one operand, with the cost of reaching so far.

    Pauses speak for it if they come before it, and not within.
    """
    signs, first = signs_in(operand), operand.items[0]
    while not isinstance(first := head_of(first), Atom) and isinstance(first, Row):
        first = first.items[0]
    pauses = any(sign.paused for sign in signs) - (isinstance(first, Atom) and first.paused)
    heavy = sum(isinstance(i, Fraction | Root) or is_applied(i) for i in operand.items[1:])
    # The longer sum wins a tie. With no sign left, «всё» has been spent inside it.
    length = 0.1 / len(signs) if signs else 1.0
    return Costly(operand, PAUSE_WEIGHT * pauses + 0.6 * heavy + length)


def take_term(line: Row) -> Taken:
    """Split the row into the rest and its last term, which is to become an operand."""
    first, items = start_of(line.items, TERM_ENDS), line.items
    # The minus of «минус один в степени эн» is part of the power.
    is_alternating = (
        0 < first < len(items) and is_one(head_of(items[first])) and power_of(items[first])
    )
    is_unary = first == 1 or (first > 1 and items[first - 2].kind in TERM_ENDS)
    return _taken(
        line, first - bool(is_alternating and is_unary and sign_of(items[first - 1]) == "−")
    )


def take_side(line: Row) -> Costly:
    """Split off, as an operand, all that stands since the last relation or comma."""
    return _taken_sum(line, start_of(line.items, SIDE_ENDS))


def take_two(line: Row) -> Costly:
    """Split off the last two terms, with the sign before them if it begins the side."""
    first, items = start_of(line.items, SIDE_ENDS), line.items
    signs = [n for n in range(first + 1, len(items)) if items[n].kind == "sign"]
    require(signs, noted("it needs a sum before it"))
    return _taken_sum(line, signs[-2] + 1 if len(signs) > 1 else first)


def take_fresh(line: Row) -> Costly:
    """Split off what stands since the last thing in brackets, or else the whole side."""
    return _taken_sum(line, _fresh_start(line))


def take_near(line: Row) -> Costly:
    """Split off what `take_fresh` does, but leave behind a factor that multiplies it all.

    In «два умножить на икс плюс один», only x + 1 is taken.
    """
    first, items = _fresh_start(line), line.items
    signs = (n for n in range(first + 1, len(items)) if items[n].kind == "sign")
    sign = max(signs, default=first)
    products = (n + 1 for n in range(first, sign) if items[n].kind in {"operator", "by"})
    return _taken_sum(line, max(products, default=first))


def _fresh_start(line: Row) -> int:
    first, items = start_of(line.items, SIDE_ENDS), line.items
    closed = [n for n in range(first, len(items) - 1) if is_bracketed(items[n])]
    if not closed:
        return first
    return closed[-1] + 1 + (items[closed[-1] + 1].kind in {"sign", "operator", "by"})


def _taken_sum(line: Row, first: int) -> Costly:
    rest, taken = _taken(line, first)
    return Costly((rest, taken), PAUSE_WEIGHT * any(sign.paused for sign in signs_in(taken)))


def _taken(line: Row, first: int) -> Taken:
    require(first < len(line.items), noted("an operand is missing before it"))
    return Row(line.items[:first]), lone(Row(line.items[first:]))
