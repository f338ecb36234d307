"""The spoken language of formulas: its file, and how a run of words divides into symbols."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from slukh import InputError
from slukh.runtime.resources import shipped
from slukh.russian.numerals import CASES
from slukh.russian.reading import read
from slukh.russian.spelling import STRESS_MARK
from slukh.text.files import clean, read_text
from slukh.text.places import Place, quote, suggest
from slukh.text.yamltree import Node, check_version, parse_yaml
from slukh.vocabulary.templates import list_wordings, tidy

FORMAT_VERSION = 1
MOST_PHRASES = 5_000
# Each section of a file, and the kind of the symbols in it.
KINDS = {
    "letters": "letter",
    "numbers": "numeral",
    "constants": "constant",
    "signs": "sign",
    "operators": "operator",
    "relations": "relation",
    "postfixes": "postfix",
    "functions": "function",
    "sums": "sum",
    "integrals": "integral",
    "exponents": "exponent",
    "indices": "subscript",
    "roots": "radical",
    "denominators": "part",
}
# In these sections a key is itself the kind.
NAMED_KINDS = ("structure", "editing")

# Nothing that fits this can unbalance a formula.
_LATEX = re.compile(
    r"\\(?!(?:left|right|begin|end|frac|sqrt)\b)[a-zA-Z]+(\{[a-zA-Z]+\})?"
    r"|\\[%#&]|[a-zA-Z0-9+\-=<>!*/:;.,?]+"
)
_DIGITS = re.compile("[0-9]{1,9}")

Words = tuple[str, ...]


@dataclass(frozen=True)
class Symbol:
    kind: str
    sign: str = ""
    """As Unicode."""
    latex: str = ""
    capital: str = ""
    """A letter's capital, as LaTeX."""


@dataclass(frozen=True)
class Token:
    symbol: Symbol
    words: Words

    @property
    def kind(self) -> str:
        return self.symbol.kind


def plain(word: str) -> str:
    """The spelling by which words are compared."""
    return re.sub("[+\u0300\u0301]", "", word.lower()).replace("ё", "е")


class Language:
    """The shipped language, and then the user's file over it."""

    def __init__(self, extension: Path | None = None) -> None:
        self.phrases: dict[Words, Symbol] = {}
        self.pronounced: dict[Words, Words] = {}
        """Each phrase with its stress marks and its ё."""
        self.cases: dict[str, set[int]] = {}
        """The cases that each built-in numeral may be in."""
        for case, forms in enumerate(CASES):
            for value, words in forms.items():
                for word in words:
                    self._add((word,), Symbol("numeral", str(value), str(value)))
                    self.cases.setdefault(plain(word), set()).add(case)
        self._names: dict[str, list[str]] = {}
        for path in filter(None, (shipped("vocab") / "formula/russian.yaml", extension)):
            self._read(parse_yaml(read_text(path), str(path)))

    @cached_property
    def beginnings(self) -> set[Words]:
        """The first words of each phrase, short of the whole."""
        return {phrase[:size] for phrase in self.phrases for size in range(1, len(phrase))}

    def split(self, text: str) -> list[str]:
        """The words of a typed text. Punctuation does not count."""
        known = {word for phrase in self.phrases for word in phrase}
        spaced = re.sub(r"[-–—.,;:!?…«»\"']", " ", clean(text))
        words = [plain(tidy(word)) for word in spaced.split()]
        for word in words:
            if word not in known:
                hint = suggest(word, sorted(known)) or " Write it as it is said."
                raise InputError(f"{quote(word)} is not a word of the formula language.{hint}")
        return words

    def _read(self, root: Node) -> None:
        sections = root.fields("a formula language", ("version", *KINDS, *NAMED_KINDS))
        check_version(sections.pop("version", None), FORMAT_VERSION)
        for section, body in sections.items():
            entries = body.entries(f"`{section}`")
            names = self._names.setdefault(section, list(entries))
            for key, (place, node) in entries.items():
                if section in NAMED_KINDS and key not in names:
                    raise place.error(f"`{section}` cannot have {quote(key)}.{suggest(key, names)}")
                is_long = isinstance(node.value, dict)
                fields = node.fields(quote(key), ("say", "latex", "capital")) if is_long else {}
                symbol = _symbol(section, key, fields, place)
                for words in _wordings(fields.get("say", node), place):
                    self._add(words, symbol)
                    if len(self.phrases) > MOST_PHRASES:
                        raise place.error(f"over the limit of {MOST_PHRASES:,} phrases.")

    def _add(self, words: Words, symbol: Symbol) -> None:
        phrase = tuple(map(plain, words))
        self.phrases[phrase], self.pronounced[phrase] = symbol, words


def _symbol(section: str, key: str, fields: dict[str, Node], place: Place) -> Symbol:
    if section in NAMED_KINDS:
        return Symbol(key)
    if section in {"numbers", "denominators"} and not _DIGITS.fullmatch(key):
        raise place.error(f"{quote(key)} must be a whole number, in digits.")
    latex = fields["latex"].text("`latex`") if "latex" in fields else key
    capital = latex.upper() if latex.isalpha() else latex
    capital = fields["capital"].text("`capital`") if "capital" in fields else capital
    for text in (latex, capital):
        if not _LATEX.fullmatch(text):
            raise place.error(f"{quote(text)} is not one LaTeX symbol. Give one: latex: '\\alpha'.")
    return Symbol(KINDS[section], key, latex, capital)


def _wordings(node: Node, place: Place) -> Iterator[Words]:
    if isinstance(node.value, dict) or not node.items():
        raise place.error("this symbol needs a phrase, under `say`.")
    for item in node.items():
        text = item.text("a phrase")
        try:
            yield from (tuple(map(_pronounced, words)) for words in list_wordings(text))
        except InputError as error:
            raise item.place.error(str(error)) from None


def _pronounced(word: str) -> str:
    if not re.fullmatch("[а-я]+", plain(word)):
        raise InputError(f"{quote(word)} must be one word, in Cyrillic.")
    if len(word.replace(STRESS_MARK, "")) == 1:
        return word.lower()
    return "".join(read(word.lower(), {}, shouted=True)[0])
