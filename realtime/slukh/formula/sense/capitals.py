"""The capitals that nobody says: of points, events, quantities and chemical elements.

Each rule names letters by their `place`, and none overrides a case that is settled.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby, pairwise

from slukh.formula.parsing.actions.names import as_element
from slukh.formula.parsing.actions.shapes import is_latin
from slukh.formula.sense.usage import POINT_LETTERS, Usage
from slukh.formula.tree import (
    Atom,
    Fenced,
    Node,
    Row,
    Scripts,
    atoms,
    children,
    flatten,
    head_of,
    rebuilt,
    sign_of,
)

_ONE_LETTER_ELEMENTS = frozenset("hocnspfk")
_EVENTS = frozenset("abch")
_LENGTHS = frozenset({"мм", "см", "дм", "м", "км"})
_OF_GEOMETRY = frozenset("∠△∥⊥∘") | _LENGTHS
# The letters that are capitals when their value is given in these units.
_QUANTITIES = {
    "Н кН": "fnpt",
    "Дж кДж МДж эВ МэВ кал ккал": "aequw",
    "Вт кВт МВт": "np",
    "А мА": "i",
    "В кВ": "eu",
    "Ом кОм": "r",
    "Ф мкФ пФ": "c",
    "Гн мГн": "l",
    "Тл": "b",
    "Вб": "φ",
    "К": "t",
    "л мл": "v",
    "га": "s",
    "дптр": "d",
}
_BY_UNIT = {unit: letters for units, letters in _QUANTITIES.items() for unit in units.split()}
_BY_POWER_OF_LENGTH = {"2": "s", "3": "v"}


def with_cases(node: Node, cases: Mapping[int, bool]) -> Node:
    """The tree with the open case of each letter settled, by its place: True for a capital."""

    def settle(letter: Atom) -> Atom:
        if not cases[letter.place]:
            return replace(letter, capital="")
        return replace(letter, sign=letter.sign.upper(), latex=letter.capital, capital="")

    return _changed(node, lambda a: settle(a) if a.capital and a.place in cases else a)


def with_capitals(formula: Row, usage: Usage, *, is_identity: bool) -> Node:
    """The formula with the capitals that its subject implies, and then those of `usage`."""
    if _is_chemical(formula):
        return _changed(formula, lambda a: as_element(a) if is_latin(a) else a)
    points = () if is_identity else _points(formula, usage)
    implied = (*_events(formula), *_quantities(formula), *_constants(formula), *points)
    earlier = (one for one in _variables(formula) if usage.is_capital.get(one.sign))
    return with_cases(formula, {letter.place: True for letter in (*implied, *earlier)})


def _changed(node: Node, change: Callable[[Atom], Atom]) -> Node:
    if isinstance(node, Atom):
        return change(node)
    return rebuilt(node, lambda child: _changed(child, change))


def _sequences(node: Node) -> Iterator[list[Node]]:
    """Each run of nodes that stand side by side, anywhere but in a script."""
    yield (leaves := flatten(node))
    for leaf in leaves:
        inner = leaf
        while isinstance(inner, Scripts):
            inner = inner.base
        for child in children(inner):
            yield from _sequences(child)


def _letter(node: Node) -> Atom:
    """The atom under a letter's scripts. That of a vector's two points is its first."""
    return next(atoms(head_of(node)))


def _is_chemical(formula: Row) -> bool:
    """Whether an element is named, or all letters are elements and one has a count, as in H₂O."""
    letters = [atom for atom in atoms(formula) if atom.kind == "letter"]
    if any(atom == as_element(atom) for atom in letters):
        return True
    names = {atom.sign.lower() for atom in letters}
    scripted = [n for run in _sequences(formula) for n in run if isinstance(n, Scripts)]
    if any(n.above and sign_of(flatten(n.above)[-1]) in {"+", "−"} for n in scripted):
        return names <= _ONE_LETTER_ELEMENTS
    counts = [sign_of(n.below) if n.below and not n.above else "" for n in scripted]
    are_counts = bool(counts) and all(one.isdigit() and int(one) > 1 for one in counts)
    is_typical = "o" in names or ("h" in names and len(names) > 1)
    return names <= _ONE_LETTER_ELEMENTS and is_typical and are_counts


def _events(formula: Row) -> Iterator[Atom]:
    """The letters of a probability: P(A), P(A + B)."""
    for run in _sequences(formula):
        for name, after in pairwise(run):
            if sign_of(head_of(name)) in {"p", "P"} and isinstance(after, Fenced):
                inside = [atom for atom in atoms(after) if atom.kind == "letter"]
                if inside and {atom.sign.lower() for atom in inside} <= _EVENTS:
                    yield from (atom for atom in (*atoms(name), *inside) if atom.kind == "letter")


def _quantities(formula: Row) -> Iterator[Atom]:
    """The letter that a clause begins with, if the unit that ends it calls for a capital."""
    for _, clause in groupby(formula.items, lambda item: item.kind == "comma"):
        leaves = flatten(Row(tuple(clause)))
        units = [leaf for leaf in leaves[-2:] if leaf.kind == "unit"]
        if len(units) != 1 or len(leaves) < 3 or leaves[1].kind != "relation":
            continue
        unit, letters = sign_of(head_of(units[0])), ""
        if not isinstance(units[0], Scripts):
            letters = _BY_UNIT.get(unit, "")
        elif unit in _LENGTHS and units[0].above:
            letters = _BY_POWER_OF_LENGTH.get(sign_of(units[0].above), "")
        if leaves[0].kind == "letter" and _letter(leaves[0]).sign in letters:
            yield _letter(leaves[0])


def _constants(formula: Row) -> Iterator[Atom]:
    """The C that ends an antiderivative, and the F that names one."""
    *_, plus, last = (formula, formula, *formula.items)
    first = flatten(formula)[0]
    is_named = sign_of(first) in {"f", "F"} and any(a.sign == "x" for a in atoms(formula))
    if (first.kind == "integral" or is_named) and (sign_of(plus), sign_of(last)) == ("+", "c"):
        is_quadratic = any(atom.sign in {"a", "b"} for atom in atoms(formula)) and is_named
        yield from () if is_quadratic else (_letter(last), _letter(first))


def _points(formula: Row, usage: Usage) -> list[Atom]:
    """The letters that stand in pairs for segments, if the formula or the document is geometry."""
    pairs, angles, others = list[list[Atom]](), list[Atom](), list[Atom]()
    for run in _sequences(formula):
        before = ""
        for is_letters, group in groupby(run, is_latin):
            nodes = [*group]
            letters = [_letter(node) for node in nodes if is_letters]
            if letters and _are_segments(nodes):
                pairs.append(letters)
            elif len(letters) == 1 and before == "function":
                angles += letters
            else:
                others += (letter for letter in letters if letter.capital)
            before = nodes[-1].kind
    names = [frozenset(letter.sign.lower() for letter in pair) for pair in pairs]
    small = {letter.sign for letter in others}
    # An area, a perimeter or a radius may stand alone beside them.
    if pairs and small <= {"s", "p", "r"} and _is_geometry(formula, names):
        return [*(letter for pair in pairs for letter in pair), *angles, *others]
    known = (pair for pair, own in zip(pairs, names, strict=True) if own <= usage.points - small)
    at_points = (letter for letter in angles if letter.sign in usage.points)
    return [*(letter for pair in known for letter in pair), *at_points]


def _are_segments(nodes: list[Node]) -> bool:
    """Whether letters come in pairs of different points, as AB, A₁B₁ or AB·CD."""
    names = [(_letter(n).sign.lower(), n.below if isinstance(n, Scripts) else None) for n in nodes]
    are_points = all(n in POINT_LETTERS and (not i or sign_of(i) == "1") for n, i in names)
    has_power = any(isinstance(node, Scripts) and node.above for node in nodes[::2])
    are_pairs = len(nodes) % 2 == 0 and all(map(tuple.__ne__, names[::2], names[1::2]))
    return are_points and are_pairs and not has_power


def _is_geometry(formula: Row, pairs: list[frozenset[str]]) -> bool:
    leaves = flatten(formula)
    has_sign = any(atom.sign in _OF_GEOMETRY for atom in atoms(formula))
    is_measured = len(leaves) > 3 and leaves[2].kind == "relation" and sign_of(leaves[3]) != "0"
    has_relation = any(leaf.kind == "relation" for leaf in leaves)
    return has_sign or (is_measured and is_latin(leaves[0])) or (has_relation and len({*pairs}) > 1)


def _variables(formula: Row) -> Iterator[Atom]:
    """The letters that may stand for what they did before: no index, differential or base e."""
    for run in _sequences(formula):
        for node, after in zip(run, (*run[1:], None), strict=False):
            if node.kind != "letter":
                continue
            letter, power = _letter(node), node.above if isinstance(node, Scripts) else None
            is_differential = letter.sign == "d" and after and after.kind == "letter"
            if not (is_differential or (letter.sign == "e" and power and power.kind != "number")):
                yield letter
