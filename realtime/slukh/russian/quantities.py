"""How a number is read beside a unit or a noun: «220В» has «вольт», and «2 этаж» is «второй»."""

import re

from slukh.russian.morphology import parses
from slukh.russian.ordinals import spell_ordinal
from slukh.russian.spelling import plain_spelling

LARGEST_NUMBERING = 100
# Each unit's spellings, and its forms after 1, 2 and 5.
_UNITS = {
    "В V": "вольт во+льта",
    "А A": "ампе+р ампе+ра",
    "Вт W": "ватт ва+тта",
    "кВт kW": "килова+тт килова+тта",
    "Гц Hz": "герц ге+рца",
    "ГГц GHz": "гигаге+рц гигаге+рца",
    "К K": "ке+львин ке+львина ке+львинов",
    "°C °С": "гра+дус гра+дуса гра+дусов",
    "мм mm": "миллиме+тр миллиме+тра миллиме+тров",
    "см cm": "сантиме+тр сантиме+тра сантиме+тров",
    "м": "метр ме+тра ме+тров",
    "км km": "киломе+тр киломе+тра киломе+тров",
    "г": "грамм гра+мма гра+ммов",
    "кг kg": "килогра+мм килогра+мма килогра+ммов",
    "мл ml": "миллили+тр миллили+тра миллили+тров",
    "л": "литр ли+тра ли+тров",
    "сек": "секу+нда секу+нды секу+нд секу+нду",
    "мин min": "мину+та мину+ты мину+т мину+ту",
    "ч": "час часа+ часо+в",
    "ГБ Гб GB": "гигаба+йт гигаба+йта",
    "ТБ Тб TB": "тераба+йт тераба+йта",
}
_FORMS = {unit: forms.split() for units, forms in _UNITS.items() for unit in units.split()}
_NUMBER = re.compile(r"\W*[0-9]+(?:[.,][0-9]+)?")
QUANTITY = re.compile(rf"({_NUMBER.pattern})({'|'.join(_FORMS)})\W*")
"""A number with its unit written on to it."""


def unit_forms(unit: str) -> list[tuple[str, ...]]:
    """The words that a unit's abbreviation stands for; none if it is no unit."""
    return [(form,) for form in _FORMS.get(unit.rstrip(".,)"), ())]


def readings_between(before: str, word: str, after: str) -> list[tuple[str, ...]]:
    """The further ways to say a word, given its neighbours: as a unit, or as an ordinal."""
    if _NUMBER.fullmatch(before):
        return unit_forms(word)
    if not re.fullmatch("[1-9][0-9]?0?", word) or int(word) > LARGEST_NUMBERING:
        return []
    noun = after.lower().rstrip(".,)")
    if not re.fullmatch("[а-яё]{3,}", noun) or unit_forms(noun):
        return []
    tag = parses(noun)[0].tag
    # In «2 раза» the number counts, and a counted noun is in the genitive or the plural.
    if tag.POS != "NOUN" or tag.number != "sing" or (tag.case == "gent" and word[-1] in "234"):
        return []
    return [form for form in spell_ordinal(int(word)) if _agrees(form[-1], noun)]


def _agrees(ordinal: str, noun: str) -> bool:
    nouns = {(one.tag.case, one.tag.gender) for one in parses(noun) if one.tag.number == "sing"}
    return any((one.tag.case, one.tag.gender) in nouns for one in parses(plain_spelling(ordinal)))
