"""Reads `formulas.grammar`: a context-free grammar with costs, and with no left recursion.

| written | is |
|---|---|
| `Term` | another rule |
| `sign`, `of/until` | a symbol of one of these kinds; one with a sign becomes a value |
| `of?` | the same, or nothing |
| `{add}` | an action on the values; see `actions/` |
| `&Closer` | nothing, but only before what that rule begins with, or at the end |
| `^` | nothing, but a pause here speaks for this way |
| `+1.5` | a cost, in log units |
| `0.1x` | how often this way is taken, against 1 if left out |
"""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

START = "Formula"

_RULE = re.compile(r"^(\w+) =(.*?)(?=^\w|\Z)", re.MULTILINE | re.DOTALL)
_SHARE = re.compile(r"[\d.]+x")


@dataclass(frozen=True, eq=False)
class Item:
    """One element of a rule's alternative; the module's table lists the roles."""

    role: Literal["rule", "symbol", "action", "before", "pause", "cost"]
    name: str = ""
    kinds: tuple[str, ...] = ()
    is_optional: bool = False
    cost: float = 0.0


@dataclass(frozen=True)
class Way:
    """One alternative of a rule, with its relative frequency for the language model."""

    items: tuple[Item, ...]
    share: float


class Grammar:
    """The rules parsed from a grammar's text, with their FIRST sets."""

    def __init__(self, text: str) -> None:
        bare = re.sub(r"^#.*", "", text, flags=re.MULTILINE)
        self.rules = {name: list(map(_way, body.split("|"))) for name, body in _RULE.findall(bare)}
        self.firsts: dict[str, set[str]] = {name: set() for name in self.rules}
        """The kinds that each rule may begin with, and an empty one if it may be nothing."""
        size = -1
        while size < (size := sum(map(len, self.firsts.values()))):
            for name, ways in self.rules.items():
                self.firsts[name].update(*(self.first(way.items) for way in ways))
        self.openings = {
            name: [(way, self.first(way.items)) for way in ways]
            for name, ways in self.rules.items()
        }

    def first(self, items: tuple[Item, ...]) -> set[str]:
        """The FIRST set of `items`: the kinds that may begin them, and "" if they may be empty."""
        found: set[str] = set()
        for item in items:
            if item.role == "rule":
                own = self.firsts[item.name]
            else:
                own = {*item.kinds, *[""] * (item.is_optional or not item.kinds)}
            found |= own - {""}
            if "" not in own:
                return found
        return found | {""}


@cache
def formulas() -> Grammar:
    """The shipped grammar of spoken formulas, read once."""
    return Grammar(Path(__file__).with_name("formulas.grammar").read_text(encoding="utf-8"))


def _way(text: str) -> Way:
    words = text.split()
    share = float(words.pop(0)[:-1]) if words and _SHARE.fullmatch(words[0]) else 1.0
    return Way(tuple(map(_item, words)), share)


def _item(word: str) -> Item:
    match word[0]:
        case "{":
            return Item("action", word[1:-1])
        case "&":
            return Item("before", word[1:])
        case "^":
            return Item("pause")
        case "+" | "-":
            return Item("cost", cost=float(word))
    if word[0].isupper():
        return Item("rule", word)
    return Item("symbol", kinds=tuple(word.rstrip("?").split("/")), is_optional=word[-1] == "?")
