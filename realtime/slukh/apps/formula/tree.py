"""A formula as an expression tree."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Atom:
    kind: str
    """`number`, `space`, `hole`, `cursor`, or the kind of a symbol."""
    sign: str = ""
    latex: str = ""


@dataclass(frozen=True)
class Row:
    items: "tuple[Node, ...]"


@dataclass(frozen=True)
class Fraction:
    numerator: "Node"
    denominator: "Node"


@dataclass(frozen=True)
class Root:
    body: "Node"
    degree: "Node | None" = None


@dataclass(frozen=True)
class Fenced:
    brackets: str
    """The opening and the closing one."""
    body: "Node"


@dataclass(frozen=True)
class Scripts:
    """Also a sum, an integral or a limit with its bounds."""

    base: "Node"
    below: "Node | None" = None
    above: "Node | None" = None
    primes: int = 0


Node = Atom | Row | Fraction | Root | Fenced | Scripts

HOLE = Atom("hole")
"""A place that is not filled yet."""
CURSOR = Atom("cursor")
"""Where the next symbol will go."""
THIN_SPACE = Atom("space", " ", "\\,")
INFIX = ("sign", "operator", "relation", "comma")
BOUNDED = ("sum", "integral", "limit")


def row(*items: Node) -> Row:
    return Row(items)


def unbracketed(node: Node) -> Node:
    """Round brackets that only say how far an operand reaches are not written."""
    match node:
        case Fenced("()", body):
            return body
        case Row((only,)):
            return unbracketed(only)
    return node


def flatten(node: Node) -> list[Node]:
    if isinstance(node, Row):
        return [leaf for item in node.items for leaf in flatten(item)]
    return [node]


def kind_of(node: Node) -> str:
    """An atom's kind, seen through its scripts; empty for anything else."""
    if isinstance(node, Scripts):
        return kind_of(node.base)
    return node.kind if isinstance(node, Atom) else ""
