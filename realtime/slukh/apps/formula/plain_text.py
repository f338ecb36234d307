"""A formula as one line of Unicode."""

from itertools import zip_longest
from typing import assert_never

from slukh.apps.formula.tree import (
    BOUNDED,
    INFIX,
    Atom,
    Fenced,
    Fraction,
    Node,
    Root,
    Row,
    Scripts,
    flatten,
    kind_of,
)

_RAISED = dict(zip("0123456789+−=()inxk∘", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱⁿˣᵏ°", strict=True))
_LOWERED = dict(zip("0123456789+−=()aeijkmnx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑᵢⱼₖₘₙₓ", strict=True))
_MARKS = {"cursor": "▮", "hole": "□"}


def to_text(node: Node, *, marks: bool = False) -> str:
    """`marks` shows the cursor, and the places that are not filled yet."""

    def text(part: Node) -> str:
        return to_text(part, marks=marks)

    def operand(part: Node) -> str:
        leaves = [leaf for leaf in flatten(part) if text(leaf)]
        is_one = len(leaves) == 1 and not isinstance(leaves[0], Fraction)
        return text(part) if is_one else f"({text(part)})"

    def script(part: Node | None, small: dict[str, str], sign: str) -> str:
        written = text(part).replace(" ", "") if part else ""
        return (
            "".join(map(small.__getitem__, written))
            if set(written) <= set(small)
            else f"{sign}({written})"
        )

    match node:
        case Atom(kind, sign):
            return _MARKS.get(kind, sign) if marks else sign
        case Row():
            return _join([(leaf, text(leaf)) for leaf in flatten(node) if text(leaf)])
        case Fraction(numerator, denominator):
            return f"{operand(numerator)}/{operand(denominator)}"
        case Root(body, degree):
            return f"{script(degree, _RAISED, '')}√{operand(body)}"
        case Fenced(brackets, body):
            return brackets[0] + text(body) + brackets[1]
        case Scripts(base, below, above, primes):
            return (
                text(base)
                + script(below, _LOWERED, "_")
                + "′" * primes
                + script(above, _RAISED, "^")
            )
        case _:
            assert_never(node)


def _join(parts: list[tuple[Node, str]]) -> str:
    line, before = "", "relation"
    for (node, text), following in zip_longest(parts, parts[1:]):
        kind = kind_of(node)
        is_beside = before not in INFIX or (following and kind_of(following[0]) not in INFIX)
        if isinstance(node, Fraction) and is_beside:
            line += f"({text})"
        elif kind in INFIX and before not in {*INFIX, *BOUNDED}:
            line += f"{text} " if kind == "comma" else f" {text} "
        else:
            spaced = kind in {"function", *BOUNDED} and following and following[1][0] != "("
            line += " " * (kind == "function" and before not in {*INFIX, *BOUNDED})
            line += text + " " * bool(spaced)
        before = kind
    return line.rstrip()
