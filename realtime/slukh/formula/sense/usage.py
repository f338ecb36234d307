"""How a document has used its letters so far."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from slukh.formula.latex_source import is_capital, read_latex, walk

POINT_LETTERS = frozenset("abcdefhkmnops")
"""The letters that school books give to points."""
_FIGURES = frozenset({"\\angle", "\\triangle", "\\smile"})


@dataclass(frozen=True)
class Usage:
    """The case that each letter had last, and the letters of points, by their small forms."""

    is_capital: dict[str, bool] = field(default_factory=dict)
    points: frozenset[str] = frozenset()


def usage_in(formulas: Iterable[str]) -> Usage:
    """The usage in some formulas' LaTeX. A letter that has both cases there counts as small."""
    cases, points = dict[str, bool](), set[str]()
    for items in (run for latex in formulas for run in walk(read_latex(latex))):
        before = ""
        for is_letter, group in groupby(items, lambda item: item.token.isalpha()):
            run = [*group]
            names = {item.token.lower() for item in run}
            are_capitals = all(is_capital(item.token) for item in run)
            is_pair = len(run) > 1 and names <= POINT_LETTERS
            if is_letter and are_capitals and (is_pair or before in _FIGURES):
                points |= names
            elif is_letter:
                # The C of a binomial coefficient is no quantity.
                for item in (one for one in run if not (one.below and one.above)):
                    name = item.token.lower()
                    cases[name] = cases.get(name, True) and is_capital(item.token)
            before = run[-1].token
    return Usage(cases, frozenset(points))


def merged(usages: Iterable[Usage]) -> Usage:
    """The usage of several lines, in which a later one overrides an earlier."""
    cases, points = dict[str, bool](), set[str]()
    for usage in usages:
        cases |= usage.is_capital
        points |= usage.points
    return Usage(cases, frozenset(points))
