"""Whether a reading's equalities hold, found by computing both sides at a few random points."""

import math
import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import groupby, pairwise

from slukh.formula.tree import (
    Atom,
    Fenced,
    Fraction,
    Node,
    Root,
    Row,
    Scripts,
    head_of,
    sign_of,
)
from slukh.formula.writing.latex import to_latex

POINTS, TOLERANCE, DERIVATIVE_STEP = 2, 1e-8, 1e-5
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp")},
    **{f"arc{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan")},
    "cot": lambda x: 1 / math.tan(x),
    "arccot": lambda x: math.pi / 2 - math.atan(x),
    "ln": math.log,
    "lg": math.log10,
}
_CONSTANTS = {"π": math.pi, "e": math.e}
_CLAUSE_ENDS = frozenset({"comma", "space", "prose", "quantifier"})

Point = Callable[[str], float]
"""The value of each variable, by its LaTeX."""


def true_equalities(formula: Row) -> int:
    """How many of a formula's equalities hold for any values of its letters."""
    found = 0
    for _, clause in groupby(formula.items, lambda item: item.kind in _CLAUSE_ENDS):
        parts = [[*run] for _, run in groupby(clause, lambda item: item.kind == "relation")]
        for (left, relation), (_, right) in pairwise(pairwise(parts)):
            found += sign_of(relation[0]) == "=" and _are_equal(left, right)
    return found


def _are_equal(left: Sequence[Node], right: Sequence[Node]) -> bool:
    """False too for what has no value here, such as an integral or a unit."""
    with suppress(ArithmeticError, LookupError, ValueError):
        for number in range(POINTS):
            one, other = (_sum(side, _point(number)) for side in (left, right))
            near_zero = TOLERANCE * (one == 0 or other == 0)
            if not math.isclose(one, other, rel_tol=TOLERANCE, abs_tol=near_zero):
                return False
        return math.isfinite(one)
    return False


@lru_cache(POINTS)
def _point(number: int) -> Point:
    """Positive values, under which roots and logarithms exist. n is the larger, as in n − k."""

    @lru_cache(1000)
    def value(name: str) -> float:
        return random.Random(f"{number}{name}").uniform(0.2, 0.9) + 2 * (name == "n")

    return value


def _sum(items: Sequence[Node], point: Point) -> float:
    total, term, is_divisor, is_open = 0.0, 1.0, False, True
    for item in items:
        sign = item.sign if isinstance(item, Atom) else ""
        if sign in {"+", "−"}:
            total, term = (total, term) if is_open else (total + term, 1.0)
            term, is_open = -term if sign == "−" else term, True
        elif sign in {"⋅", ":"}:
            is_divisor, is_open = sign == ":", True
        elif item.kind != "cursor":
            value = _value(item, point)
            term, is_divisor, is_open = term / value if is_divisor else term * value, False, False
    if is_open:
        raise ValueError(items)
    return total + term


def _value(node: Node, point: Point) -> float:
    match node:
        case Atom("number", digits):
            return float(digits.replace(",", ".").replace("−", "-"))
        case Atom("letter", sign):
            return _CONSTANTS.get(sign) or point(sign)
        case Row():
            return _row(node, point)
        case Fraction(numerator, denominator):
            return _value(numerator, point) / _value(denominator, point)
        case Root(body, degree):
            value, order = _value(body, point), _value(degree, point) if degree else 2
            sign_kept = -1 if value < 0 and order % 2 == 1 else 1
            return sign_kept * math.pow(sign_kept * value, 1 / order)
        case Fenced("()" | "[]", body):
            return _value(body, point)
        case Fenced("||", body):
            return abs(_value(body, point))
        case Scripts():
            return _scripted(node, point)
    raise ValueError(node)


def _row(node: Row, point: Point) -> float:
    match node.items:
        case [Atom("number") as whole, Fraction() as part] if node.is_tight:
            return _value(whole, point) + _value(part, point)
        case [body, Atom("postfix", "!")]:
            return math.gamma(_value(body, point) + 1)
        case [body, Atom("postfix", "%")]:
            return _value(body, point) / 100
        case [function, *argument] if function.kind == "function":
            return _applied(function, _sum(argument, point), point)
    return _sum(node.items, point)


def _applied(function: Node, argument: float, point: Point) -> float:
    scripts = function if isinstance(function, Scripts) else Scripts(function)
    if (name := sign_of(head_of(function))) == "log" and scripts.below:
        value = math.log(argument, _value(scripts.below, point))
    else:
        value = _FUNCTIONS[name](argument)
    return math.pow(value, _value(scripts.above, point)) if scripts.above else value


def _scripted(node: Scripts, point: Point) -> float:
    if node.primes:
        return _derivative(node, point)
    if node.below and node.above and (name := sign_of(node.base)) in {"C", "A"}:
        total, chosen = _value(node.below, point), _value(node.above, point)
        orders = math.gamma(chosen + 1) if name == "C" else 1
        return math.gamma(total + 1) / math.gamma(total - chosen + 1) / orders
    base = point(to_latex(Scripts(node.base, node.below))) if node.below else None
    base = _value(node.base, point) if base is None else base
    if node.above and sign_of(node.above) == "∘":
        return math.radians(base)
    return math.pow(base, _value(node.above, point)) if node.above else base


def _derivative(node: Scripts, point: Point) -> float:
    """The derivative by x of what is in brackets. A primed letter is an unknown function."""
    if not isinstance(node.base, Fenced) or node.primes > 1 or node.above or node.base.depth > 8:
        raise ValueError(node)

    def at(step: float) -> float:
        return _value(node.base, lambda name: point(name) + step * (name == "x"))

    return (at(DERIVATIVE_STEP) - at(-DERIVATIVE_STEP)) / (2 * DERIVATIVE_STEP)
