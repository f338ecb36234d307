"""What a reading still expects, and the moves by which the next symbol changes that.

Equal stacks are one object, and each remembers its moves. So the grammar is walked once for each
situation, however many readings are in it.
"""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from slukh.formula.language.symbols import KINDS
from slukh.formula.parsing.grammar import START, Grammar, Item, Way, formulas

END = ""
"""The kind of what comes after the last symbol."""
SHIFT, GAP, LACK = "shift", "gap", "lack"
"""Steps that are not actions: take the symbol; put a hole for one; do without a needed word."""
# Costs are in log units.
PAUSE_WEIGHT = 2.0
HOLE_COST, LACK_COST = 5.0, 3.0
MOST_MOVES, MOST_TO_ONE_STACK, WIDEST_COST = 24, 4, 9.0
VALUED = {*KINDS.values(), "number", "decimal"}


class Move(NamedTuple):
    """One way to take a symbol: its cost in log units, the steps to run, and the stack left."""

    cost: float
    steps: tuple[str, ...]
    stack: "Stack"


class Stack:
    """An interned linked stack of the grammar items that a reading still expects."""

    __slots__ = ("_above", "_moves", "depth", "item", "rest")

    def __init__(self, item: Item | None = None, rest: "Stack | None" = None) -> None:
        self.item, self.rest = item, rest or self
        self.depth: int = rest.depth + 1 if rest else 0
        self._above: dict[Item, Stack] = {}
        self._moves: dict[tuple[str, bool], list[Move]] = {}

    def pushed(self, items: tuple[Item, ...]) -> "Stack":
        """This stack with `items` on it, the first of them on top."""
        stack = self
        for item in reversed(items):
            stack = stack._above.get(item) or stack._above.setdefault(item, Stack(item, stack))
        return stack

    def moves(self, kind: str, paused: bool) -> list[Move]:
        """The moves that take a symbol of this kind, the cheapest first; `paused` if after a pause.

        For `END` they empty the stack, with holes for what is missing.
        """
        if (kind, paused) not in self._moves:
            # From the bottom up, since a deep stack would be too much recursion.
            below, stack = list[Stack](), self
            while (kind, paused) not in stack._moves and stack not in below[-1:]:
                below.append(stack)
                stack = stack.rest if kind == END or _may_be_nothing(stack.item) else stack
            for stack in reversed(below):
                stack._moves[kind, paused] = _fewer(stack._find(kind, paused))
        return self._moves[kind, paused]

    def _find(self, kind: str, paused: bool) -> list[Move]:
        item, grammar = self.item, formulas()
        if item is None:
            return [Move(0, (), self)] if kind == END else []
        if item.role == "rule":
            ways = _endings()[item.name] if kind == END else _ways_for(item.name, kind)
            return [m for way in ways for m in self.rest.pushed(way.items).moves(kind, paused)]
        if item.role == "symbol":
            return self._take(item, kind, paused)
        if item.role == "before" and kind != END and kind not in grammar.firsts[item.name]:
            return []
        cost = -PAUSE_WEIGHT * paused if item.role == "pause" else item.cost
        return self._passed(kind, paused, cost, *[item.name] * (item.role == "action"))

    def _take(self, item: Item, kind: str, paused: bool) -> list[Move]:
        is_valued = item.kinds[0] in VALUED
        if kind == END and not item.is_optional:
            return self._passed(kind, paused, _missing_cost(item), GAP if is_valued else LACK)
        found = self._passed(kind, paused, 0) if item.is_optional else []
        if kind in item.kinds:
            # What can be built is built at once, so that a refusal comes at the word to blame.
            steps, rest = [SHIFT] * (is_valued and not item.is_optional), self.rest
            while rest.item and rest.item.role == "action":
                steps, rest = [*steps, rest.item.name], rest.rest
            found.append(Move(0, tuple(steps), rest))
        return found

    def _passed(self, kind: str, paused: bool, cost: float, *steps: str) -> list[Move]:
        later = self.rest.moves(kind, paused)
        return [Move(cost + move.cost, steps + move.steps, move.stack) for move in later]


def first_stack() -> Stack:
    """A new stack that expects one whole formula, with no moves cached yet."""
    return Stack().pushed((Item("rule", START),))


def _may_be_nothing(item: Item | None) -> bool:
    return item is not None and _is_nullable(item)


@cache
def _is_nullable(item: Item) -> bool:
    return END in formulas().first((item,))


@cache
def _ways_for(rule: str, kind: str) -> list[Way]:
    return [way for way, first in formulas().openings[rule] if kind in first or END in first]


def _fewer(moves: list[Move]) -> list[Move]:
    if len(moves) < 2:
        return moves
    moves.sort(key=lambda move: move.cost)
    kept: list[Move] = []
    steps_to = defaultdict[Stack, set[tuple[str, ...]]](set)
    for move in moves:
        known = steps_to[move.stack]
        is_near = move.cost <= moves[0].cost + WIDEST_COST
        if is_near and len(known) < MOST_TO_ONE_STACK and move.steps not in known:
            known.add(move.steps)
            kept.append(move)
    return kept[:MOST_MOVES]


def _missing_cost(item: Item) -> float:
    """The cost of ending a formula without this symbol, in log units.

    A constant takes nothing after it, and so is the plainest operand to leave a hole for.
    """
    if item.kinds[0] not in VALUED:
        return LACK_COST
    return HOLE_COST + (item.kinds[0] != "constant") / 10


@cache
def _endings() -> dict[str, list[Way]]:
    """For each rule, the ways that take no symbol; or else the one that lacks the least."""
    grammar, endings = formulas(), {}
    costs = _ending_costs(grammar)
    for name, openings in grammar.openings.items():
        least = min((way for way, _ in openings), key=lambda way: _ending_cost(way, costs))
        endings[name] = [way for way, first in openings if END in first] or [least]
    return endings


def _ending_costs(grammar: Grammar) -> dict[str, float]:
    costs, before = dict.fromkeys(grammar.rules, float("inf")), None
    while costs != before:
        before = dict(costs)
        for name, ways in grammar.rules.items():
            costs[name] = min(_ending_cost(way, costs) for way in ways)
    return costs


def _ending_cost(way: Way, costs: dict[str, float]) -> float:
    return sum(
        costs[item.name]
        if item.role == "rule"
        else _missing_cost(item)
        if item.role == "symbol" and not item.is_optional
        else max(item.cost, 0)
        for item in way.items
    )
