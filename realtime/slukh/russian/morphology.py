"""pymorphy3's dictionary, which is loaded when it is first asked about a word."""

from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

from slukh.russian.spelling import STRESS_MARK

Cases = tuple[str, ...]
"""Grammatical cases by pymorphy3's names, such as `nomn`."""

ODD_FORMS = frozenset({"Supr", "V-oy", "V-ey", "V-be", "V-bi", "Arch", "Abbr", "Erro", "Dist"})
"""Grammemes of forms that nobody says."""
_PROPER = frozenset({"Name", "Surn", "Patr", "Geox"})


@dataclass(frozen=True, slots=True, eq=False)
class Tag:
    """A word form's grammatical tag, with its fields stored.

    pymorphy3's own tag works each of them out anew whenever it is read.
    """

    grammemes: frozenset[str]
    POS: str | None
    animacy: str | None
    case: str | None
    gender: str | None
    number: str | None
    tense: str | None
    transitivity: str | None
    voice: str | None


@dataclass(slots=True)
class Parse:
    """One morphological analysis of a word: its tag, its dictionary form and its likelihood."""

    word: str
    tag: Tag
    normal_form: str
    score: float
    _own: Any = field(repr=False)

    @property
    def lexeme(self) -> list["Parse"]:
        """All the forms of the word."""
        return [_parse(form) for form in _analyzer().get_lexeme(self._own)]


@lru_cache(maxsize=20_000)
def parses(word: str) -> list[Parse]:
    """The analyses of a lower-case word, the likeliest first. An unknown word is guessed at."""
    return [_parse(found) for found in _analyzer().parse(word)]


def is_animate(word: str) -> bool:
    """Whether a word, in any letter case and with any stress marks, may name a person."""
    return any(one.tag.animacy == "anim" for one in parses(word.lower().replace(STRESS_MARK, "")))


def is_known(word: str) -> bool:
    """Whether the dictionary has a word, in any letter case and with е for ё."""
    return bool(_analyzer().word_is_known(word.lower()))


def is_proper_name(word: str, least_share: float) -> bool:
    """Whether over this share of a known word's uses are as the name of a person or a place."""
    found = parses(word.lower()) if is_known(word) else []
    return sum(one.score for one in found if one.tag.grammemes & _PROPER) > least_share


def _parse(own: Any) -> Parse:
    word, tag, normal_form, score, _ = own
    return Parse(word, _tag(str(tag)), normal_form, score, own)


@cache
def _tag(text: str) -> Tag:
    own = _analyzer().TagClass(text)
    facts = (getattr(own, name) for name in Tag.__slots__[1:])
    return Tag(own.grammemes, *(fact and str(fact) for fact in facts))


@cache
def _analyzer() -> Any:
    import pymorphy3  # noqa: PLC0415 - it takes 0.1 s and 20 MB, which most vocabularies never need

    return pymorphy3.MorphAnalyzer(result_type=None)
