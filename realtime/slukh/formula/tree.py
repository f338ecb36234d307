"""A formula as an expression tree."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property


class _Nested:
    @property
    def kind(self) -> str:
        """Empty for anything but an atom, with or without scripts."""
        return ""

    @cached_property
    def depth(self) -> int:
        return 1 + max((child.depth for child in children(self)), default=0)  # type: ignore[arg-type]


@dataclass(frozen=True)
class Atom:
    kind: str
    """`number`, `space`, `hole`, `cursor`, or the kind of a symbol."""
    sign: str = ""
    latex: str = ""
    capital: str = ""
    """A letter's capital, as LaTeX; empty once its case is settled."""
    paused: bool = field(default=False, compare=False)
    """Whether a pause came before its words."""
    place: int = field(default=-1, compare=False)
    """The number of its first word."""
    depth = 0


@dataclass(frozen=True)
class Row(_Nested):
    """One inside another is a group, which gets brackets where it needs them."""

    items: "tuple[Node, ...]"
    is_tight: bool = False
    """Whether its numbers are meant to touch, as in an index or a mixed number."""


@dataclass(frozen=True)
class Fraction(_Nested):
    numerator: "Node"
    denominator: "Node"


@dataclass(frozen=True)
class Root(_Nested):
    body: "Node"
    degree: "Node | None" = None


@dataclass(frozen=True)
class Fenced(_Nested):
    brackets: str
    """The opening and the closing one."""
    body: "Node"


@dataclass(frozen=True)
class Scripts(_Nested):
    """Also a sum, an integral or a limit with its bounds."""

    base: "Node"
    below: "Node | None" = None
    above: "Node | None" = None
    primes: int = 0

    @property
    def kind(self) -> str:
        return self.base.kind


@dataclass(frozen=True)
class Accented(_Nested):
    mark: Atom
    body: "Node"

    @property
    def kind(self) -> str:
        return self.body.kind


@dataclass(frozen=True)
class Table(_Nested):
    """A matrix in `()`, a determinant in `||`, or a system behind `{`."""

    brackets: str
    lines: tuple[Row, ...]
    """Each item of a line is a cell."""
    size: tuple[int, int] | None = None


Node = Atom | Row | Fraction | Root | Fenced | Scripts | Accented | Table

_BRANCHES: dict[type, tuple[str, ...]] = {
    Fraction: ("numerator", "denominator"),
    Root: ("degree", "body"),
    Fenced: ("body",),
    Scripts: ("base", "below", "above"),
    Accented: ("body",),
}

HOLE = Atom("hole")
"""A place that is not filled yet."""
CURSOR = Atom("cursor")
"""Where the next symbol will go."""
MARKS = {"cursor": "▮", "hole": "□"}
THIN_SPACE, SPACE = Atom("space", " ", "\\,"), Atom("space", " ", "\\ ")
COMMA, SEMICOLON = Atom("comma", ",", ","), Atom("comma", ";", ";")
TIMES, EQUALS = Atom("operator", "⋅", "\\cdot"), Atom("relation", "=", "=")
INFIX = frozenset({"sign", "operator", "by", "relation", "comma", "quantifier", "negation"})
BOUNDED = frozenset({"sum", "integral", "limit"})


def row(*items: Node) -> Row:
    return Row(items)


def number(digits: str) -> Atom:
    return Atom("number", digits, digits.replace(",", "{,}"))


def lone(node: Node) -> Node:
    """Without the rows around it that hold nothing else."""
    while isinstance(node, Row) and len(node.items) == 1:
        node = node.items[0]
    return node


def items_of(node: Node) -> tuple[Node, ...]:
    node = lone(node)
    return node.items if isinstance(node, Row) else (node,)


def unbracketed(node: Node) -> Node:
    """Round brackets that only say how far an operand reaches are not written."""
    node = lone(node)
    return lone(node.body) if isinstance(node, Fenced) and node.brackets == "()" else node


def flatten(node: Node) -> list[Node]:
    if isinstance(node, Row):
        return [leaf for item in node.items for leaf in flatten(item)]
    return [node]


def head_of(node: Node) -> Node:
    """Seen through its scripts and accents."""
    while isinstance(node, Scripts | Accented):
        node = node.base if isinstance(node, Scripts) else node.body
    return node


def sign_of(node: Node) -> str:
    """Empty for anything but a bare atom."""
    node = lone(node)
    return node.sign if isinstance(node, Atom) else ""


def children(node: Node) -> list[Node]:
    match node:
        case Atom():
            return []
        case Row(items) | Table(_, items):
            return list(items)
    return [getattr(node, name) for name in _branches(node)]


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """The same node, with each of its children changed."""
    match node:
        case Atom():
            return node
        case Row(items):
            return Row(tuple(map(change, items)), node.is_tight)
        case Table(_, lines):
            return replace(node, lines=tuple(Row(tuple(map(change, n.items))) for n in lines))
    return replace(node, **{name: change(getattr(node, name)) for name in _branches(node)})  # type: ignore[arg-type]


def atoms(node: Node) -> Iterator[Atom]:
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Atom):
            yield node
        else:
            waiting += children(node)[::-1]


def _branches(node: Node) -> list[str]:
    return [name for name in _BRANCHES[type(node)] if getattr(node, name) is not None]
