"""The cases of a name: «Спальня» → «спальне», «Анна Петрова» → «анне петровой».

Only the noun phrase that opens a name declines: «настольной лампы в спальне».
"""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product, zip_longest

from slukh.russian.morphology import ODD_FORMS, Cases, Parse, Tag, parses
from slukh.russian.ordinals import ORDINALS
from slukh.russian.spelling import STRESS_MARK, stressed_like

Words = tuple[str, ...]
_Declined = tuple[Words, ...]
"""The forms of one word in each of `_CASES`."""

_CASES = ("nomn", "gent", "datv", "accs", "ablt", "loct")
# «в саду», beside «о саде».
_SECOND_CASES = {"loc2": "loct"}
# A rarer reading is an accident, such as «стекло» for a verb.
_LEAST_SCORE = 0.02
_WORD = re.compile(r"[а-яё][а-яё+-]*[а-яё+]")
# Only the noun declines in «ТВ-приставка» and «USB-лампа».
_AFTER_LETTERS = re.compile(r"((?:[А-ЯЁ]{2,4}|[A-Za-z0-9-]+)-)([а-яёА-ЯЁ][а-яё]{2,})")
_PERSONAL = frozenset({"Name", "Surn", "Patr"})
_PATRONYMIC = ("вич", "вна", "ична", "ьич")
_KIN = frozenset({"тётя", "тетя", "дядя", "баба", "бабушка", "дед", "дедушка", "брат", "сестра"})
_ADJECTIVES = frozenset({"ADJF", "PRTF"})
# The dictionary lacks most surnames, and its guesses at them are poor.
_SURNAME_ENDINGS = {
    "masc": (
        ("(?<=[оеё]в)|(?<=[иы]н)", "а у а ым е"),
        ("(?<=[кгх])(ий|ой)", "ого ому ого им ом"),
        ("ый|ой", "ого ому ого ым ом"),
        ("(?<=[жшчщц])", "а у а ем е"),
        ("(?<=[бвгдзклмнпрстфх])(?<![ыи]х)", "а у а ом е"),
        ("[ьй]", "я ю я ем е"),
    ),
    "femn": (("((?<=[оеё]в)|(?<=[иы]н))а", "ой ой у ой ой"), ("ая", "ой ой ую ой ой")),
}
_ANY_SURNAME_ENDINGS = (("(?<=[кгхжшчщ])а", "и е у ой е"), ("(?<![аеиоуыэюя])а", "ы е у ой е"))
_SURNAME_RULES = {
    gender: [(re.compile(f"(?:{end})$"), new.split()) for end, new in rules + _ANY_SURNAME_ENDINGS]
    for gender, rules in _SURNAME_ENDINGS.items()
}


@lru_cache(maxsize=10_000)
def declension(name: Words) -> dict[Words, Cases]:
    """Each form of a name with its cases, `name` itself among them; empty if it has no other.

    The forms go word for word, so that what does not decline stays as it is written.
    """
    if prefixed := _AFTER_LETTERS.fullmatch(name[0]):
        inner = declension((prefixed[2], *name[1:])).items()
        return {(prefixed[1] + form[0], *form[1:]): cases for form, cases in inner}
    words = [word.lower() if _declines(word) else "" for word in name]
    tables = [_person(name, words) or _noun_phrase(name, words)]
    if len(name) > 1 and not name[0].isdigit() and _is_brand(words[0]):
        tables.append([None, *_noun_phrase(name[1:], words[1:])])
    if len(name) == 1 and (first := _nominative(words[0], _is_first_name)):
        # As a name, «Любовь» has «Любови», and «Роман» has «Романа» for its accusative.
        tables.append([_decline(words[0], first)])
    written = " ".join(name).lower()
    forms: dict[Words, Cases] = {name: _CASES[:1]}
    for declined, (place, case) in product(filter(any, tables), enumerate(_CASES)):
        rows = zip_longest(declined, name)
        for said in product(*(row[place] if row else (word,) for row, word in rows)):
            form = name if " ".join(said).lower() == written else said
            forms[form] = (*forms.get(form, ()), case)
    return forms if len(forms) > 1 else {}


def _is_brand(word: str) -> bool:
    """Whether a name's first word may be a brand, so that the second one declines.

    Examples are «Яндекс Станция» and «Xiaomi лампа».
    """
    return not word or bool(_nominative(word, lambda tag: "Orgn" in tag.grammemes))


def _declines(word: str) -> bool:
    """Whether a word may decline: it is Cyrillic, and no abbreviation."""
    return bool(_WORD.fullmatch(word.lower())) and not (word.isupper() and len(word) <= 4)


def _person(name: Words, words: list[str]) -> list[_Declined | None]:
    """The forms of each word of a person's name; empty if it is not one.

    That is a first name with a surname or a patronymic, in either order.
    """
    if not (len(name) in {2, 3} and all(words)):
        return []
    first = next((p for w in words if (p := _nominative(w, _is_first_name))), None)
    if first is None:
        return []
    is_capitalized = all(word[0].isupper() for word in name)
    if not is_capitalized and not all(_nominative(word, _is_personal) for word in words):
        return []
    gender = _gender(first, words)
    rows: list[_Declined | None] = []
    for word in words:
        given = word == first.word or word.endswith(_PATRONYMIC) or word in _KIN
        rows.append(_given_name(word, gender) if given else _surname(word, gender))
    return rows


