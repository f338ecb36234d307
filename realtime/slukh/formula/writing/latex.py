"""A formula as LaTeX, for the packages amsmath and amssymb."""

import re
from typing import assert_never

from slukh.formula.tree import (
    Accented,
    Atom,
    Fenced,
    Fraction,
    Node,
    Root,
    Row,
    Scripts,
    Table,
    lone,
)

_COMMAND_AT_END = re.compile(r"\\[a-zA-Z]+$")
_UNIT_PER_UNIT = re.compile(r"(\\text\{[^{}]*)\}/\\text\{")
_ESCAPED = {"{": "\\{", "}": "\\}", "‖": "\\|"}
_NAMED = "backslash", "asciicircum", "asciitilde", "quotedbl", "less", "greater", "bar"
_ENVIRONMENTS = {"()": "pmatrix", "||": "vmatrix", "{": "cases"}
EITHER = "\\left[\\begin{array}{l}", "\\end{array}\\right."
"""What opens and closes equations of which any one may hold."""
ESCAPES = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"\\text{name}{{}}" for sign, name in zip('\\^~"<>|', _NAMED, strict=True)},
}
"""How each of LaTeX's special characters is written in text."""
_WIDE = {"\\vec": "\\overrightarrow", "\\hat": "\\widehat", "\\tilde": "\\widetilde"}


def to_latex(node: Node) -> str:
    """The formula as LaTeX for math mode, with no delimiters; holes and the cursor are left out."""
    match node:
        case Atom():
            return node.latex
        case Row(items):
            pieces = [""]
            for piece in filter(None, map(to_latex, items)):
                pieces.append(
                    " " * bool(piece[0].isalpha() and _COMMAND_AT_END.search(pieces[-1][-20:]))
                    + piece
                )
            return _UNIT_PER_UNIT.sub(r"\1/", "".join(pieces))
        case Fraction(numerator, denominator):
            return f"\\frac{_braced(numerator)}{_braced(denominator)}"
        case Root(body, degree):
            index = to_latex(degree) if degree else ""
            index = f"{{{index}}}" if "]" in index else index
            return "\\sqrt" + (f"[{index}]" if index else "") + _braced(body)
        case Fenced(brackets, body):
            opening, closing = (_ESCAPED.get(bracket, bracket) for bracket in brackets)
            return opening + to_latex(body) + closing
        case Scripts():
            return _scripts(node)
        case Accented(mark, body):
            is_wide = not isinstance(lone(body), Atom)
            return (_WIDE.get(mark.latex, mark.latex) if is_wide else mark.latex) + _braced(body)
        case Table(brackets, lines):
            rows = ("&".join(map(to_latex, line.items)) for line in lines)
            # After \\, a [ or a * would be taken for its own option.
            cells = "\\\\".join("{}" * row.startswith(("[", "*")) + row for row in rows)
            if brackets == "[":
                return cells.join(EITHER)
            return f"\\begin{{{_ENVIRONMENTS[brackets]}}}{cells}\\end{{{_ENVIRONMENTS[brackets]}}}"
        case _:
            assert_never(node)


def escaped(text: str) -> str:
    """Any text as LaTeX that prints it."""
    return text.translate(str.maketrans(ESCAPES))


def text_latex(text: str) -> str:
    """Any text as LaTeX for math mode."""
    return f"\\text{{{escaped(text)}}}"


def _scripts(node: Scripts) -> str:
    base = to_latex(node.base)
    # A user's own symbol may have scripts already.
    is_scripted = isinstance(node.base, Atom) and not {"^", "_", "'"}.isdisjoint(base)
    above = node.above and Row((*[Atom("postfix", "′", "\\prime")] * node.primes, node.above))
    return (
        (f"{{{base}}}" if is_scripted or not base else base)
        + (f"_{_braced(node.below)}" if node.below else "")
        + (f"^{_braced(above)}" if above else "'" * node.primes)
    )


def _braced(node: Node) -> str:
    return f"{{{to_latex(node)}}}"
