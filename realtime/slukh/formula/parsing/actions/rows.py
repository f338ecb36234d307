"""Joining items into a row, and taking the last of them back as an operand."""

from slukh.formula.parsing.actions.shapes import (
    POINTLESS,
    SIDE_ENDS,
    TERM_ENDS,
    Costly,
    added,
    is_applied,
    is_bracketed,
    is_letter,
    is_one,
    power_of,
    require,
    signs_in,
    start_of,
)
from slukh.formula.parsing.stacks import PAUSE_WEIGHT
from slukh.formula.tree import (
    COMMA,
    HOLE,
    SEMICOLON,
    SPACE,
    Accented,
    Atom,
    Fenced,
    Fraction,
    Node,
    Root,
    Row,
    head_of,
    lone,
    sign_of,
)
from slukh.runtime.messages import noted

BY = Atom("by", "⋅", "\\cdot")
"""A bare «на» that is read as a product."""
_IMPLIES, _AND = Atom("relation", "⇒", "\\Rightarrow"), Atom("operator", "∧", "\\land")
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


def times(line: Row, right: Node) -> Costly:
    """Append a bare «на» as a product, with its right factor, at a cost that the operands decide.

    «на» divides, unless there is a reason to think otherwise.
    """
    left = line.items[-1]
    term = line.items[start_of(line.items, TERM_ENDS) :]
    if sign_of(head_of(right)) == "10" and power_of(right):
        cost = -1.0
    elif isinstance(term[0], Fraction) or isinstance(right, Accented):
        cost = -0.5
    elif BY in line.items:
        cost = 0.0
    elif isinstance(left, Fenced):
        cost = 0.8
    elif is_one(left):
        cost = POINTLESS + 0.5
    elif left.kind == "number" and (is_letter(right) or is_bracketed(right)):
        cost = 0.8
    else:
        cost = 0.9 if left.kind == right.kind == "number" else 2.0
    return Costly(added(line, BY, right), cost)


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


def comma() -> Atom:
    """The comma that separates clauses, arguments or indices."""
    return COMMA


def semicolon() -> Atom:
    """The semicolon that separates clauses, arguments or the ends of an interval."""
    return SEMICOLON


def tends(line: Row) -> Row:
    """Append →, for «стремится к»."""
    return added(line, Atom("relation", "→", "\\to"))


def member(line: Row) -> Costly:
    """Append ∈, for the «из» of «икс из а»; refused unless a letter stands before it."""
    require(is_letter(line.items[-1]))
    return Costly(added(line, Atom("relation", "∈", "\\in")), -0.5)


def where(line: Row) -> Row:
    """Append a comma and a space, for «где», «при» or «если» before a condition."""
    return added(line, COMMA, SPACE)


def such_that(line: Row) -> Row:
    """Append a colon, for «такое что»; refused unless the row has a quantifier."""
    require(any(item.kind == "quantifier" for item in line.items), noted("nothing takes that word"))
    return added(line, Atom("comma", ":", ":"))


def mid(line: Row) -> Row:
    """Append the bar between a set's element and its condition: {x ∣ x > 0}."""
    return added(line, Atom("relation", "∣", "\\mid"))


def follows(line: Row, relation: Node) -> Row:
    """Append a relation that joins two clauses; only ⇒ and ⇔ do."""
    require(sign_of(relation) in {"⇒", "⇔"}, noted("an operand is missing before it"))
    return added(line, relation)


def implies(line: Row) -> Row:
    """Append ⇒, for the «то» of «если … то …»."""
    return added(line, _IMPLIES)


def implication(line: Row) -> Row:
    """The row of «из а следует бэ»; ⇒ and a hole are appended if «следует» is not said yet."""
    return line if _IMPLIES in line.items else added(line, _IMPLIES, HOLE)


def also(line: Row) -> Costly:
    """Append ∧ after a relation, with a bonus: «и» between two relations is no letter."""
    require(any(item.kind == "relation" for item in line.items))
    return Costly(added(line, _AND), -1.0)


def again(line: Row) -> Costly:
    """Append ∧ and repeat the clause's left side: «икс больше нуля и меньше пяти»."""
    first = start_of(line.items, frozenset({"comma", "quantifier"}))
    ends = [n for n in range(first, len(line.items)) if line.items[n].kind == "relation"]
    require(ends)
    return Costly(added(line, _AND, *line.items[first : ends[0]]), -1.0)


def conjunction(line: Row) -> Costly:
    """Append ∧ after a letter or brackets, at a cost if that is part of a product or a sum."""
    last = line.items[-1]
    require(is_letter(last) or is_bracketed(last))
    is_alone = len(line.items) - start_of(line.items, TERM_ENDS) == 1
    return Costly(added(line, _AND), 2.0 * (not is_alone or any(signs_in(line))))


def take_term(line: Row) -> Taken:
    """Split the row into the rest and its last term, which is to become an operand."""
    return _taken(line, start_of(line.items, TERM_ENDS))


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
