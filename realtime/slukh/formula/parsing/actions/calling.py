"""Runs an action on a reading's stack of values."""

from collections.abc import Callable
from inspect import getmembers, isfunction
from typing import Any

from slukh.formula.parsing.actions import (
    calculus,
    clauses,
    groups,
    names,
    numbers,
    operands,
    products,
    rows,
    scripts,
    tables,
    units,
)
from slukh.formula.parsing.actions.shapes import Costly
from slukh.formula.tree import Node

Values = tuple[Node, Any] | None
"""A linked stack, as (top value, the rest), so that readings share what they have in common."""
Action = Callable[[Values], tuple[Values, float]]


def _on_the_stack(function: Callable[..., Any]) -> Action:
    count = function.__code__.co_argcount

    def run(values: Any) -> tuple[Values, float]:
        arguments, cost = [], 0.0
        for _ in range(count):
            top, values = values
            arguments.append(top)
        result = function(*reversed(arguments))
        if isinstance(result, Costly):
            result, cost = result
        for value in result if isinstance(result, tuple) else (result,):
            values = value, values
        return values, cost

    return run


ACTIONS = {
    name.removesuffix("_"): _on_the_stack(function)
    for module in (
        *(calculus, clauses, groups, names, numbers, operands),
        *(products, rows, scripts, tables, units),
    )
    for name, function in getmembers(module, isfunction)
    if function.__module__ == module.__name__ and not name.startswith("_")
}
