"""Letters: their case, their marks, and the figures that they name."""

from dataclasses import replace

from slukh.formula.parsing.actions.shapes import (
    Costly,
    capitalized,
    is_latin,
    is_letter,
    require,
)
from slukh.formula.tree import (
    HOLE,
    Accented,
    Atom,
    Fenced,
    Node,
    Row,
    Scripts,
    row,
    unbracketed,
)
from slukh.runtime.messages import noted

VECTOR = "\u20d7"
_MOST_POINTS = 3
_DELTA = Atom("letter", "Δ", "\\Delta")


def capital(letter: Atom) -> Atom:
    if letter == HOLE:
        return letter
    return replace(letter, sign=letter.sign.upper(), latex=letter.capital, capital="")


def small(letter: Atom) -> Atom:
    return replace(letter, capital="")


def accent(body: Node, mark: Atom) -> Node:
    """It goes over the letter, and not over its index."""
    if isinstance(body, Scripts) and is_letter(body) and not body.above:
        return replace(body, base=Accented(mark, body.base))
    require(is_letter(body) or isinstance(body, Fenced | Row), noted("it needs a letter before it"))
    return Accented(mark, unbracketed(body))


def accent_before(mark: Atom, letter: Node) -> Accented:
    return Accented(mark, letter)


def vector(mark: Atom, start: Node, end: Node) -> Costly:
    require(mark.sign == VECTOR and is_latin(start) and is_latin(end))
    return Costly(Accented(mark, row(capitalized(start), capitalized(end))), 0.1)


def increment(letter: Atom) -> Row:
    require(letter.sign != "δ")
    return row(replace(_DELTA, paused=letter.paused), letter)


def inverse(name: Node) -> Scripts:
    return Scripts(name, above=Atom("number", "−1", "-1"))


def named(letter: Node) -> Node:
    """«множество а», «матрица бэ»."""
    return capitalized(letter)


def named_pair(first: Node, second: Node) -> Row:
    """«сторона а бэ»."""
    require(is_latin(first) and is_latin(second))
    return row(capitalized(first), capitalized(second))


def figure(sign: Atom, points: Row) -> Costly:
    count = len(points.items)
    require(count <= _MOST_POINTS and (count == 1 or all(map(is_latin, points.items))))
    return Costly(row(sign, *map(capitalized, points.items)), 0.0)
