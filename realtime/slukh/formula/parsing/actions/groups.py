"""Brackets, intervals and sets."""

from slukh.formula.parsing.actions.shapes import POINTLESS, Costly, require, signs_in
from slukh.formula.tree import (
    CURSOR,
    SEMICOLON,
    Fenced,
    Fraction,
    Node,
    Row,
    items_of,
    lone,
    row,
    sign_of,
)
from slukh.runtime.messages import noted


def round_(body: Node) -> Fenced:
    """The body in round brackets."""
    return Fenced("()", lone(body))


def enclosed(body: Node) -> Costly:
    """What came before «в скобках», in round brackets.

    It seldom reaches back over a sum that had brackets of its own.
    """
    first = items_of(body)[0]
    return Costly(
        round_(body), POINTLESS * (isinstance(first, Fraction) and bool(signs_in(first.numerator)))
    )


def square(body: Node) -> Fenced:
    """The body in square brackets."""
    return Fenced("[]", lone(body))


def curly(body: Node) -> Fenced:
    """The body in braces."""
    return Fenced("{}", lone(body))


def group(body: Node) -> Node:
    """What stands between «начало» and «конец», as one item with no brackets of its own."""
    return lone(body)


def unclosed(body: Row) -> Row:
    """The body of a block that was left open, with a `CURSOR` at its end.

    If the words end here, so that the next would go in, this is where the cursor is drawn.
    """
    return row(*body.items, CURSOR)


def spoken_brackets(body: Node) -> Costly:
    """What follows «в скобках», in round brackets: «в скобках а плюс бэ».

    The costs favour as much as follows, and surely more than one term.
    """
    count = len(signs_in(body))
    return Costly(round_(body), 0.1 / count if count else POINTLESS)


def half_open(body: Node) -> Fenced:
    """The interval (a; b], from spoken brackets; refused unless a separator stands in it."""
    return Fenced("(]", _two_ends(body))


def half_closed(body: Node) -> Fenced:
    """The interval [a; b), from spoken brackets; refused unless a separator stands in it."""
    return Fenced("[)", _two_ends(body))


def segment(low: Node, high: Node) -> Fenced:
    """The closed interval [low; high]: «отрезок от а до бэ»."""
    return _interval("[]", low, high)


def interval(low: Node, high: Node) -> Fenced:
    """The open interval (low; high): «интервал от а до бэ»."""
    return _interval("()", low, high)


def closed_below(low: Node, high: Node) -> Fenced:
    """The half-open interval [low; high)."""
    return _interval("[)", low, high)


def closed_above(low: Node, high: Node) -> Fenced:
    """The half-open interval (low; high]."""
    return _interval("(]", low, high)


def listed_set(members: Row) -> Fenced:
    """A set's members in braces; refused unless a comma or a semicolon parts them."""
    require(any(item.kind == "comma" for item in members.items))
    return curly(members)


def _two_ends(body: Node) -> Node:
    require(any(item.kind == "comma" for item in items_of(body)), noted("another bracket is open"))
    return body


def _interval(brackets: str, low: Node, high: Node) -> Fenced:
    """The two ends in `brackets`, but with a round one at infinity, which is never included."""
    ends = zip(brackets, "()", (low, high), strict=True)
    fixed = "".join(soft if sign_of(items_of(end)[-1]) == "∞" else own for own, soft, end in ends)
    return Fenced(fixed, row(*items_of(low), SEMICOLON, *items_of(high)))
