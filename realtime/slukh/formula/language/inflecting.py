"""The case forms of a phrase, from pymorphy3's dictionary."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product

from slukh.runtime.messages import bad_input
from slukh.russian.morphology import ODD_FORMS, parses
from slukh.russian.spelling import STRESS_MARK, stressed_like
from slukh.text.places import quote

MARK = "*"
"""Follows a word that takes all its forms."""
# How often each is said in a formula: «синуса» after «корень из», «синусу» after «равно».
CASE_SHARES = {"nomn": 1.0, "gent": 0.4, "datv": 0.25, "accs": 0.25, "loct": 0.05, "ablt": 0.03}
_GENDERS = ("masc", "femn", "neut")

Words = tuple[str, ...]


@dataclass(frozen=True)
class Form:
    """One inflected form of a phrase, with its case, gender and number in pymorphy3's tags."""

    words: Words
    case: str = "nomn"
    gender: str | None = None
    """None in the plural, and for a phrase that is not declined."""
    is_plural: bool = False


def forms_of(words: Words) -> Iterator[Form]:
    """Every form of a phrase, in which the words marked with `*` agree with each other.

    The words are lower-case, with any stress marks.
    """
    tables = {place: _table(word[:-1]) for place, word in enumerate(words) if word.endswith(MARK)}
    if not tables:
        yield Form(words)
        return
    # A noun has only one gender, and so chooses the adjectives'.
    for case, gender in min(tables.values(), key=len):
        each = (
            tables[place].get((case, gender), []) if place in tables else [word]
            for place, word in enumerate(words)
        )
        yield from (Form(form, case, gender, is_plural=gender is None) for form in product(*each))


@cache
def _table(word: str) -> dict[tuple[str, str | None], list[str]]:
    """The forms of a word given in the nominative, by case and gender (None in the plural)."""
    nominatives = [
        parse
        for parse in parses(word.replace(STRESS_MARK, ""))
        if parse.tag.POS in {"NOUN", "ADJF", "PRTF"} and parse.tag.case == "nomn"
    ]
    if not nominatives:
        raise bad_input(
            "the forms of {word} are not known. Write it in the nominative, or list them.",
            word=quote(word),
        )
    own = min(nominatives, key=lambda parse: "Fixd" in parse.tag.grammemes)
    table: dict[tuple[str, str | None], list[str]] = {}
    for form in own.lexeme:
        tag = form.tag
        is_same = (tag.POS, tag.tense, tag.voice) == (own.tag.POS, own.tag.tense, own.tag.voice)
        is_animate = tag.POS != "NOUN" and tag.animacy == "anim"
        if is_same and tag.case in CASE_SHARES and not (is_animate or ODD_FORMS & tag.grammemes):
            gender = None if tag.number == "plur" else str(tag.gender or _GENDERS[0])
            table.setdefault((str(tag.case), gender), []).append(stressed_like(form.word, word))
    return table
