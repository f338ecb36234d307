"""The spoken language of formulas: its files, and what each phrase in them may mean."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from slukh.errors import InputError
from slukh.formula.language.inflecting import CASE_SHARES, MARK, Form, Words, forms_of
from slukh.formula.language.symbols import KINDS, NAMED_KINDS, Symbol, symbol_of
from slukh.runtime.messages import bad_input, tr
from slukh.runtime.resources import shipped
from slukh.russian.alphabet import LATIN
from slukh.russian.numerals import CASES
from slukh.russian.reading import read
from slukh.russian.spelling import STRESS_MARK
from slukh.text.files import read_text
from slukh.text.places import Place, quote
from slukh.text.yamltree import Node, check_version, parse_yaml, unknown_key
from slukh.vocabulary.templates import list_wordings

FORMAT_VERSION = 3
MOST_PHRASES, MOST_FORMULAS, LONGEST_FORMULA = 5_000, 5_000, 300
# How often the numerals are said in each of their cases.
NUMERAL_SHARES = (1.0, 0.25, 0.15, 0.01)
# These are counted, so their plural is as common as their singular.
_COUNTED = {"unit", "unit_power", "part", "share"}
_COUNTED_SIGNS = {"%", "∘"}
PLURAL_SHARE = 0.04

Meanings = dict[Symbol, float]
"""The symbols that a phrase may mean, each with how often it is said so; 1 for its usual phrase."""


def plain(word: str) -> str:
    """The spelling by which words are compared: бэта and бета are one word."""
    return re.sub("[+\u0300\u0301]", "", word.lower()).replace("ё", "е").replace("э", "е")


class Language:
    """The phrases of formulas and their meanings: the shipped file, with the user's over it."""

    def __init__(self, extension: Path | None = None) -> None:
        self.phrases: dict[Words, Meanings] = {}
        self.pronounced: dict[Words, Words] = {}
        """Each phrase with its stress marks, its ё and its э."""
        self.usual: dict[Symbol, str] = {}
        """The first phrase of each symbol, to show to the user."""
        stock = shipped("vocab") / "formula/russian.yaml"
        syllabus = stock.with_name("syllabus.txt").read_text(encoding="utf-8").splitlines()
        self.formulas = [line for line in syllabus if line and not line.startswith("#")]
        """The known formulas as LaTeX, the user's first."""
        self._names: dict[str, list[str]] = {}
        for share, forms in zip(NUMERAL_SHARES, CASES, strict=True):
            for value, words in forms.items():
                for rank, word in enumerate(words, 1):
                    symbol = Symbol("numeral", str(value), str(value))
                    self._add(self.phrases, (word,), symbol, share / rank**2)
        for phrase, meanings in self._read(stock, self._latin_letters()).items():
            self.phrases[phrase] = self.phrases.get(phrase, {}) | meanings
        for phrase, meanings in (
            self._read(extension, {}, MOST_PHRASES).items() if extension else ()
        ):
            if not meanings.keys() <= self.phrases.get(phrase, {}).keys():
                self.phrases[phrase] = meanings
        self.longest = max(map(len, self.phrases))

    @cached_property
    def beginnings(self) -> dict[Words, set[str]]:
        """The first words of each phrase, short of the whole, and the kinds that they lead to."""
        found = defaultdict[Words, set[str]](set)
        for phrase, meanings in self.phrases.items():
            for size in range(1, len(phrase)):
                found[phrase[:size]] |= {symbol.kind for symbol in meanings}
        return dict(found)

    @property
    def edits(self) -> list[str]:
        """The kinds of the editing phrases, which change the formula and are no part of it."""
        return self._names["editing"]

    def phrase_for(self, kind: str) -> str:
        """The usual phrase for a structural or editing kind: «готово» for `done`."""
        return self.usual[Symbol(kind)]

    def phrases_for(self, kind: str) -> list[Words]:
        """All the phrases of a structural or editing kind."""
        return self._by_kind.get(kind, [])

    @cached_property
    def _by_kind(self) -> dict[str, list[Words]]:
        found = defaultdict[str, list[Words]](list)
        for phrase, meanings in self.phrases.items():
            for symbol in meanings:
                found[symbol.kind].append(phrase)
        return found

    def _latin_letters(self) -> dict[Words, Meanings]:
        phrases: dict[Words, Meanings] = {}
        for letter, names in LATIN.items():
            symbol = Symbol("letter", letter, letter, letter.upper())
            for rank, name in enumerate(names, 1):
                self._add(phrases, tuple(name.split()), symbol, 1 / rank)
        return phrases

    def _read(
        self, path: Path, phrases: dict[Words, Meanings], most: float = float("inf")
    ) -> dict[Words, Meanings]:
        """Add the phrases of a language file to `phrases`, up to `most` in all, and return it."""
        root = parse_yaml(read_text(path), str(path))
        sections = root.fields(
            tr("a formula language"), ("version", "formulas", *KINDS, *NAMED_KINDS)
        )
        check_version(sections.pop("version", None), FORMAT_VERSION)
        if "formulas" in sections:
            self.formulas[:0] = _formulas(sections.pop("formulas"))
        for section, body in sections.items():
            entries = body.entries(f"`{section}`")
            names = self._names.setdefault(section, list(entries))
            for key, (place, node) in entries.items():
                if section in NAMED_KINDS and key not in names:
                    raise unknown_key(key, names, f"`{section}`", place)
                is_long = isinstance(node.value, dict)
                fields = node.fields(quote(key), ("say", "latex", "capital")) if is_long else {}
                symbol = symbol_of(section, key, fields, place)
                for rank, form in _forms(fields.get("say", node), place):
                    for role in _roles(symbol, form):
                        self._add(phrases, form.words, role, _share(role, form) / rank)
                    if len(phrases) > most:
                        raise place.error("over the limit of {most:,} phrases.", most=most)
        return phrases

    def _add(self, to: dict[Words, Meanings], words: Words, symbol: Symbol, share: float) -> None:
        phrase = tuple(map(plain, words))
        meanings = to.setdefault(phrase, {})
        meanings[symbol] = max(share, meanings.get(symbol, 0))
        self.pronounced.setdefault(phrase, words)
        self.usual.setdefault(symbol, " ".join(words).replace(STRESS_MARK, ""))


