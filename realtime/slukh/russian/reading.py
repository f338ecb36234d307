"""Text normalization: from a written word, in any script or digits, to the Russian words said."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from itertools import chain, islice, product

from slukh.errors import InputError
from slukh.runtime.messages import bad_input
from slukh.russian import latin, numerals
from slukh.russian.ordinals import LARGEST_ORDINAL, spell_ordinal
from slukh.russian.quantities import QUANTITY, unit_forms
from slukh.russian.spelling import STRESS_MARK, VOWEL_LETTERS, plain_spelling
from slukh.text.places import quote

Reading = tuple[str, ...]
"""Lower-case Cyrillic words, with any stress marks."""

LONGEST_WORD = 60
MOST_READINGS = 64
LONGEST_ABBREVIATION = 5
MINUS_SIGN = "−"

_ACUTE = "\u0301"
_LATIN_TWINS, _CYRILLIC_TWINS = "AaBCcEeËëHKkMOoPpTXxYy", "АаВСсЕеЁёНКкМОоРрТХхУу"
_TO_LATIN = str.maketrans(_CYRILLIC_TWINS, _LATIN_TWINS)
# Not at the end, where it is a Russian ending: Wordа.
_TWINS_IN_LATIN = re.compile(f"(?<![а-яёА-ЯЁ])[{_CYRILLIC_TWINS}]+(?=[A-Za-z])")
_LOOK_ALIKES = str.maketrans(
    dict(zip(_LATIN_TWINS, _CYRILLIC_TWINS, strict=True))
    # Latin vowels with an acute are typed for stressed Cyrillic ones, which have no such letters.
    | {typed: own + _ACUTE for typed, own in zip("áéóýÁÉÓÝ", "аеоуАЕОУ", strict=True)}
)
_LOOK_ALIKE = re.compile(f"[{''.join(map(chr, _LOOK_ALIKES))}]")
_LETTERS = re.compile(rf"[^\W\d_](?:[^\W\d_]|[+{_ACUTE}])*")
_CYRILLIC = re.compile("[а-яёА-ЯЁ]")
_LATIN = re.compile("[A-Za-z]")
# A shorter one may be an abbreviation, unless a vowel is among its first two letters.
_PLAIN = re.compile(
    f"(?=.*[{VOWEL_LETTERS}])(?=.{{5}}|(?i:.?[{VOWEL_LETTERS}]))"
    f"[А-ЯЁа-яё][а-яё]{{1,{LONGEST_WORD - 1}}}"
)
_RUN = re.compile(r"\+?[а-яёА-ЯЁ][а-яёА-ЯЁ+]*|[A-Za-z]+|[0-9]+|.")
# A dash is a minus before a number, but not inside a word or a span: Ту-154, 5-10.
_MINUS = re.compile(r"(?<![\w%°)\]‐‑‒–—-])[‐‑‒–—-](?=\d)")
_CAMEL_PART = re.compile("[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_ENCLITIC = re.compile(r"-(?=(то|ка|либо|нибудь)\b)|(?<=[а-яё])['’](?=[еёюя])", re.IGNORECASE)
_ORDINAL = re.compile(r"\d-?(й|я|е|го|му|м|х|ю|[аоыи][йяемхг]о?)\b", re.IGNORECASE)
_WHOLE_ORDINAL = re.compile(r"\W*([0-9]{1,9})-?([а-я]+)\W*")
_STRESS_BEFORE = re.compile(rf"(?<![{VOWEL_LETTERS}])\+([{VOWEL_LETTERS}])")
_STRAY_STRESS = re.compile(rf"(?<![{VOWEL_LETTERS}])\+")
# Two or three consonants and a vowel that no Russian word is like: МГУ, США, but not ТРИ.
_HARD_TO_SAY = re.compile(
    rf"(?!.[рлвнь]|с[кпт]|в[сз]|[кч]т|[гж]д)[^{VOWEL_LETTERS}]{{2,3}}[{VOWEL_LETTERS}]"
)

RUSSIAN_NAMES = {
    **{letter: letter + "э" for letter in "бвгджзптцч"},
    **{letter: "э" + letter for letter in "мнрсф"},
    **{letter: letter + "а" for letter in "кхшщ"},
    **{letter: letter for letter in VOWEL_LETTERS},
    "л": "эль",
    "й": "и кра+ткое",
    "ъ": "твёрдый знак",
    "ь": "мя+гкий знак",
}
# Speech shortens the names in many abbreviations: ФСБ is «фэ эс бэ», США is «сэ шэ а».
_SHORT_NAMES = RUSSIAN_NAMES | {"л": "эл", "ф": "фэ", "ш": "шэ", "с": "сэ"}
_ALSO: dict[str, list[Reading]] = {"тв": [("ти", "ви")]}
_RUN_OF_NAMES = re.compile("эль|э[лмнрсф]|[бвгджзлпстфцчш]э|[кхшщ]а|[аеиоуюя]")
PREPOSITIONS = ("в", "к", "с")
_SYMBOLS = {
    "%": "проце+нт проце+нта проце+нтов",
    "°": "гра+дус гра+дуса гра+дусов",
    "№": "но+мер",
    "+": "плюс",
    MINUS_SIGN: numerals.MINUS,
    "=": "равно+",
    "&": "и энд",
    "@": "соба+ка",
}


def mend_look_alikes(text: str) -> str:
    """Replace Latin letters that were typed for Cyrillic ones inside a Cyrillic word."""

    def mend(match: re.Match[str]) -> str:
        mended = match[0].translate(_LOOK_ALIKES)
        is_russian = _CYRILLIC.search(match[0]) and not _LATIN.search(mended)
        return mended if is_russian else match[0]

    return _LETTERS.sub(mend, text) if _LOOK_ALIKE.search(text) else text


def with_minus(token: str) -> str:
    """The text with `MINUS_SIGN` for each dash that is a minus: in -5, but not in 5-10."""
    return _MINUS.sub(MINUS_SIGN, token)


def lookup_key(token: str) -> str:
    """The form under which a word's pronunciation is overridden."""
    return re.sub(rf"^[^\w{MINUS_SIGN}]+|[^\w+#]+$", "", with_minus(token.lower())).replace(
        "ё", "е"
    )