def _gender(first: Parse, words: list[str]) -> str:
    """A person's gender, by the other words if they show it: «Саша Петрова» is a woman."""
    others = [word for word in words if word != first.word]
    if any(word.endswith(("ова", "ева", "ёва", "ина", "ая", "вна")) for word in others):
        return "femn"
    if any(word.endswith(("ов", "ев", "ёв", "ин", "ий", "вич")) for word in others):
        return "masc"
    return "femn" if first.tag.gender == "femn" else "masc"


@lru_cache(maxsize=2_000)
def _given_name(word: str, gender: str) -> _Declined | None:
    own = _nominative(word, lambda tag: _is_personal(tag) and tag.gender in {gender, None})
    own = own or _nominative(word, _is_noun)
    return _decline(word, own) if own else _surname(word, gender)


def _surname(word: str, gender: str) -> _Declined | None:
    bare = word.replace(STRESS_MARK, "")
    for pattern, endings in _SURNAME_RULES[gender]:
        if match := pattern.search(bare):
            return ((word,), *((_like(bare[: match.start()] + end, word),) for end in endings))
    return None


def _noun_phrase(name: Words, words: list[str]) -> list[_Declined | None]:
    """The forms of each word of the noun phrase that opens a name; empty if there is none.

    That is adjectives, their noun, and any adjectives or a first name after it.
    """
    is_numbered = len(name) > 1 and re.fullmatch("[1-9]|1[0-9]|20", name[0]) is not None
    place = int(is_numbered)
    while place + 1 < len(words) and _modifies(words[place], words[place + 1]):
        place += 1
    head = _nominative(words[place], _is_noun) or _nominative(words[place], _is_adjective)
    if head is None:
        return []
    rows: list[_Declined | None] = [_ordinal(name[0], head)] if is_numbered else []
    rows += [_agreeing(word, head) for word in words[len(rows) : place]]
    rows.append(_decline(words[place], head))
    for word in words[place + 1 :]:
        if not (row := _agreeing(word, head, is_after=True)):
            break
        rows.append(row)
    return rows


def _modifies(word: str, following: str) -> bool:
    """Whether an adjective agrees with the next word: «Детская комната», but not «Детская Пети»."""
    own = _nominative(word, _is_adjective)
    return own is not None and any(
        _nominative(following, lambda tag: _agree(parse.tag, tag))  # noqa: B023 - called at once
        for parse in parses(own.word)
        if parse.tag.case == "nomn" and _is_adjective(parse.tag)
    )


def _agreeing(word: str, head: Parse, *, is_after: bool = False) -> _Declined | None:
    own = _nominative(word, lambda tag: _is_adjective(tag) and _agree(tag, head.tag))
    if own is None and is_after and head.tag.animacy == "anim":
        own = _nominative(word, _is_first_name)
    return _decline(word, own, head.tag.animacy) if own else None


def _ordinal(digits: str, head: Parse) -> _Declined:
    """The forms of a number as an ordinal that agrees with `head`: «2 этаж» is «второй этаж»."""
    word = ORDINALS[int(digits)][0]
    first = next(p for p in parses(word.replace(STRESS_MARK, "")) if _is_adjective(p.tag))
    forms = [form for form in first.lexeme if _agree(form.tag, head.tag)]
    return tuple(tuple(_in_case(forms, case, head.tag.animacy, word)) for case in _CASES)


def _decline(word: str, own: Parse, animacy: str | None = None) -> _Declined:
    tag = own.tag
    forms = [
        form
        for form in own.lexeme
        if (form.tag.POS, form.tag.tense, form.tag.voice) == (tag.POS, tag.tense, tag.voice)
        and _agree(form.tag, tag)
    ]
    animacy = animacy or tag.animacy or "inan"
    return tuple(tuple(_in_case(forms, case, animacy, word)) or (word,) for case in _CASES)


def _in_case(forms: list[Parse], case: str, animacy: str | None, word: str) -> Iterator[str]:
    for form in forms:
        tag = form.tag
        is_meant = _SECOND_CASES.get(tag.case or "", tag.case) == case
        fits = _is_noun(tag) or tag.animacy in {None, animacy or "inan"}
        if is_meant and fits and ODD_FORMS.isdisjoint(tag.grammemes):
            yield _like(form.word, word)


def _like(form: str, word: str) -> str:
    return stressed_like(form, word) if STRESS_MARK in word else form


def _nominative(word: str, fits: Callable[[Tag], bool]) -> Parse | None:
    for parse in parses(word.replace(STRESS_MARK, "")) if word else ():
        if parse.tag.case == "nomn" and parse.score >= _LEAST_SCORE and fits(parse.tag):
            return parse
    return None


def _agree(one: Tag, other: Tag) -> bool:
    if one.number != other.number:
        return False
    return one.number == "plur" or one.gender == other.gender or None in {one.gender, other.gender}


def _is_noun(tag: Tag) -> bool:
    return tag.POS == "NOUN"


def _is_adjective(tag: Tag) -> bool:
    """Whether it tags an adjective or a participle. «один» is tagged as one, but is a numeral."""
    return tag.POS in _ADJECTIVES and not {"Apro", "Anum"} <= tag.grammemes


def _is_first_name(tag: Tag) -> bool:
    return "Name" in tag.grammemes and tag.number == "sing"


def _is_personal(tag: Tag) -> bool:
    return not _PERSONAL.isdisjoint(tag.grammemes) and tag.number == "sing"
