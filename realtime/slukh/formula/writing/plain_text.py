"""A formula as one line of Unicode."""

from itertools import zip_longest
from typing import assert_never

from slukh.formula.tree import (
    BOUNDED,
    INFIX,
    MARKS,
    Accented,
    Atom,
    Fenced,
    Fraction,
    Node,
    Root,
    Row,
    Scripts,
    Table,
    flatten,
)

_BINARY = INFIX - {"quantifier", "negation", "prose"}
_RAISED = dict(zip("0123456789+−=()inxk∘", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱⁿˣᵏ°", strict=True))
_LOWERED = dict(zip("0123456789+−=()aeijkmnx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑᵢⱼₖₘₙₓ", strict=True))


def to_text(node: Node, *, marks: bool = False) -> str:
    """The formula as one line of Unicode; `marks` shows the cursor and the unfilled places."""

    def text(part: Node) -> str:
        return to_text(part, marks=marks)

    def operand(part: Node) -> str:
        leaves, written = [leaf for leaf in flatten(part) if leaf.kind not in MARKS], text(part)
        is_one = len(leaves) <= 1 and not any(isinstance(leaf, Fraction) for leaf in leaves)
        return written if is_one and written else f"({written})"

    def script(part: Node | None, small: dict[str, str], sign: str) -> str:
        written = text(part).replace(" ", "") if part else ""
        return (
            "".join(map(small.__getitem__, written))
            if set(written) <= set(small)
            else f"{sign}({written})"
        )

    match node:
        case Atom(kind, sign):
            return MARKS.get(kind, sign) if marks else sign
        case Row():
            return _join([(leaf, written) for leaf in flatten(node) if (written := text(leaf))])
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
        case Accented(mark, body):
            return "".join(letter + mark.sign for letter in text(body))
        case Table(brackets, lines):
            rows = (", ".join(map(text, line.items)) for line in lines)
            return brackets[0] + "; ".join(rows) + brackets[1:]
        case _:
            assert_never(node)


def _join(parts: list[tuple[Node, str]]) -> str:
    line, before = "", "relation"
    for (node, text), following in zip_longest(parts, parts[1:]):
        kind = node.kind
        is_beside = before not in INFIX or (following and following[0].kind not in INFIX)
        if isinstance(node, Fraction) and is_beside:
            line += f"({text})"
        elif kind in _BINARY and before not in {*INFIX, *BOUNDED}:
            line += f"{text} " if kind == "comma" else f" {text} "
        else:
            spaced = kind in {"function", *BOUNDED} and following and following[1][0] != "("
            line += " " * (kind == "function" and before not in {*INFIX, *BOUNDED})
            line += text + " " * bool(spaced)
        before = kind
    return line.rstrip()
