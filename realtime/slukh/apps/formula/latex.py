"""A formula as LaTeX."""

import re
from typing import assert_never

from slukh.apps.formula.tree import Atom, Fenced, Fraction, Node, Root, Row, Scripts

_COMMAND_AT_END = re.compile(r"\\[a-zA-Z]+$")
_ESCAPED = {"{": "\\{", "}": "\\}"}


def to_latex(node: Node) -> str:
    match node:
        case Atom():
            return node.latex
        case Row(items):
            text = ""
            for piece in map(to_latex, items):
                text += " " * bool(piece[:1].isalpha() and _COMMAND_AT_END.search(text)) + piece
            return text
        case Fraction(numerator, denominator):
            return f"\\frac{_braced(numerator)}{_braced(denominator)}"
        case Root(body, degree):
            index = to_latex(degree) if degree else ""
            index = f"{{{index}}}" if "]" in index else index
            return "\\sqrt" + (f"[{index}]" if index else "") + _braced(body)
        case Fenced((brackets), body):
            opening, closing = (_ESCAPED.get(bracket, bracket) for bracket in brackets)
            return opening + to_latex(body) + closing
        case Scripts(base, below, above, primes):
            return (
                (to_latex(base) or "{}")
                + (f"_{_braced(below)}" if below else "")
                + ("'" * primes if not above else "")
                + (f"^{_braced(_primed(above, primes))}" if above else "")
            )
        case _:
            assert_never(node)


def _primed(power: Node, primes: int) -> Node:
    return Row((*[Atom("postfix", "′", "\\prime")] * primes, power))


def _braced(node: Node) -> str:
    return f"{{{to_latex(node)}}}"
