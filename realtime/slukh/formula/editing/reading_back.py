"""Turns a line of a file back into words, so that it can be corrected by voice.

The words are parsed as any others. They count only if they give the line's own formulas again.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

from slukh.formula.editing.draft import Draft
from slukh.formula.editing.lines import Piece, pieces_of
from slukh.formula.editing.refusals import RefusedError
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
from slukh.formula.latex_source import Item, Items, is_capital, read_latex, spelled
from slukh.formula.writing.latex import EITHER

# Where two kinds of symbol have one LaTeX, it is read as the first of these.
_KINDS = (
    *("letter", "constant", "sign", "negation", "quantifier", "operator", "relation", "postfix"),
    *("accent", "figure", "function", "sum", "integral", "unit", "subscript"),
)
_STRUCTURE = {",": "comma", ";": "semicolon", "\\\\": "next_row", ":": "relates", "/": "per"}
_STRUCTURE |= {"\\lim": "limit", "\\mid": "given", "\\to": "tends", "&": "comma"}
_OPENERS = {"(": "open_round", "[": "open_square", "\\{": "open_curly", "|": "open_modulus"}
_OPENERS |= {"\\begin{cases}": "system", EITHER[0]: "either"}
_OPENERS |= {"\\begin{pmatrix}": "matrix", "\\begin{vmatrix}": "determinant"}
_CLOSERS = {")": "close_round", "]": "close_square", "\\}": "close_curly", "|": "close_modulus"}
_MARKUP = re.compile(r"[\\*_`#%<>\[\]{}\n]")


def draft_for(pieces: Sequence[Piece], empty: Draft) -> Draft | None:
    """A draft that gives these pieces, made from an empty one; None if no words are found for them.

    Text with markup in it has none, since that would not survive.
    """
    if any(_MARKUP.search(piece.text) for piece in pieces if not piece.is_formula):
        return None
    # A case is said only if it must be, or replacing the letter would leave it behind.
    for cases in ((), ("capital",), ("capital", "small")):
        reader, words = _Reader(empty.language, cases), list[Word]()
        with suppress(LookupError):
            for text, is_formula in pieces:
                if is_formula:
                    words += map(Word, " ".join(reader.phrases(read_latex(text))).split())
                elif text.strip():
                    words.append(Word(text.strip(), is_prose=True))
            if draft := reading_as(pieces, words, empty):
                return draft
    return None


def reading_as(pieces: Sequence[Piece], words: Sequence[Word], empty: Draft) -> Draft | None:
    """A draft of some words that shows the reading which gives these pieces; None if none does."""
    with suppress(RefusedError):
        draft = empty.spliced(0, 0, words)
        for number, reading in enumerate(draft.readings):
            if _key(pieces_of(reading.tree, "mixed")) == _key(pieces):
                return draft.choosing(number) if number else draft
    return None


def _key(pieces: Sequence[Piece]) -> list[str]:
    """What must be equal. The notations differ in what parts an interval's ends."""
    keys = (
        spelled(read_latex(text)).replace(";", ",") if is_formula else text.strip().lower()
        for text, is_formula in pieces
    )
    return [key for key in keys if key]


class _Reader:
    """Reads LaTeX aloud, and marks every scope. An unknown token is a `LookupError`."""

    def __init__(self, language: Language, cases: tuple[str, ...]) -> None:
        self._said, self._cases = language.phrase_for, cases
        self._symbols, self._powers, self._capitals = _phrases_by_latex(language)

    def phrases(self, items: Items) -> Iterator[str]:
        """The phrases for some items, in order."""
        for item in items:
            yield from self._base(item)
            yield from self._scripts(item)

    def _base(self, item: Item) -> Iterator[str]:
        said = self._said
        match item.token, item.arguments:
            case "\\frac", [above, below]:
                yield from self._between("open_fraction", above, "denominator")
                yield from (*self.phrases(below), said("close_fraction"))
            case "\\sqrt", [body]:
                yield from self._between("open_root", body, "close_root")
            case "\\sqrt", [degree, body]:
                yield from self._between("root_of_degree", degree, "out_of")
                yield from self._between("open_group", body, "close_group")
            case opener, [body] if opener in _OPENERS:
                yield from self._between(
                    _OPENERS[opener], body, _CLOSERS.get(item.closer, "close_table")
                )
            case accent, [body] if len(body) == 2:
                yield from (self._symbols[accent], *self.phrases(body))
            case accent, [body]:
                yield from (*self.phrases(body), self._symbols[accent])
            case token, _:
                yield self._token(token)

    def _scripts(self, item: Item) -> Iterator[str]:
        if item.token == "\\lim" and item.below:
            yield from self._between("as", item.below, "of")
        elif item.token in {"\\int", "\\sum", "\\prod"} and item.below and item.above:
            yield from (*self._between("of", item.below, "until"), *self.phrases(item.above))
            yield self._said("of")
        else:
            if item.below:
                yield from self._between("open_index", item.below, "close_index")
            yield from [self._said("prime")] * item.primes
            if named := self._powers.get(spelled(item.above)):
                yield named
            elif item.above:
                yield from self._between("open_power", item.above, "close_power")

    def _between(self, opening: str, items: Items, closing: str) -> Iterator[str]:
        yield from (self._said(opening), *self.phrases(items), self._said(closing))

    def _token(self, token: str) -> str:
        if number := re.fullmatch(r"(\d+)\{,\}(\d*)\((\d+)\)", token):
            period = (
                f"{self._said('and')} " * bool(number[2]) + f"{number[3]} {self._said('in_period')}"
            )
            return f"{number[1]} {self._said('point')} {number[2]} {period}"
        if token[:1].isdigit():
            return token.replace("{,}", ",")
        if token in _STRUCTURE:
            return self._said(_STRUCTURE[token])
        if token.startswith("\\text{") and "/" in token:
            units = (self._symbols[f"\\text{{{unit}}}"] for unit in token[6:-1].split("/"))
            return f" {self._said('per')} ".join(units)
        if token in self._capitals and token != "\\Delta":
            return self._capitals[token] + f" {self._said('capital')}" * ("capital" in self._cases)
        is_small = "small" in self._cases and token.isalpha() and not is_capital(token)
        return self._symbols[token] + f" {self._said('small')}" * is_small


@lru_cache(4)
def _phrases_by_latex(language: Language) -> tuple[dict[str, str], ...]:
    """The usual phrase of each symbol, of each named power, and of each capital's letter."""
    symbols, powers, capitals = {"\\Delta": language.phrase_for("increment")}, {}, dict[str, str]()
    for kind in _KINDS:
        for symbol, phrase in language.usual.items():
            if symbol.kind == kind:
                symbols.setdefault(symbol.latex, phrase)
    for symbol, phrase in language.usual.items():
        if symbol.kind == "exponent":
            powers[spelled(read_latex(symbol.latex))] = phrase
        elif symbol.kind == "element":
            symbols[f"\\mathrm{{{symbol.sign}}}"] = phrase
        elif symbol.kind == "letter" and symbol.capital != symbol.latex:
            capitals.setdefault(symbol.capital, phrase)
    return symbols, powers, capitals
