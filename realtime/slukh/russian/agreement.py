"""Whether the words of a phrase go together: «один раз», and not «одна раз».

Recognition hears any form, since people say many. This only chooses which to show.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from slukh.russian.morphology import Cases, is_animate, parses
from slukh.russian.numerals import GROUPS, numeral_value, numeral_words
from slukh.russian.ordinals import ordinal_words
from slukh.russian.spelling import STRESS_MARK, plain_spelling

_NOMINATIVE, _DATIVE, _ACCUSATIVE = "nomn", "datv", "accs"
_GOVERNED = {
    word: frozenset(cases.split())
    for words, cases in {
        "в во на": "accs loct loc2",
        "до от из у для без около после с со": "gent",
        "к ко": "datv",
        "по": "datv accs",
        "о об при": "loct",
        "через про за": "accs",
        "над под перед": "ablt",
    }.items()
    for word in words.split()
}
_DIRECT = frozenset((_NOMINATIVE, _ACCUSATIVE))
# These are transitive, but a person after them is the one who is addressed.
_ADDRESSING = frozenset(("написать", "отправить", "сказать", "передать", "послать", "напомнить"))
_NOMINAL = frozenset(("NOUN", "ADJF", "PRTF", "NUMR"))
# These count nothing, although they follow numerals.
_NOT_COUNTED = frozenset(("утра", "дня", "вечера", "ночи", "точка", "запятая", "и", "с", "ноль"))
_NEED_A_NOUN = frozenset(("одна", "одно", "одну", "две", "полторы", "полутора"))
_HALVES = frozenset(("половиной", "полтора", "полторы"))
_MONTHS = frozenset(
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря".split()  # noqa: SIM905
)


def agrees(words: Sequence[str], free: Sequence[bool], *, is_whole: bool) -> bool:
    """Whether the numerals of a phrase agree with their neighbours in case, gender and number.

    Unless `is_whole`, these are only its first words. `free` marks numerals, whose form nobody
    chose.
    """
    bare = [word.replace(STRESS_MARK, "") for word in words]
    for place, (before, word) in enumerate(pairwise(["", *bare])):
        is_first = free[place] and not (place and free[place - 1])
        if is_first and not _is_governed(before, word):
            return False
        if before and free[place - 1] and not _counts(before, word):
            return False
    return not (is_whole and free[-1] and bare[-1] in _NEED_A_NOUN) and "нуль" not in bare


def name_fits(before: str, first_word: str, cases: Cases) -> bool:
    """Whether a name that is in those cases can follow the word `before`."""
    before = before.replace(STRESS_MARK, "")
    if before in _GOVERNED:
        return not _GOVERNED[before].isdisjoint(cases)
    verb = parses(before)[0] if before else None
    if verb is None or verb.tag.POS not in {"VERB", "INFN"}:
        return _NOMINATIVE in cases
    is_person = is_animate(first_word)
    if verb.tag.transitivity == "tran" and not (is_person and verb.normal_form in _ADDRESSING):
        return _ACCUSATIVE in cases
    return (_DATIVE if is_person else _NOMINATIVE) in cases


def person_fits(before: Sequence[str], cases: Cases) -> bool:
    """Whether a person's name in those cases can follow some words. A doubt counts as a yes."""
    words = [word.replace(STRESS_MARK, "") for word in before]
    if words and words[-1] in _GOVERNED:
        return not _GOVERNED[words[-1]].isdisjoint(cases)
    tags = [parses(word)[0] for word in words]
    verb = next((one for one in reversed(tags) if one.tag.POS in {"VERB", "INFN"}), None)
    if verb is None:
        return not {_ACCUSATIVE, "loct"}.issuperset(cases)
    takes_object = verb.tag.transitivity == "tran" and verb.normal_form not in _ADDRESSING
    if any(one.tag.POS == "NOUN" for one in tags[tags.index(verb) :]):
        return not {"loct", *([] if takes_object else [_ACCUSATIVE])}.issuperset(cases)
    return (_ACCUSATIVE if takes_object else _DATIVE) in cases


def _is_governed(before: str, word: str) -> bool:
    """Whether a word is in a case that the word before it governs.

    With no preposition, a number is in the nominative.
    """
    is_number = _is_numeral(word) or plain_spelling(word) in ordinal_words()
    if before not in _GOVERNED and not is_number:
        return True
    cases = _GOVERNED.get(before, _DIRECT)
    if _is_numeral(word) and _ACCUSATIVE in cases:
        cases = frozenset({_ACCUSATIVE})
    tags = [tag for tag in _tags(word) if not (is_number and tag.animacy == "anim")]
    return not tags or any(tag.case in cases for tag in tags)


def _counts(numeral: str, word: str) -> bool:
    is_noun = word not in _NOT_COUNTED and any(
        parse.tag.POS == "NOUN" for parse in parses(word)[:3]
    )
    if not is_noun or numeral_value(word) not in {None, *GROUPS}:
        return numeral not in _NEED_A_NOUN
    own, nouns = _tags(numeral), [tag for tag in _tags(word) if tag.POS == "NOUN"]
    if plain_spelling(numeral) in ordinal_words():
        is_date = word in _MONTHS
        return any(
            tag.gender == "neut" if is_date else _alike(tag, n) for tag in own for n in nouns
        )
    if numeral in _HALVES:
        return any((noun.case, noun.number) == ("gent", "sing") for noun in nouns)
    value = numeral_value(numeral)
    return value is None or any(_takes(value, tag, noun) for tag in own for noun in nouns)


def _takes(value: int, tag: Any, noun: Any) -> bool:
    if value == 1:
        return _alike(tag, noun)
    if value in {0, *GROUPS}:
        return bool(noun.case == "gent" and noun.number == "plur")
    if tag.case not in _DIRECT:
        return bool(tag.case == noun.case and noun.number == "plur")
    has_gender = value != 2 or (tag.gender == "femn") == (noun.gender == "femn")
    is_counted = noun.case == "gent" and noun.number == ("sing" if value < 5 else "plur")
    return bool(is_counted and has_gender and tag.animacy != "anim")


def _alike(tag: Any, noun: Any) -> bool:
    return bool(
        (tag.case, tag.number) == (noun.case, noun.number)
        and tag.gender in {noun.gender, None}
        and tag.animacy in {noun.animacy, None}
    )


def _tags(word: str) -> list[Any]:
    return [parse.tag for parse in parses(word) if parse.tag.POS in _NOMINAL]


def _is_numeral(word: str) -> bool:
    return plain_spelling(word) in numeral_words()
