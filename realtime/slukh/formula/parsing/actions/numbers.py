"""Decimals, common fractions and mixed numbers."""

from dataclasses import replace

from slukh.formula.parsing.actions.shapes import Costly, as_value, require
from slukh.formula.tree import HOLE, Atom, Fraction, Node, Row, number, row, sign_of


def digits(first: Node, second: Atom) -> Node:
    """Two numbers with their digits joined into one: «два три» is 23."""
    require(sign_of(first).isdigit())
    assert isinstance(first, Atom)
    return _number(first, first.sign + second.sign)


def decimal(whole: Atom, decimals: Atom) -> Node:
    """A decimal from the digits on either side of its comma: «три целых четырнадцать» is 3,14."""
    if decimals == HOLE:
        return row(_number(whole, f"{whole.sign},"), HOLE)
    return _number(whole, f"{whole.sign},{decimals.sign}")


def after_zero(value: Node) -> Costly:
    """Digits that were said one by one, as a decimal if the first is 0: «ноль пять» is 0,5."""
    if not isinstance(value, Atom) or not value.sign.startswith("0"):
        return Costly(value, 0)
    return Costly(_number(value, f"0,{value.sign[1:]}"), -1.0)


def periodic(whole: Atom, period: Atom) -> Node:
    """A recurring decimal: «ноль целых три в периоде» is 0,(3). `whole` may have decimals."""
    require(whole.kind == "number" and "(" not in whole.sign)
    return _number(whole, f"{whole.sign}{',' * (',' not in whole.sign)}({period.sign})")


def mixed(whole: Atom, numerator: Atom, part: Atom) -> Costly:
    """A mixed number, or a decimal if its parts are tenths or the like: «две целых пять сотых»."""
    if _is_decimal(numerator, part):
        return Costly(_number(whole, f"{whole.sign},{numerator.sign:0>{len(part.sign) - 1}}"), -1)
    return Costly(Row((whole, Fraction(numerator, as_value(part))), is_tight=True), -1)


def tenths(whole: Atom, numerator: Atom, part: Atom) -> Costly:
    """A decimal or a mixed number that is said with «и»: «пять и три десятых» is 5,3."""
    require(part.sign.isdigit())
    return Costly(mixed(whole, numerator, part).result, 0)


def and_a_half(whole: Atom) -> Node:
    """A whole number and a half, as a decimal: «два с половиной» is 2,5."""
    return _number(whole, f"{whole.sign},5")


def common_fraction(numerator: Atom, part: Atom) -> Fraction:
    """A number over a spoken denominator: «три пятых» is 3/5."""
    return Fraction(numerator, as_value(part))


def share(part: Atom) -> Costly:
    """The fraction that one word names: «треть» is 1/3."""
    return Costly(Fraction(replace(number("1"), place=part.place), as_value(part)), 0.3)


def is_fraction(value: Node) -> Node:
    """The value unchanged, but refused unless it is a common fraction: «дробь три пятых»."""
    require(isinstance(value, Fraction))
    return value


def _is_decimal(numerator: Atom, part: Atom) -> bool:
    return part.sign.rstrip("0") == "1" and 0 < len(numerator.sign) < len(part.sign)


def _number(first: Atom, text: str) -> Atom:
    return replace(number(text), paused=first.paused, place=first.place)
