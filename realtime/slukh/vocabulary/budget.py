"""The limits on a vocabulary's size, charged as it is read so that a refusal comes quickly."""

import re
from collections.abc import Mapping

from slukh.errors import InputError
from slukh.runtime.messages import tr
from slukh.text.places import Place
from slukh.text.yamltree import Node
from slukh.vocabulary.expressions import Expression, FreeText, Permutation, Slot, Term, Token, parts

MOST_WORDS = 200_000
"""Words in a vocabulary's files, as they are written."""
MOST_GENERATED = 200_000
"""Words that ranges, rules, permutations and brackets inside words stand for."""
MOST_ARCS = 2_000_000
"""Words in the graph, where each use of a slot counts all of the slot's."""
MOST_RULE_CHARACTERS = 1_000_000
"""Characters in rules, counting a rule at each use."""
MOST_CONSIDERED = 300_000
"""Values of Home Assistant's lists, counting a list once for each context that it is used in."""
MOST_SKIP_WORDS = 200

_WORD = re.compile(r"[^][()|\s]+")


class TooManyArcsError(InputError):
    """Phrases and slots, each within its own limits, make too large a graph together."""


class Budget:
    """Running totals for all the files of a vocabulary. Passing a limit raises `InputError`."""

    def __init__(self) -> None:
        self._written = 0
        self._generated = 0
        self._rule_characters = 0
        self._rule_words = 0
        self._considered = 0

    def charge_text(self, text: str, place: Place) -> None:
        """Count the words of a text towards `MOST_WORDS`."""
        self._written += count_words(text)
        if self._written > MOST_WORDS:
            raise place.error("over the limit of {most:,} words.", most=MOST_WORDS)

    def charge_tree(self, node: Node) -> None:
        """Count every value, and an alias at each use, before any of them is parsed."""
        if isinstance(node.value, str):
            self.charge_text(node.value, node.place)
        elif isinstance(node.value, list):
            for item in node.value:
                self.charge_tree(item)
        else:
            for key, (place, item) in node.value.items():
                self.charge_text(key.partition(" ")[2], place)
                self.charge_tree(item)

    def charge_expansion(self, expression: Expression, written: str, place: Place) -> None:
        """Count an expression's words beyond those `written`, towards `MOST_GENERATED`."""
        self._generated += max(size(expression, {}) - count_words(written), 0)
        _check_generated(self._generated, place)

    def charge_rules(self, characters: int, words: int, place: Place) -> None:
        """Count the characters and words that the rules in a phrase expand to.

        Call it before they are written out, which takes seconds for as many as the limits allow.
        """
        self._rule_characters += characters
        self._rule_words += words
        _check_generated(self._rule_words, place)
        if self._rule_characters > MOST_RULE_CHARACTERS:
            raise place.error(
                "rules stand for over the limit of {most:,} characters. "
                "Make a slot of a long one that is used often.",
                most=MOST_RULE_CHARACTERS,
            )

    def charge_context(self, values: int, place: Place) -> None:
        """Count the values of a list that one more context filters, towards `MOST_CONSIDERED`."""
        self._considered += values
        if self._considered > MOST_CONSIDERED:
            raise place.error(
                "over the limit of {most:,} values, counting a list's in each context.",
                most=MOST_CONSIDERED,
            )


def _check_generated(count: int, place: Place) -> None:
    if count > MOST_GENERATED:
        raise place.error(
            "ranges, rules and brackets stand for over the limit of {most:,} words. "
            "Use one slot in many places, as {{slot:name}}.",
            most=MOST_GENERATED,
        )


def count_words(text: str) -> int:
    """The number of words in a template, which spaces, `()`, `[]` and `|` separate."""
    return len(_WORD.findall(text))


def check_arcs(count: int, place: Place) -> None:
    """Raise `TooManyArcsError` if a graph of `count` arcs is over `MOST_ARCS`."""
    if count > MOST_ARCS:
        why = tr("over the limit of {most:,} words, counting a slot's at each use.", most=MOST_ARCS)
        raise TooManyArcsError(f"{place}: {why}")


def check_skip_words(count: int, place: Place) -> None:
    """Raise `InputError` if `count` is over `MOST_SKIP_WORDS`."""
    if count > MOST_SKIP_WORDS:
        raise place.error("over the limit of {most} skip words.", most=MOST_SKIP_WORDS)


def size(expression: Expression, slots: Mapping[str, int], *, empty: int = 0) -> int:
    """The number of words in an expression; `slots` has that of each slot.

    A permutation copies its empty options too, so there each of them counts as a word.
    """
    if isinstance(expression, Slot):
        return slots.get(expression.source, 1)
    inner = parts(expression)
    if isinstance(expression, Permutation):
        return sum(size(part, slots, empty=1) for part in inner) << (len(inner) - 1)
    if isinstance(expression, Token | Term | FreeText):
        return 1
    return sum(size(part, slots, empty=empty) for part in inner) if inner else empty
