"""What the actions share: how they answer, and what they ask about a part of a formula."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from slukh.formula.tree import (
    BOUNDED,
    HOLE,
    INFIX,
    Atom,
    Fenced,
    Node,
    Row,
    Scripts,
    head_of,
    items_of,
    lone,
    sign_of,
)
from slukh.runtime.messages import noted

DEEPEST = 100
# In log units: what a reading costs that nobody would mean, such as a division by one.
POINTLESS = 2.6
SIDE_ENDS = frozenset({"relation", "comma", "quantifier", "space", "prose", *BOUNDED})
TERM_ENDS = INFIX - {"by"} | SIDE_ENDS


class RefusalError(Exception):
    """Raised by an action to end a reading. The message, if any, is a reason fit to show."""


class Costly(NamedTuple):
    """An action's result with a cost to add to the reading, in log units; negative is a bonus."""

    result: Node | tuple[Node, ...]
    cost: float


def require(condition: object, reason: str = "") -> None:
    """End the reading with `RefusalError(reason)` unless the condition holds."""
    if not condition:
        raise RefusalError(reason)


def added(line: Row, *items: Node) -> Row:
    """The row with `items` appended; refused if one of them is nested too deeply."""
    require(all(item.depth < DEEPEST for item in items), noted("the formula is nested too deeply"))
    return Row((*line.items, *items))


def start_of(items: Sequence[Node], ends: frozenset[str]) -> int:
    """The index after the last item whose kind is in `ends`; 0 if there is none."""
    place = len(items)
    while place and items[place - 1].kind not in ends:
        place -= 1
    return place


def signs_in(node: Node) -> list[Atom]:
    """The plus and minus signs that join the node's terms, without the unary ones."""
    items = items_of(node)
    return [
        item
        for before, item in pairwise(items)
        if isinstance(item, Atom) and item.kind == "sign" and before.kind not in INFIX
    ]


def unsigned(node: Node) -> tuple[Node, ...]:
    """The node's items without a leading sign."""
    items = items_of(node)
    return items[1:] if items and items[0].kind == "sign" else items


def is_letter(node: Node) -> bool:
    """Whether the node is one letter, with or without scripts and accents."""
    return lone(node).kind == "letter"


def is_latin(node: Node) -> bool:
    """Whether the node is a Latin letter, with any scripts and accents, or a hole."""
    return node == HOLE or (is_letter(node) and sign_of(head_of(node)).isascii())


def is_one(node: Node) -> bool:
    """Whether the node is the bare number 1."""
    return sign_of(node) == "1"


def is_monomial(node: Node) -> bool:
    """Whether the node has only numbers, letters, constants and holes, after any leading sign."""
    return all(item.kind in {"number", "letter", "constant", "hole"} for item in unsigned(node))


def is_bracketed(node: Node) -> bool:
    """Whether the node is in brackets of any shape, with or without scripts and accents on them."""
    return isinstance(head_of(node), Fenced)


def is_applied(node: Node) -> bool:
    """Whether it is a named function with its argument."""
    return isinstance(node, Row) and bool(node.items) and node.items[0].kind == "function"


def power_of(node: Node) -> Node | None:
    """The node's superscript, or None if it has none."""
    node = lone(node)
    return node.above if isinstance(node, Scripts) else None


def as_value(node: Node) -> Node:
    """An ordinal or a named power, as the number or the letter that it stands for."""
    if not isinstance(node, Atom) or node == HOLE:
        return node
    is_name = len(node.sign) == 1 and node.sign.isalpha()
    return replace(node, kind="letter" if is_name else "number")


def capitalized(node: Node) -> Node:
    """The node as a capital, if it is a Latin letter whose case was not said; scripts are kept."""
    if isinstance(node, Scripts):
        return replace(node, base=capitalized(node.base))
    if isinstance(node, Atom) and node.capital and node.sign.isascii():
        return replace(node, sign=node.sign.upper(), latex=node.capital, capital="")
    return node
