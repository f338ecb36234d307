"""The values of a slot as an expression, with the cases of those that are names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

from slukh.errors import InputError
from slukh.events import SlotValue
from slukh.russian.morphology import is_animate
from slukh.russian.names import declension
from slukh.russian.reading import Reading, read
from slukh.russian.spelling import plain_spelling
from slukh.text.files import clean
from slukh.text.places import Place, quote
from slukh.vocabulary import expressions
from slukh.vocabulary.expressions import Choice, Expression, Token, Valued
from slukh.vocabulary.spellings import spelled_words
from slukh.vocabulary.templates import LONGEST_PHRASE, tidy

# A longer list is not of names, and its cases would take seconds to work out.
MOST_INFLECTED = 5_000
MOST_SUPPLIED = 20_000
# Nobody says more of a window's title.
LONGEST_SUPPLIED_WORDS = 30

_SILENT = ","
_AROUND = re.compile(r"(\W*)(.*?)([^\w+]*)")

Supplied = Iterable[str] | Mapping[str, SlotValue]


@dataclass(frozen=True)
class Offer:
    """The values that a program gave for a slot, parsed, and the texts that cannot be said."""

    values: list[Valued]
    unsayable: list[str]
    given: dict[str, SlotValue]
    """The same values as they came, to be offered again."""


def with_cases(values: Sequence[Valued], *, inflects: bool = True) -> Expression:
    """A choice of the values, with the other grammatical cases of those that are plain names.

    A case that sounds like something written in the list is left to that, unless it is a person's.
    """
    names = [_name(value) for value in values] if inflects and len(values) <= MOST_INFLECTED else []
    written = {_sound(token.said or token.text for token in name) for name in names}
    given, bent = list(values), []
    for place, (name, value) in enumerate(zip(names, values, strict=False)):
        bare = tuple(map(_bare, name))
        forms = declension(bare) if name else {}
        for form, its_cases in forms.items():
            if form == bare:
                given[place] = Valued(value.words, value.value, cases=its_cases)
            elif _sound(form) not in written or is_animate(bare[0]):
                said = expressions.Sequence(tuple(map(_in_form, name, bare, form)))
                bent.append(Valued(said, value.value, False, its_cases, True))
    return Choice((*given, *bent))


def _in_form(token: Token, bare: str, form: str) -> Token:
    return token if form == bare else Token(token.text, token.shouted, form)


def offered(values: Supplied, pronunciations: Mapping[str, list[Reading]], place: Place) -> Offer:
    """Parse the texts that a program supplies into a slot's values.

    They are not templates, and what cannot be said in them is silent.
    """
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise place.error(
            "values are a list of texts or a dict, not {values}.", values=quote(repr(values))
        )

    @cache
    def token(word: str, shouted: bool) -> Token:
        for said in (word, re.sub(r"[^0-9A-Za-zА-Яа-яЁё]+", ",", word)):
            try:
                if all(read(said, pronunciations, shouted=shouted)):
                    return Token(word, shouted, None if said == word else said)
            except InputError:
                continue
        return Token(word, shouted, _SILENT)

    offer, firsts = Offer([], [], {}), dict[str, SlotValue]()
    for count, text in enumerate(values, 1):
        if count > MOST_SUPPLIED:
            raise place.error("over the limit of {most:,} values.", most=MOST_SUPPLIED)
        if not isinstance(text, str):
            raise place.error("a value must be a string, not {text}.", text=quote(repr(text)))
        phrase = tidy(clean(text[:LONGEST_PHRASE])[:LONGEST_PHRASE])
        words = [token(word, phrase.isupper()) for word in phrase.split()[:LONGEST_SUPPLIED_WORDS]]
        words = _with_signs(words)
        if not words:
            offer.unsayable.append(text)
            continue
        value = values[text] if isinstance(values, Mapping) else text
        if not isinstance(value, SlotValue):
            raise place.error(
                "{text} must stand for a string, a number or a bool.", text=quote(text)
            )
        if not isinstance(values, Mapping):
            value = firsts.setdefault(_sound(spelled_words(phrase)), value)
        offer.given[text] = value
        offer.values.append(Valued(expressions.Sequence(tuple(words)), value))
    return offer


def _with_signs(words: list[Token]) -> list[Token]:
    """The words, with each silent one joined to a neighbour so that events still spell it."""
    if all(word.said != _SILENT for word in words):
        return words
    spoken = [place for place, word in enumerate(words) if word.said != _SILENT]
    edges = pairwise([0, *spoken[1:], len(words)])
    return [
        replace(
            words[own],
            text=" ".join(w.text for w in words[a:b]),
            said=words[own].said or words[own].text,
        )
        for own, (a, b) in zip(spoken, edges, strict=False)
    ]


def _name(value: Valued) -> tuple[Token, ...]:
    """The tokens of a value that is plain words; none for any other.

    Whoever writes brackets has listed the forms.
    """
    items = value.words.items if isinstance(value.words, expressions.Sequence) else ()
    tokens = tuple(item for item in items if isinstance(item, Token))
    return tokens if len(tokens) == len(items) else ()


def _bare(token: Token) -> str:
    word = token.said or token.text
    if token.shouted:
        word = word.capitalize()
    around = None if word.isalnum() else _AROUND.fullmatch(word)
    return around[2] if around and around[2].replace("+", "").replace("-", "").isalpha() else word


def _sound(words: Iterable[str]) -> str:
    return plain_spelling(" ".join(words).lower())
