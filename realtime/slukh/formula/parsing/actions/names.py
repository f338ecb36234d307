"""Letters: their case, their marks, and the figures that they name."""

from dataclasses import replace

from slukh.formula.parsing.actions.shapes import Costly, capitalized, is_latin, is_letter, require
from slukh.formula.tree import (
    HOLE,
    Accented,
    Atom,
    Fenced,
    Node,
    Row,
    Scripts,
    row,
    sign_of,
    unbracketed,
)
from slukh.runtime.messages import noted

VECTOR = "\u20d7"
_MOST_POINTS = 3
_DELTA = Atom("letter", "Δ", "\\Delta")


def capital(letter: Atom) -> Atom:
    """The letter as a capital, for «большое» or «заглавное»; a hole stays a hole."""
    if letter == HOLE:
        return letter
    return replace(letter, sign=letter.sign.upper(), latex=letter.capital, capital="")


def small(letter: Atom) -> Atom:
    """The letter as it is, with its case settled so that nothing capitalizes it later."""
    return replace(letter, capital="")


def element(symbol: Atom) -> Atom:
    """A chemical element that was named, which then takes an index as a letter does."""
    return symbol if symbol == HOLE else as_element(symbol)


def as_element(letter: Atom) -> Atom:
    """A letter or a symbol as an element is written: upright, and with a capital."""
    sign = letter.sign.capitalize()
    return replace(letter, kind="letter", sign=sign, latex=f"\\mathrm{{{sign}}}", capital="")


def accent(body: Node, mark: Atom) -> Node:
    """`body` under a mark that was said after it. The mark goes over a letter, not its index."""
    if isinstance(body, Scripts) and is_letter(body) and not body.above:
        return replace(body, base=Accented(mark, body.base))
    require(is_letter(body) or isinstance(body, Fenced | Row), noted("it needs a letter before it"))
    return Accented(mark, unbracketed(body))


def accent_before(mark: Atom, letter: Node) -> Accented:
    """A letter under a mark that was said before it: «вектор а»."""
    return Accented(mark, letter)


def vector(mark: Atom, start: Node, end: Node) -> Costly:
    """An arrow over two points, which are written as capitals: «вектор а бэ»."""
    require(mark.sign == VECTOR and is_latin(start) and is_latin(end))
    return Costly(Accented(mark, row(capitalized(start), capitalized(end))), 0.1)


def increment(letter: Atom) -> Row:
    """A letter with Δ before it: «дельта икс» is Δx."""
    require(letter.sign != "δ")
    return row(replace(_DELTA, paused=letter.paused), letter)


def inverse(name: Node) -> Scripts:
    """A function's letter to the power −1: «обратная функция эф»."""
    return Scripts(name, above=Atom("number", "−1", "-1"))


def named(letter: Node) -> Node:
    """The capital letter that names an object: «множество а», «матрица бэ»."""
    return capitalized(letter)


def named_pair(first: Node, second: Node) -> Row:
    """The two capital Latin letters that name a segment or a line: «сторона а бэ» is AB."""
    require(is_latin(first) and is_latin(second))
    return row(capitalized(first), capitalized(second))


def of_figure(letter: Node, _: Atom, points: Row) -> Scripts:
    """An area or a perimeter, with its figure's points below: «эс треугольника а бэ цэ»."""
    require(sign_of(letter).lower() in {"s", "p"} and len(points.items) >= _MOST_POINTS)
    return Scripts(capitalized(letter), Row(tuple(map(capitalized, points.items))))


def figure(sign: Atom, points: Row) -> Costly:
    """A figure's sign with up to three points, as capitals: «угол а бэ цэ» is ∠ABC."""
    count = len(points.items)
    require(count <= _MOST_POINTS and (count == 1 or all(map(is_latin, points.items))))
    return Costly(row(sign, *map(capitalized, points.items)), 0.0)
