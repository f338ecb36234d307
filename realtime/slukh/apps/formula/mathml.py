"""A formula as MathML."""

from html import escape
from typing import assert_never

from slukh.apps.formula.tree import Atom, Fenced, Fraction, Node, Root, Row, Scripts, kind_of

_TAGS = {"letter": "mi", "constant": "mi", "number": "mn"}
_MARKS = {"cursor": "▮", "hole": "□"}
_THIN = '<mspace width="0.17em"></mspace>'


def to_mathml(node: Node, *, marks: bool = False) -> str:
    """`marks` shows the cursor, and the places that are not filled yet."""
    opening = '<math xmlns="http://www.w3.org/1998/Math/MathML" display="block">'
    return f"{opening}{_element(node, marks)}</math>"


def _element(node: Node, marks: bool) -> str:
    def tag(name: str, *children: Node | None) -> str:
        return f"<{name}>{''.join(_element(child, marks) for child in children if child)}</{name}>"

    match node:
        case Atom():
            return _atom(node, marks)
        case Row(items):
            spaced = (_element(i, marks) + _THIN * (kind_of(i) == "function") for i in items)
            return f"<mrow>{''.join(spaced)}</mrow>"
        case Fraction(numerator, denominator):
            return tag("mfrac", numerator, denominator)
        case Root(body, degree):
            return tag("mroot" if degree else "msqrt", body, degree)
        case Fenced(brackets, body):
            opening, closing = (Atom("bracket", bracket) for bracket in brackets)
            return tag("mrow", opening, body, closing)
        case Scripts(base, below, above, primes):
            if primes:
                above = Row((Atom("postfix", "′" * primes), *([above] if above else [])))
            lower, upper = (
                ("under", "over") if kind_of(base) in {"sum", "limit"} else ("sub", "sup")
            )
            return tag("m" + lower * bool(below) + upper * bool(above), base, below, above)
        case _:
            assert_never(node)


def _atom(atom: Atom, marks: bool) -> str:
    if atom.kind in _MARKS:
        return (
            f'<mtext class="{atom.kind}">{_MARKS[atom.kind]}</mtext>' if marks else "<mrow></mrow>"
        )
    if atom.kind == "space":
        return _THIN
    is_name = atom.kind == "function" or (atom.kind == "number" and atom.sign.isalpha())
    name = "mi" if is_name else _TAGS.get(atom.kind, "mo")
    return f"<{name}>{escape(atom.sign)}</{name}>"
