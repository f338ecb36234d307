"""The known formulas, found in a reading whatever its capitals and its order."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, groupby
from typing import NamedTuple

from slukh.formula.latex_source import Item, Items, is_capital, read_latex, walk

# A side of a known formula is known alone too, if it has this many symbols.
LEAST_SIDE = 6
_RELATIONS = frozenset(("=", "<", ">", "\\le", "\\ge", "\\approx", "\\to"))
_CLAUSE_ENDS = frozenset((",", ";", "\\Rightarrow", "\\Leftrightarrow", "\\lor", "\\land"))
_SIGNS = frozenset(("+", "-", "\\pm", "\\mp"))
_TAKE_WHAT_FOLLOWS = ("\\sin", "\\cos", "\\tan", "\\cot", "\\arc", "\\ln", "\\lg", "\\log")
_TAKE_ALL = frozenset(("\\int", "\\sum", "\\lim"))
# «е катое» and «е кинетическое» are one quantity.
_FOLDED = {"\\Phi": "\\varphi", "\\text{к}": "k", "\\text{п}": "p"}


class Shape(NamedTuple):
    """A key that is equal for formulas that differ only in case and order, and their letters."""

    key: str
    letters: tuple[Item, ...]
    """In the order of the key."""
    size: int = 0


class Match(NamedTuple):
    """A known part of a reading, and for each way that it is written, its letters' cases."""

    is_whole: bool
    """Whether it is a relation, and not only one side of one."""
    cases: list[dict[int, bool]]
    """Whether each letter, by its number in the reading, is a capital."""


class Syllabus:
    """An index of known formulas, given as LaTeX. Of two alike, the first is preferred."""

    def __init__(self, formulas: Iterable[str]) -> None:
        self._known = defaultdict[str, list[Shape]](list)
        for items in map(read_latex, formulas):
            sides = [_sum(side) for side in _split(items, _RELATIONS)]
            alone = [side for side in sides if side.size >= LEAST_SIDE or len(sides) == 1]
            for shape in (*_relations(sides), *alone, *_named_by_words(items)):
                self._known[shape.key].append(shape)

    def matches(self, items: Items) -> Iterator[Match]:
        """The known relations in a reading, and then the sides that are known alone."""
        for clause in _split(items, _CLAUSE_ENDS):
            sides = [_sum(side) for side in _split(clause, _RELATIONS)]
            for is_whole, shapes in ((True, _relations(sides)), (False, sides)):
                for shape in shapes:
                    if shape.key in self._known:
                        yield Match(is_whole, self._cases(shape))

    def quantities(self, items: Items) -> Iterator[dict[int, bool]]:
        """The case of each letter that a word names, as in «эф трения», if that is known."""
        return (self._cases(one)[0] for one in _named_by_words(items) if one.key in self._known)

    def _cases(self, shape: Shape) -> list[dict[int, bool]]:
        return [
            {
                own.number: is_capital(other.token)
                for own, other in zip(shape.letters, known.letters, strict=True)
            }
            for known in self._known[shape.key]
        ]


def _relations(sides: list[Shape]) -> list[Shape]:
    """Each pair of a chain's first four sides. The rest of a long chain is arithmetic."""
    return [_joined("=", sorted(pair, key=_key)) for pair in combinations(sides[:4], 2)]


def _named_by_words(items: Items) -> Iterator[Shape]:
    for item in (item for run in walk(items) for item in run):
        if item.number >= 0 and item.below and item.below[0].token.startswith("\\text"):
            yield _joined("named", [_factor(item._replace(above=()))])


def _split(items: Items, between: frozenset[str]) -> list[Items]:
    runs = groupby(items, lambda item: item.token in between)
    return [tuple(run) for is_between, run in runs if not is_between]


def _sum(items: Items) -> Shape:
    """A sum, with its terms in a fixed order."""
    terms, sign, first = [], "+", 0
    for place, item in enumerate((*items, Item("+"))):
        if item.token in _SIGNS:
            if place > first:
                terms.append(_joined(sign, [_term(items[first:place])]))
            sign, first = item.token, place + 1
    return _joined("sum", sorted(terms, key=_key))


def _term(items: Items) -> Shape:
    """A product, as the factors above and below one fraction's bar."""
    above, below = _factors(items)
    shape = _joined("term", [_joined("", sorted(part, key=_key)) for part in (above, below)])
    return shape._replace(size=shape.size + bool(below))


def _factors(items: Items, *, is_in_fraction: bool = False) -> tuple[list[Shape], list[Shape]]:
    """A fraction within another stays whole, since no book stacks them so."""
    above, below, place = list[Shape](), list[Shape](), 0
    if any(item.token in _SIGNS for item in items):
        return [_sum(items)], below
    while place < len(items):
        item, end = items[place], _end_of_argument(items, place)
        is_bare = not (item.below or item.above or item.primes)
        if end > place + 1:
            above.append(_joined("of", [_factor(item), _term(items[place + 1 : end])]))
        elif is_bare and item.token + item.closer in {"()", "()" if is_in_fraction else "\\frac"}:
            for number, argument in enumerate(item.arguments):
                over, under = _factors(argument, is_in_fraction=item.token != "(")[
                    :: -1 if number else 1
                ]
                above, below = above + over, below + under
        elif item.token != "\\cdot" and not (is_bare and item.token == "1"):
            above.append(_factor(item))
        place = end
    return above, below


def _end_of_argument(items: Items, place: int) -> int:
    """Where all that an item applies to ends: for a function, at the next one or at a dot."""
    token, end = items[place].token, place + 1
    if token in _TAKE_ALL:
        return len(items)
    if token.startswith(_TAKE_WHAT_FOLLOWS):
        stops = (*_TAKE_WHAT_FOLLOWS, "\\cdot")
        while end < len(items) and not items[end].token.startswith(stops):
            end += 1
    return end


def _factor(item: Item) -> Shape:
    token = _FOLDED.get(item.token, item.token.lower() if item.number >= 0 else item.token)
    letters = (item,) if item.number >= 0 or item.token in _FOLDED else ()
    own = Shape(token + item.closer + "'" * item.primes, letters, 1)
    parts = (*item.arguments, item.below, item.above)
    return _joined("", [own, *map(_sum, parts)]) if any(parts) else own


def _joined(name: str, parts: list[Shape]) -> Shape:
    key = f"{name}[{' '.join(part.key for part in parts)}]"
    letters = tuple(letter for part in parts for letter in part.letters)
    return Shape(key, letters, sum(part.size for part in parts))


def _key(shape: Shape) -> str:
    return shape.key
