"""The signs that differ between Russian and English books."""

from dataclasses import replace
from typing import Literal

from slukh.formula.tree import COMMA, SEMICOLON, Atom, Fenced, Node, Row, rebuilt

Notation = Literal["mixed", "russian", "english"]

_NAMES = {
    "tan": "tg",
    "cot": "ctg",
    "arctan": "arctg",
    "arccot": "arcctg",
    "csc": "cosec",
    "sinh": "sh",
    "cosh": "ch",
    "tanh": "th",
    "coth": "cth",
    "rank": "rang",
}
_RUSSIAN = {
    **{sign: (name, f"\\operatorname{{{name}}}") for sign, name in _NAMES.items()},
    "≤": ("⩽", "\\leqslant"),
    "≥": ("⩾", "\\geqslant"),
    "∅": ("∅", "\\varnothing"),
    ";": (";", ";\\,"),
}
STANDARD_LATEX = {
    **{f"\\operatorname{{{name}}}": f"\\{sign}" for sign, name in _NAMES.items()},
    **{f"\\{name}": f"\\{sign}" for sign, name in _NAMES.items()},
    **{f"\\operatorname{{{name}}}": f"\\{name}" for name in ("arccot", "rank")},
    "\\leqslant": "\\le",
    "\\geqslant": "\\ge",
    "\\varnothing": "\\emptyset",
}
"""For the LaTeX that only one notation has, a spelling that is the same in all."""


def in_notation(node: Node, notation: Notation) -> Node:
    """The tree with the function names, signs and separators of Russian or English books.

    `mixed` changes nothing: it is English names with the Russian decimal comma, and so with `;` in
    an interval.
    """
    match node, notation:
        case _, "mixed":
            return node
        case Atom(sign=sign) as atom, "russian" if sign in _RUSSIAN:
            return replace(atom, sign=_RUSSIAN[sign][0], latex=_RUSSIAN[sign][1])
        case Atom("number", sign, latex) as atom, "english":
            return replace(atom, sign=sign.replace(",", "."), latex=latex.replace("{,}", "."))
        case Fenced(brackets, Row(items)), "english" if items.count(SEMICOLON) == 1:
            node = Fenced(brackets, Row(tuple(COMMA if i == SEMICOLON else i for i in items)))
    return rebuilt(node, lambda child: in_notation(child, notation))
