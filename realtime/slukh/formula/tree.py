"""A formula as an expression tree."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property


class _Nested:
    """The base of every node that has children."""

    @property
    def kind(self) -> str:
        """The kind of the atom under any scripts or accents; empty for any other node."""
        return ""

    @cached_property
    def depth(self) -> int:
        """The height of the tree from this node down, where an atom's is 0."""
        return 1 + max((child.depth for child in children(self)), default=0)  # type: ignore[arg-type]


@dataclass(frozen=True)
class Atom:
    """A leaf of the tree: one symbol, number, space, hole or cursor, as Unicode and as LaTeX."""

    kind: str
    """`number`, `space`, `hole`, `cursor`, or the kind of a symbol."""
    sign: str = ""
    latex: str = ""
    capital: str = ""
    """A letter's capital, as LaTeX; empty once its case is settled."""
    paused: bool = field(default=False, compare=False)
    """Whether a pause came before its words."""
    place: int = field(default=-1, compare=False)
    """The index of its first word in the formula; -1 if no word stands for it."""
    is_declined: bool = field(default=False, compare=False)
    """Whether it is a numeral that was said in a case other than the nominative."""
    depth = 0


@dataclass(frozen=True)
class Row(_Nested):
    """Nodes written side by side. A nested row is a group, which gets brackets if it needs them."""

    items: "tuple[Node, ...]"
    is_tight: bool = False
    """Whether its numbers are meant to touch, as in an index or a mixed number."""


@dataclass(frozen=True)
class Fraction(_Nested):
    """A numerator over a denominator, written with a horizontal bar."""

    numerator: "Node"
    denominator: "Node"


@dataclass(frozen=True)
class Root(_Nested):
    """A radical sign over `body`; a `degree` of None is a square root."""

    body: "Node"
    degree: "Node | None" = None


@dataclass(frozen=True)
class Fenced(_Nested):
    """A body between two brackets, which may also be the bars of a modulus or a norm."""

    brackets: str
    """The opening and the closing bracket, such as `[)`."""
    body: "Node"


@dataclass(frozen=True)
class Scripts(_Nested):
    """A base with its subscript, superscript and primes; or an operator such as ∑ with bounds."""

    base: "Node"
    below: "Node | None" = None
    above: "Node | None" = None
    primes: int = 0

    @property
    def kind(self) -> str:
        """The kind of the base: x² is still a letter."""
        return self.base.kind


@dataclass(frozen=True)
class Accented(_Nested):
    """A body under a mark, such as a vector's arrow, a bar or a hat."""

    mark: Atom
    body: "Node"

    @property
    def kind(self) -> str:
        """The kind of the body under the mark."""
        return self.body.kind


@dataclass(frozen=True)
class Table(_Nested):
    """A matrix in `()`, a determinant in `||`, a system behind `{`, or alternatives behind `[`."""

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
INFIX = frozenset(
    {"sign", "operator", "by", "relation", "comma", "quantifier", "negation", "prose"}
)
BOUNDED = frozenset({"sum", "integral", "limit"})


def row(*items: Node) -> Row:
    """A `Row` of the arguments, as they are."""
    return Row(items)


def number(digits: str) -> Atom:
    """The atom for a number in digits; a decimal comma is braced, so that LaTeX adds no space."""
    return Atom("number", digits, digits.replace(",", "{,}"))


def lone(node: Node) -> Node:
    """The node without the rows around it that hold nothing else."""
    while isinstance(node, Row) and len(node.items) == 1:
        node = node.items[0]
    return node


def items_of(node: Node) -> tuple[Node, ...]:
    """The items of a row, or any other node as the only item; one-item rows are unwrapped first."""
    node = lone(node)
    return node.items if isinstance(node, Row) else (node,)


def unbracketed(node: Node) -> Node:
    """The node without its outer round brackets, which only said how far an operand reaches."""
    node = lone(node)
    return lone(node.body) if isinstance(node, Fenced) and node.brackets == "()" else node


def flatten(node: Node) -> list[Node]:
    """The node's items in order, with nested rows opened; other nodes are not entered."""
    if isinstance(node, Row):
        return [leaf for item in node.items for leaf in flatten(item)]
    return [node]


def head_of(node: Node) -> Node:
    """The node under any scripts and accents: the x of x²."""
    while isinstance(node, Scripts | Accented):
        node = node.base if isinstance(node, Scripts) else node.body
    return node


def sign_of(node: Node) -> str:
    """The Unicode text of a bare atom; empty for any other node."""
    node = lone(node)
    return node.sign if isinstance(node, Atom) else ""


def children(node: Node) -> list[Node]:
    """The nodes directly under this one, in order; a table's children are its lines."""
    match node:
        case Atom():
            return []
        case Row(items) | Table(_, items):
            return list(items)
    return [getattr(node, name) for name in _branches(node)]


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """A copy of the node with `change` applied to each child, or to each cell of a table."""
    match node:
        case Atom():
            return node
        case Row(items):
            return Row(tuple(map(change, items)), node.is_tight)
        case Table(_, lines):
            return replace(node, lines=tuple(Row(tuple(map(change, n.items))) for n in lines))
    return replace(node, **{name: change(getattr(node, name)) for name in _branches(node)})  # type: ignore[arg-type]


def atoms(node: Node) -> Iterator[Atom]:
    """All the leaves of the tree, depth first and from left to right."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Atom):
            yield node
        else:
            waiting += children(node)[::-1]


def _branches(node: Node) -> list[str]:
    return [name for name in _BRANCHES[type(node)] if getattr(node, name) is not None]
