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
    return Fenced("()", lone(body))


def enclosed(body: Node) -> Costly:
    """«… в скобках». It seldom reaches back over a sum that had brackets of its own."""
    first = items_of(body)[0]
    return Costly(
        round_(body), POINTLESS * (isinstance(first, Fraction) and bool(signs_in(first.numerator)))
    )


def square(body: Node) -> Fenced:
    return Fenced("[]", lone(body))


def curly(body: Node) -> Fenced:
    return Fenced("{}", lone(body))


def group(body: Node) -> Node:
    return lone(body)


def unclosed(body: Row) -> Row:
    """If the words end here, so that the next would go in, this is where the cursor is drawn."""
    return row(*body.items, CURSOR)


def spoken_brackets(body: Node) -> Costly:
    """«в скобках а плюс бэ»: as much as follows, and surely more than one term."""
    count = len(signs_in(body))
    return Costly(round_(body), 0.1 / count if count else POINTLESS)


def half_open(body: Node) -> Fenced:
    return Fenced("(]", _two_ends(body))


def half_closed(body: Node) -> Fenced:
    return Fenced("[)", _two_ends(body))


def segment(low: Node, high: Node) -> Fenced:
    return _interval("[]", low, high)


def interval(low: Node, high: Node) -> Fenced:
    return _interval("()", low, high)


def closed_below(low: Node, high: Node) -> Fenced:
    return _interval("[)", low, high)


def closed_above(low: Node, high: Node) -> Fenced:
    return _interval("(]", low, high)


def listed_set(members: Row) -> Fenced:
    require(any(item.kind == "comma" for item in members.items))
    return curly(members)


def _two_ends(body: Node) -> Node:
    require(any(item.kind == "comma" for item in items_of(body)), noted("another bracket is open"))
    return body


def _interval(brackets: str, low: Node, high: Node) -> Fenced:
    """Infinity is never included."""
    ends = zip(brackets, "()", (low, high), strict=True)
    fixed = "".join(soft if sign_of(items_of(end)[-1]) == "∞" else own for own, soft, end in ends)
    return Fenced(fixed, row(*items_of(low), SEMICOLON, *items_of(high)))