def _formulas(node: Node) -> list[str]:
    """The LaTeX of each of a file's known formulas, without any dollars around it."""
    if len(node.items()) > MOST_FORMULAS:
        raise node.place.error("over the limit of {most:,} formulas.", most=MOST_FORMULAS)
    found = []
    for item in node.items():
        found.append(latex := item.text(tr("a formula")).strip("$ "))
        if not 0 < len(latex) <= LONGEST_FORMULA or latex.count("{") != latex.count("}"):
            raise item.place.error(
                "a formula must be LaTeX of up to {most} characters, with its braces closed.",
                most=LONGEST_FORMULA,
            )
    return found


def _roles(symbol: Symbol, form: Form) -> list[Symbol]:
    """The symbols that a form may stand for: an ordinal's kind depends on its gender and number.

    «первое» is an index, «первой» a degree or a denominator, and «первых» only that.
    """
    if symbol.kind != "ordinal":
        return [symbol]
    kinds = {"femn": ["ordinal", "part"], None: ["part"]}.get(form.gender, ["subscript"])
    # «второго порядка», and a user's word that is not declined.
    kinds += ["ordinal"] * ((form.gender, form.case) == ("masc", "gent"))
    kinds += ["ordinal", "subscript"] * (form.gender is None and not form.is_plural)
    # «сумма а энных».
    kinds += ["subscript"] * (form.is_plural and not symbol.sign.isdigit())
    return [replace(symbol, kind=kind) for kind in kinds]


def _share(symbol: Symbol, form: Form) -> float:
    if symbol.kind in _COUNTED or symbol.sign in _COUNTED_SIGNS or symbol.kind == "ordinal":
        return 1.0 if form.case == "gent" else CASE_SHARES[form.case] / 2
    return CASE_SHARES[form.case] * (PLURAL_SHARE if form.is_plural else 1)


def _forms(node: Node, place: Place) -> Iterator[tuple[int, Form]]:
    """Every form of an entry's phrases, after the number of the item that it comes from, from 1."""
    if isinstance(node.value, dict) or not node.items():
        raise place.error("this symbol needs a phrase, under `say`.")
    for rank, item in enumerate(node.items(), 1):
        text = item.text(tr("a phrase"))
        try:
            for words in list_wordings(text):
                yield from ((rank, form) for form in forms_of(tuple(map(_pronounced, words))))
        except InputError as error:
            raise item.place.error(str(error)) from None


def _pronounced(word: str) -> str:
    bare = word.removesuffix(MARK)
    if not re.fullmatch("[а-я]+", plain(bare)):
        raise bad_input("{word} must be one word, in Cyrillic.", word=quote(word))
    if len(bare.replace(STRESS_MARK, "")) == 1:
        return word.lower()
    return "".join(read(bare.lower(), {}, shouted=True)[0]) + word[len(bare) :]
