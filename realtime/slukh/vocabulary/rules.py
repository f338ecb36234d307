"""The size that the rules in a text expand to, found without writing them out."""

from collections.abc import Mapping
from typing import NamedTuple

from slukh.vocabulary.budget import count_words
from slukh.vocabulary.templates import DEEPEST_RULES, LONGEST_WITH_RULES, RULE


class Extent(NamedTuple):
    """The size that some rules expand to."""

    characters: int = 0
    words: int = 0
    """The words that they add, beyond the rules' own names."""


class RuleSizes:
    """The expanded size of each rule, worked out when it is first needed.

    A mistake in a rule counts as nothing here, so that the parser is left to name it.
    """

    def __init__(self, rules: Mapping[str, str]) -> None:
        self._rules = rules
        self._known: dict[str, Extent] = {}

    def used_in(self, text: str) -> Extent:
        """The total size of the rules in a text; zero if it is so long that the parser refuses."""
        extent = self._sum(text, 0)
        return extent if extent.characters <= LONGEST_WITH_RULES else Extent()

    def _sum(self, text: str, depth: int) -> Extent:
        each = [self._of(name, depth) for name in RULE.findall(text)]
        return Extent(*map(sum, zip(*each, strict=True)))

    def _of(self, name: str, depth: int) -> Extent:
        if name not in self._rules or depth >= DEEPEST_RULES:
            return Extent()
        if name not in self._known:
            # This ends a cycle.
            self._known[name] = Extent()
            text = self._rules[name]
            inner = self._sum(text, depth + 1)
            words = count_words(text) - 1 + inner.words
            self._known[name] = Extent(len(text) + inner.characters, max(words, 0))
        return self._known[name]
