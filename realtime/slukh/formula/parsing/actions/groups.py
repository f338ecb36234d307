"""Brackets, intervals and sets."""

from slukh.formula.parsing.actions.shapes import (
    POINTLESS,
    Costly,
    capitalized,
    power_of,
    require,
    signs_in,
)
from slukh.formula.tree import (
    CURSOR,
    SEMICOLON,
    Atom,
    Fenced,
    Fraction,
    Node,
    Row,
    flatten,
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


def spoken_bracket(body: Node) -> Costly:
    """What follows «скобку». A last power or factorial is likelier to be the whole bracket's."""
    last = items_of(body)[-1]
    is_marked = power_of(last) or flatten(last)[-1].kind == "postfix"
    return Costly(round_(body), spoken_brackets(body).cost + 0.3 * bool(is_marked))


def half_open(body: Node) -> Fenced:
    """The interval (a; b], from spoken brackets; refused unless a separator stands in it."""
    return Fenced("(]", _two_ends(body))


def half_closed(body: Node) -> Fenced:
    """The interval [a; b), from spoken brackets; refused unless a separator stands in it."""
    return Fenced("[)", _two_ends(body))


def included() -> Atom:
    """The mark of an interval's end that belongs to it: «включительно»."""
    return Atom("end", "[]")


def excluded() -> Atom:
    """The mark of an end that does not: «не включая»."""
    return Atom("end", "()")


def unmarked() -> Atom:
    """The mark of an end of which neither was said."""
    return Atom("end", "??")


def ends(low: Node, first: Atom, high: Node, second: Atom) -> Fenced:
    """An interval with the brackets that were said, and `?` for each that was not."""
    return Fenced(first.sign[0] + second.sign[1], row(*items_of(low), SEMICOLON, *items_of(high)))


def segment(span: Fenced) -> Fenced:
    """The closed interval [low; high]: «отрезок от а до бэ»."""
    return _interval("[]", span)


def interval(span: Fenced) -> Fenced:
    """The open interval (low; high): «интервал от а до бэ»."""
    return _interval("()", span)


def closed_below(span: Fenced) -> Fenced:
    """The half-open interval [low; high), unless it was said that the other end is in it."""
    return _interval("(]" if span.brackets in {"?]", "(?"} else "[)", span)


def closed_above(span: Fenced) -> Fenced:
    """The half-open interval (low; high]."""
    return _interval("(]", span)


def coordinates(name: Node, values: Row) -> Row:
    """A point with its coordinates: «точка а с координатами два и три» is A(2; 3)."""
    parted = [item for value in values.items for item in (SEMICOLON, *items_of(value))][1:]
    return row(capitalized(name), Fenced("()", row(*parted)))


def listed_set(members: Row) -> Fenced:
    """A set's members in braces; refused unless a comma or a semicolon parts them."""
    require(any(item.kind == "comma" for item in members.items))
    return curly(members)


def _two_ends(body: Node) -> Node:
    require(any(item.kind == "comma" for item in items_of(body)), noted("another bracket is open"))
    return body


def _interval(usual: str, span: Fenced) -> Fenced:
    """The span with the `usual` bracket for each unsaid one. Infinity is never included."""
    items = items_of(span.body)
    lasts = items[items.index(SEMICOLON) - 1], items[-1]
    each = zip(span.brackets, usual, "()", lasts, strict=True)
    brackets = (
        soft if sign_of(last) == "∞" else own.replace("?", usually)
        for own, usually, soft, last in each
    )
    return Fenced("".join(brackets), span.body)
