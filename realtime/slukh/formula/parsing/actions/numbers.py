"""Decimals, common fractions and mixed numbers."""

from dataclasses import replace

from slukh.formula.parsing.actions.shapes import Costly, as_value, require
from slukh.formula.tree import HOLE, Atom, Fraction, Node, Row, number, row, sign_of


def digits(first: Node, second: Atom) -> Node:
    """«два три» is 23."""
    require(sign_of(first).isdigit())
    assert isinstance(first, Atom)
    return _number(first, first.sign + second.sign)


def decimal(whole: Atom, decimals: Atom) -> Node:
    if decimals == HOLE:
        return row(_number(whole, f"{whole.sign},"), HOLE)
    return _number(whole, f"{whole.sign},{decimals.sign}")


def mixed(whole: Atom, numerator: Atom, part: Atom) -> Costly:
    if _is_decimal(numerator, part):
        return Costly(_number(whole, f"{whole.sign},{numerator.sign:0>{len(part.sign) - 1}}"), -1)
    return Costly(Row((whole, Fraction(numerator, as_value(part))), is_tight=True), -1)


def tenths(whole: Atom, numerator: Atom, part: Atom) -> Costly:
    """«пять и три десятых»."""
    require(part.sign.isdigit())
    return Costly(mixed(whole, numerator, part).result, 0)


def and_a_half(whole: Atom) -> Node:
    return _number(whole, f"{whole.sign},5")


def common_fraction(numerator: Atom, part: Atom) -> Fraction:
    return Fraction(numerator, as_value(part))


def share(part: Atom) -> Costly:
    return Costly(Fraction(replace(number("1"), place=part.place), as_value(part)), 0.3)


def is_fraction(value: Node) -> Node:
    """«дробь три пятых»."""
    require(isinstance(value, Fraction))
    return value


def _is_decimal(numerator: Atom, part: Atom) -> bool:
    return part.sign.rstrip("0") == "1" and 0 < len(numerator.sign) < len(part.sign)


def _number(first: Atom, text: str) -> Atom:
    return replace(number(text), paused=first.paused, place=first.place)
