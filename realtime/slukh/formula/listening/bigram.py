"""The language model: a bigram of word classes, counted from sentences that the grammar makes.

A class is a kind of symbol, but that the numerals are five classes, by their size.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, islice, pairwise

from slukh.formula.language.symbols import Symbol
from slukh.formula.parsing.grammar import START, Item, formulas
from slukh.russian.numerals import GROUPS

EDGE = ""
"""The class before a formula and after it."""
# The encoder's frames are far from independent, so its scores are about this many times too sure.
LANGUAGE_WEIGHT = 3.0
SENTENCES, LONGEST_SENTENCE = 4_000, 30
# How often an optional word is said; some are seldom.
OPTIONAL_SHARE = 0.4
_SELDOM = {"function_word": 0.01, "raised": 0.02, "letter_word": 0.03, "comma": 0.05}
# The share of any class's successors that the grammar does not foresee, such as an editing phrase.
UNFORESEEN = 0.01
# How numbers are made, and how often.
_NUMBERS = {
    ("ones",): 0.57,
    ("lone",): 0.15,
    ("tens",): 0.06,
    ("tens", "ones"): 0.15,
    ("hundreds",): 0.015,
    ("hundreds", "ones"): 0.01,
    ("hundreds", "lone"): 0.005,
    ("hundreds", "tens"): 0.01,
    ("hundreds", "tens", "ones"): 0.025,
    ("groups",): 0.002,
    ("ones", "groups"): 0.002,
    ("groups", "hundreds", "tens"): 0.002,
    ("ones", "groups", "tens", "ones"): 0.002,
    ("lone", "groups", "lone"): 0.001,
    ("tens", "groups", "ones"): 0.001,
    ("hundreds", "groups", "hundreds"): 0.001,
}
_ORDINALS, COMPOUND_ORDINAL_SHARE = ("ordinal", "part", "subscript"), 0.04


@dataclass(frozen=True)
class Bigram:
    """The unigram and bigram probabilities of word classes."""

    alone: dict[str, float]
    """The probability of each class."""
    after: dict[str, dict[str, float]]
    """For each class, the probability of each successor that the grammar foresees."""


def class_of(symbol: Symbol) -> str:
    """A symbol's word class: its kind, or for a numeral one of five classes by its size."""
    if symbol.kind != "numeral":
        return symbol.kind
    value = int(symbol.sign)
    if value >= 20:
        return "groups" if value in GROUPS else "hundreds" if value >= 100 else "tens"
    # Zero and the teens never follow the tens.
    return "ones" if 0 < value < 10 else "lone"


def count_bigram() -> Bigram:
    """The bigram counted from sentences sampled with a fixed seed, and so always the same."""
    pairs = Counter[tuple[str, str]]()
    for sentence in islice(sentences(random.Random(0)), SENTENCES):
        pairs.update(pairwise([EDGE, *sentence, EDGE]))
    totals, after = Counter[str](), defaultdict[str, dict[str, float]](dict)
    for (first, _), count in pairs.items():
        totals[first] += count
    for (first, second), count in pairs.items():
        after[first][second] = (1 - UNFORESEEN) * count / totals[first]
    return Bigram({name: count / totals.total() for name, count in totals.items()}, dict(after))


def sentences(rng: random.Random) -> Iterator[list[str]]:
    """Endless random sentences of the grammar, each a list of word classes.

    No action is run, so a few of them mean nothing.
    """
    rules = formulas().rules
    shares = {name: list(accumulate(way.share for way in ways)) for name, ways in rules.items()}
    spoken = {
        name: [[i for i in reversed(way.items) if i.role in {"rule", "symbol"}] for way in ways]
        for name, ways in rules.items()
    }
    while True:
        waiting, sentence = [Item("rule", START)], list[str]()
        while waiting and len(sentence) <= LONGEST_SENTENCE:
            item = waiting.pop()
            if item.role == "rule":
                waiting += rng.choices(spoken[item.name], cum_weights=shares[item.name])[0]
            elif not item.is_optional or rng.random() < _SELDOM.get(item.kinds[0], OPTIONAL_SHARE):
                # The first of several kinds is the usual one.
                sentence += _classes(
                    item.kinds[0] if rng.random() < 0.7 else rng.choice(item.kinds), rng
                )
        if not waiting:
            yield sentence


def _classes(kind: str, rng: random.Random) -> tuple[str, ...]:
    if kind == "number":
        return rng.choices(list(_NUMBERS), list(_NUMBERS.values()))[0]
    return (
        ("tens", kind) if kind in _ORDINALS and rng.random() < COMPOUND_ORDINAL_SHARE else (kind,)
    )
