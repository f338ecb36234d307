"""The tokenizer: every symbol that may end at a word. The parser decides which one was meant."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

from slukh.formula.language.phrases import Language, plain
from slukh.formula.language.symbols import Symbol, number_symbol, prose_symbol
from slukh.russian.numerals import CASES, GROUPS, numeral_words

DIGITS = re.compile(r"[0-9]{1,30}(?:[.,][0-9]{1,30})?")
# Costs are in log units. This one makes a long phrase win over its words apart.
TOKEN_COST = 0.05
# «конец корня» is hardly ever two symbols, nor «сорок два» two numbers;
# but «до двадцати два икс» is 20 and 2x.
SPLIT_COST, DISAGREEING_COST = 4.0, 0.7
LONGEST_NUMBER = 12
COMPETING = frozenset({"letter", "relation"})
"""The kinds that give another reading when they were nearly heard."""
_ORDINALS = ("ordinal", "subscript", "part")
_ANY_CASE = frozenset(range(len(CASES)))


@dataclass(frozen=True)
class Word:
    """One spoken or typed word of a formula, with the hints that the parser takes from it."""

    text: str
    paused: bool = False
    """Whether a pause came before it."""
    alternative: tuple[str, float] | None = None
    """A letter or a relation that it may have been, and the extra cost of that in log units."""
    chosen: object = field(default=None, compare=False)
    """What the parser did here in the reading that the user chose."""
    is_prose: bool = False
    """Whether `text` is free text, of any length, which is written as it is."""

    @cached_property
    def key(self) -> str:
        """The spelling by which it is looked up: lower case, no stress marks, and е for ё and э."""
        return f"«{self.text}»" if self.is_prose else plain(self.text)


@dataclass(frozen=True)
class Token:
    """A symbol that the words from `start` up to `end` may mean, with a cost in log units."""

    symbol: Symbol
    start: int
    end: int
    cost: float = TOKEN_COST
    is_competitor: bool = False
    """Whether it is of a word's `alternative`, and not of the word."""


def tokens_ending(words: Sequence[Word], end: int, language: Language) -> Iterator[Token]:
    """Every token whose last word is `words[end - 1]`."""
    last = words[end - 1]
    if last.is_prose:
        yield Token(prose_symbol(last.text), end - 1, end)
        return
    if DIGITS.fullmatch(last.text):
        yield Token(number_symbol(last.text), end - 1, end)
    if last.alternative:
        for symbol in language.phrases.get((plain(last.alternative[0]),), ()):
            if symbol.kind in COMPETING:
                yield Token(
                    symbol, end - 1, end, TOKEN_COST + last.alternative[1], is_competitor=True
                )
    keys = tuple(word.key for word in words[max(end - language.longest, 0) : end])
    phrases = [keys[skipped:] for skipped in range(len(keys)) if keys[skipped:] in language.phrases]
    for phrase in phrases:
        for symbol in language.phrases[phrase]:
            cost = TOKEN_COST + SPLIT_COST * (phrase != phrases[0])
            token = Token(symbol, end - len(phrase), end, cost)
            if symbol.kind == "numeral" or (symbol.kind in _ORDINALS and symbol.sign.isdigit()):
                yield from _numbers(words, token, language)
            else:
                yield token


def is_declined(word: Word) -> bool:
    """Whether a word is a numeral in some case other than the nominative."""
    return 0 not in _cases(word)


def _numbers(words: Sequence[Word], last: Token, language: Language) -> Iterator[Token]:
    """Number tokens: the last word alone, and with each run of numerals that it makes one with."""
    kind, values = last.symbol.kind, [int(last.symbol.sign)]
    cases = _cases(words[last.start]) if kind == "numeral" else frozenset({0})
    total, start, cost = values[0], last.start, last.cost
    while True:
        before = _numeral(words[start - 1], language) if start else None
        longer = None if before is None else _value([before, *values])
        # «две тысячи» is a number, but «две тысячных» is a fraction.
        if len(values) == LONGEST_NUMBER or (kind != "numeral" and values[-1] in GROUPS):
            longer = None
        shared = cases & _cases(words[start - 1]) if longer else frozenset()
        agrees = bool(longer and (shared or values[0] in GROUPS or before in GROUPS))
        symbol = replace(number_symbol(str(total)), kind="number" if kind == "numeral" else kind)
        yield Token(symbol, start, last.end, cost + SPLIT_COST * agrees)
        if before is None or longer is None:
            return
        values.insert(0, before)
        total, start, cost = longer, start - 1, cost + DISAGREEING_COST * (not agrees)
        cases = shared or _cases(words[start])


def _numeral(word: Word, language: Language) -> int | None:
    meanings = language.phrases.get((word.key,), ())
    return next((int(symbol.sign) for symbol in meanings if symbol.kind == "numeral"), None)


def _cases(word: Word) -> frozenset[int]:
    return _cases_by_key().get(word.key, _ANY_CASE)


@cache
def _cases_by_key() -> dict[str, frozenset[int]]:
    return {plain(word): cases for word, (_, cases) in numeral_words().items()}


def _value(values: list[int]) -> int | None:
    """The number that a run of numerals' values makes, or None if they make no single number.

    «две тысячи двадцать шесть» is one number, but «два три» is not.
    """
    total, group, room, largest = 0, 0, 1000, 1000 * GROUPS[0]
    for value in values:
        if not (value < largest if value in GROUPS else 0 < value < room):
            return None
        if value in GROUPS:
            total, group, room, largest = total + (group or 1) * value, 0, 1000, value
        else:
            group += value
            room = 100 if value % 100 == 0 else 10 if value % 10 == 0 and value > 10 else 0
    return total + group