def plain_reading(token: str) -> str:
    """The one way to say an ordinary Russian word; nothing for any other token."""
    return token.lower() if _PLAIN.fullmatch(token) else ""


def read(token: str, overrides: Mapping[str, list[Reading]], *, shouted: bool) -> list[Reading]:
    """The ways to say one space-free token; punctuation alone gives one empty reading.

    `shouted` says that the whole phrase is in capitals, so that they mark no abbreviation.
    """
    if overrides and lookup_key(token) in overrides:
        return overrides[lookup_key(token)]
    if word := plain_reading(token):
        return [(word,)]
    if len(token) > LONGEST_WORD:
        raise bad_input(
            "{token} is over the limit of {most} letters in a word.",
            token=quote(token),
            most=LONGEST_WORD,
        )
    if quantity := QUANTITY.fullmatch(token):
        with_unit = in_a_row([read(quantity[1], {}, shouted=shouted), unit_forms(quantity[2])])
        return [*dict.fromkeys([*_read_runs(token, overrides, shouted), *with_unit])]
    return _read_runs(token, overrides, shouted)


def _read_runs(token: str, overrides: Mapping[str, list[Reading]], shouted: bool) -> list[Reading]:
    if _ORDINAL.search(token):
        return _read_ordinal(token)
    text = _ENCLITIC.sub(lambda m: "" if m[0] == "-" else "ъ", _without_accents(with_minus(token)))
    text = _TWINS_IN_LATIN.sub(lambda match: match[0].translate(_TO_LATIN), text)
    runs = _RUN.findall(text)
    try:
        ways = [_read_run(run, text, overrides, shouted) for run in runs]
    except InputError as error:
        raise bad_input(
            "cannot pronounce {token}: {error}", token=quote(token), error=error
        ) from None
    return in_a_row(ways)


def as_letters(word: str) -> list[Reading]:
    """A word that is letters' names run together, as those names: «тэвэ» is «тэ вэ». Else none."""
    names = _RUN_OF_NAMES.findall(word := word.lower())
    return [tuple(names)] if "э" in word and len(names) > 1 and "".join(names) == word else []


def in_a_row(ways: Iterable[list[Reading]]) -> list[Reading]:
    """The readings of some parts that are said one after another."""
    return [tuple(chain(*way)) for way in islice(product(*ways), MOST_READINGS)]


def _read_ordinal(token: str) -> list[Reading]:
    """The readings of an ordinal in digits, whose letters are the end of the word.

    So 3-е is «третье», and not «третий».
    """
    whole = _WHOLE_ORDINAL.fullmatch(token.lower())
    if whole and int(whole[1]) <= LARGEST_ORDINAL:
        forms = spell_ordinal(int(whole[1]))
        if fitting := [form for form in forms if plain_spelling(form[-1]).endswith(whole[2])]:
            return fitting
    raise bad_input(
        "cannot pronounce {token}. Write the ordinal number as a word.", token=quote(token)
    )


