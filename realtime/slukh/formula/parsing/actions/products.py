"""Products that are said with «на» or «дважды», and ratios."""

from dataclasses import replace

from slukh.formula.parsing.actions.shapes import (
    POINTLESS,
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
from slukh.formula.tree import (
    EQUALS,
    TIMES,
    Accented,
    Atom,
    Fenced,
    Fraction,
    Node,
    Row,
    flatten,
    head_of,
    sign_of,
)
from slukh.runtime.messages import noted

BY = Atom("by", "⋅", "\\cdot")
"""A bare «на» that is read as a product."""
_COLON = Atom("operator", ":", ":")


def times(line: Row, right: Node) -> Costly:
    """Append a bare «на» as a product, with its right factor, at a cost that the operands decide.

    «на» divides, unless there is a reason to think otherwise.
    """
    left = line.items[-1]
    term = line.items[start_of(line.items, TERM_ENDS) :]
    are_brackets = is_bracketed(left) and is_bracketed(right)
    if sign_of(head_of(right)) == "10" and power_of(right):
        cost = -1.0
    elif isinstance(term[0], Fraction) or isinstance(right, Accented) or are_brackets:
        cost = -0.5
    elif isinstance(right, Row) and right.items[0].kind == "sign":
        cost = -0.2 if left.kind == "number" else 2.0
    elif is_one(head_of(left)) and power_of(left) and (sign_of(right) == "π" or is_applied(right)):
        cost = -0.5
    elif sign_of(left) == "π" and right.kind == "number":
        cost = 2.0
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


def signed_factor(sign: Node, factor: Node) -> Row:
    """A factor with its sign: the «минус три» of «пять на минус три»."""
    return Row((sign, factor))


def times_sum(line: Row, terms: Node) -> Costly:
    """Append a product with all of a sum: «дэ на эн минус один» may be d(n − 1).

    After one such factor, another is to be expected.
    """
    require(not is_one(last := line.items[-1]))
    return Costly(added(line, BY, terms), -2.6 * bool(signs_in(last) or is_bracketed(last)))


def sum_first(line: Row, terms: Node) -> Row:
    """Put a sum that was taken back as one factor: «а минус бэ на …» may begin with (a − b)."""
    require(signs_in(terms))
    return added(line, terms)


def factor_sum(line: Row, terms: Node) -> Row:
    """Append a second such sum."""
    return added(line, BY, terms)


def is_product(operator: Node) -> tuple[()]:
    """Discard a multiplication sign; any other operator is refused."""
    require(sign_of(operator) == "⋅")
    return ()


def times_table(line: Row, times: Atom, other: Node, product: Node) -> Row:
    """Append «дважды два четыре», whose equals sign is not said."""
    return added(repeated(line, times), other, EQUALS, product)


def times_bracket(line: Row, bracket: Node) -> Costly:
    """Append the product of «на скобку …», unless what stands before is only a 1."""
    return Costly(added(line, BY, bracket), POINTLESS * is_one(line.items[-1]) - 0.5)


def repeated(line: Row, times: Atom) -> Row:
    """Append «дважды» as a factor, before another number: «дважды два» is 2⋅2."""
    return added(line, replace(times, kind="number"), BY)


def percent_of(line: Row) -> Row:
    """Append a product after a percentage: «двадцать процентов от ста»."""
    require(sign_of(flatten(line)[-1]) == "%", noted("nothing before it takes that word"))
    return added(line, TIMES)


def ratio(line: Row) -> Row:
    """Append the colon of a ratio."""
    return added(line, _COLON)


def plain_ratio(line: Row) -> Row:
    """Append it for a bare «к», which stands only after a number or in a proportion."""
    require(line.items[-1].kind == "number" or _COLON in line.items)
    return ratio(line)


def like(line: Row) -> Row:
    """Append =, for the «как» of a proportion."""
    require(_COLON in line.items, noted("nothing before it takes that word"))
    return added(line, EQUALS)
