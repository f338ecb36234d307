"""Letter groups that are not read as they are written, respelled the way they sound."""

import re

STRESS_MARK = "+"
"""The sign that follows the stressed vowel in a word's inner form: `за+мок`."""
VOWEL_LETTERS = "аеёиоуыэюя"

# Adverbs and loans in which -ого is no case ending, and so keeps its г.
_HARD_OGO = re.compile(r"(не|на|пре)?(мно|стро|доро|убо|поло|отло)го|ого|лого|лего")

_CASE_ENDING = re.compile(r"(?<=[ое])(\+?)г(?=о\+?(ся)?$)")

_RULES = [
    (re.compile(pattern), spoken)
    for pattern, spoken in (
        (r"^сего(?=\+?дн)", "сево"),
        (r"^(ни)?что(?=\+?(б|бы)?$)", r"\1што"),
        (r"(^коне\+?|ску\+?|^наро\+?|яи\+?|скворе\+?)чн", r"\1шн"),
        (r"^(пожа\+?лу)й(?=ста$)", r"\1"),
        (r"^бо(\+?)г$", r"бо\1х"),
        (r"(?<=[а-яё+])ть?ся(?=\+?$)", "ца"),
        (r"(здра\+?|чу\+?)вств", r"\1ств"),
        (r"([сз])[тд](?=н|ц|ск|ьс)ь?", r"\1"),
        (r"ст(?=ли\+?в)", "с"),
        (r"([нр])[тд](?=ц|ск|ств|ч)", r"\1"),
        (r"лнц", "нц"),
        (r"[тд]с(?=к|тв)|тьс|[тд]ц", "ц"),
        (r"[тд]ч", "ч"),
        (r"[сзжш]ч|[сз]щ", "щ"),
        (r"[сз](?=[шж])", ""),
        (r"г(?=[кч])", "х"),
        (r"ьо", "ьё"),
    )
]
_ANY_RULE = re.compile("|".join(pattern.pattern for pattern, _ in _RULES))


def respell(word: str) -> str:
    """Rewrite a lower-case word so that each letter stands for a sound: лестница -> лесница."""
    if "г" in word and not _HARD_OGO.fullmatch(word.replace(STRESS_MARK, "")):
        word = _CASE_ENDING.sub(r"\1в", word)
    for pattern, spoken in _RULES if _ANY_RULE.search(word) else ():
        word = pattern.sub(spoken, word)
    return word


def plain_spelling(word: str) -> str:
    """A lower-case word with no stress mark, and with е for ё."""
    return word.replace(STRESS_MARK, "").replace("ё", "е")


def stressed_like(form: str, word: str) -> str:
    """`form` with a stress mark on the same syllable, counted from the start, as in `word`."""
    vowel = sum(letter in VOWEL_LETTERS for letter in word[: word.find(STRESS_MARK) + 1])
    ends = [place for place, letter in enumerate(form, 1) if letter in VOWEL_LETTERS]
    if "ё" in form or not 0 < vowel <= len(ends):
        return form
    return form[: ends[vowel - 1]] + STRESS_MARK + form[ends[vowel - 1] :]