def _without_accents(token: str) -> str:
    letters = (unicodedata.normalize("NFD", c)[0] if "À" <= c <= "ž" else c for c in token)
    return "".join(letters).replace(_ACUTE, STRESS_MARK)


def _read_run(
    run: str, token: str, overrides: Mapping[str, list[Reading]], shouted: bool
) -> list[Reading]:
    if special := overrides.get(lookup_key(run)):
        return special
    if _CYRILLIC.search(run):
        capitals = run.isupper() and not shouted and 1 < len(run) <= LONGEST_ABBREVIATION
        return _read_cyrillic(run.lower(), capitals)
    if run.isascii() and run.isalpha():
        parts = [] if latin.known_readings(run.lower()) else _CAMEL_PART.findall(run)
        each = [overrides.get(lookup_key(part)) or _read_latin(part) for part in parts]
        # Capitals inside a name show its words: OneDrive.
        return list(dict.fromkeys([*(in_a_row(each) if each else ()), *_read_latin(run)]))
    if run.isascii() and run.isdigit():
        if (len(run) > 1 and run[0] == "0") or int(run) > numerals.LARGEST:
            return [tuple(numerals.NOMINATIVE[int(digit)][0] for digit in run)]
        return numerals.spell(int(run))
    if run in ".," and re.search(r"\d[.,]\d", token):
        return [("и",), ("то+чка",), ("запята+я",), ()]
    if run in _SYMBOLS:
        return [(word,) for word in _SYMBOLS[run].split()]
    if unicodedata.category(run).startswith("P") or run in "`´":
        return [()]
    if run in "|<>$":
        raise bad_input(
            "{run} is a sign of a grammar. Choices go in YAML, as (a|b).", run=quote(run)
        )
    raise bad_input(
        "{run} is not Russian or Latin. "
        "Spell the word in Cyrillic, or give it under `pronunciations:` in a YAML vocabulary.",
        run=quote(run),
    )


def _read_cyrillic(word: str, capitals: bool) -> list[Reading]:
    word = _STRESS_BEFORE.sub(r"\1+", word)
    if _STRAY_STRESS.search(word):
        raise bad_input("+ is a stress mark, and must follow a vowel, as in за+мок.")
    letters = word.replace(STRESS_MARK, "")
    if not letters.strip("ъь") and len(letters) > 1:
        raise bad_input("these letters have no sound. Correct the spelling.")
    names = (RUSSIAN_NAMES, _SHORT_NAMES) if len(letters) > 1 else (RUSSIAN_NAMES,)
    spelled = list(dict.fromkeys(_spell(letters, table) for table in names))
    spelled += _ALSO.get(word, [])
    if word in PREPOSITIONS:
        return [(word,), *spelled]
    if set(word).isdisjoint(VOWEL_LETTERS):
        if len(letters) > 6:
            raise bad_input("it has no vowel. Correct the spelling, or put spaces between letters.")
        return spelled
    return [(word,), *(spelled if capitals or _HARD_TO_SAY.fullmatch(word) else [])]


def _read_latin(run: str) -> list[Reading]:
    usual: list[Reading] = [(reading,) for reading in latin.other_readings(run.lower())]
    return list(dict.fromkeys([*usual, *_guess_latin(run)]))


def _guess_latin(run: str) -> list[Reading]:
    """The readings of a word in Latin script: as listed, by English rules, or letter by letter.

    Names are typed in any case, so a short one may always be an abbreviation.
    """
    word = run.lower()
    if known := latin.known_readings(word):
        return [(reading,) for reading in known]
    spelled = list(dict.fromkeys(_spell(word, names) for names in latin.LETTER_NAMES))
    if len(word) == 1:
        meant = run.translate(_LOOK_ALIKES).lower()
        return list(dict.fromkeys([*spelled, (meant,)])) if meant in "аовксу" else spelled
    is_short = len(word) <= LONGEST_ABBREVIATION
    if set(word).isdisjoint("aeiouy") or (is_short and latin.is_hard_to_say(word)):
        return spelled
    whole = (latin.transliterate(word),)
    return [*spelled, whole] if len(word) <= 3 else [whole, *spelled * is_short]


def _spell(word: str, names: Mapping[str, str]) -> Reading:
    return tuple(" ".join(names[letter] for letter in word).split())
