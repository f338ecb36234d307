"""Cardinal numerals in their genders and cases."""

from collections.abc import Iterable
from functools import cache
from itertools import product

from slukh.russian.spelling import plain_spelling

LARGEST = 999_999_999
GROUPS = (1_000_000, 1_000)
"""The powers of a thousand that have a word."""
MINUS = "ми+нус"

Forms = dict[int, tuple[str, ...]]
"""The words for each value that has words of its own, in one case."""

# Nominative and accusative; genitive and prepositional; dative; instrumental.
_IRREGULAR = {
    0: ("ноль нуль", "ноля+ нуля+ ноле+ нуле+", "нолю+ нулю+", "нолём нулём"),
    1: ("оди+н одна+ одно+ одну+", "одного+ одно+й одно+м", "одному+ одно+й", "одни+м одно+й"),
    2: ("два две+", "двух", "двум", "двумя+"),
    3: ("три", "трёх", "трём", "тремя+"),
    4: ("четы+ре", "четырёх", "четырём", "четырьмя+"),
    8: ("во+семь", "восьми+", "восьми+", "восемью+ восьмью+"),
    40: ("со+рок", "сорока+", "сорока+", "сорока+"),
    50: ("пятьдеся+т", "пяти+десяти", "пяти+десяти", "пятью+десятью"),
    60: ("шестьдеся+т", "шести+десяти", "шести+десяти", "шестью+десятью"),
    70: ("се+мьдесят", "семи+десяти", "семи+десяти", "семью+десятью"),
    80: ("во+семьдесят", "восьми+десяти", "восьми+десяти", "восемью+десятью"),
    90: ("девяно+сто", "девяно+ста", "девяно+ста", "девяно+ста"),
    100: ("сто", "ста", "ста", "ста"),
    200: ("две+сти", "двухсо+т двухста+х", "двумста+м", "двумяста+ми"),
    300: ("три+ста", "трёхсо+т трёхста+х", "трёмста+м", "тремяста+ми"),
    400: ("четы+реста", "четырёхсо+т четырёхста+х", "четырёмста+м", "четырьмяста+ми"),
    500: ("пятьсо+т", "пятисо+т пятиста+х", "пятиста+м", "пятьюста+ми"),
    600: ("шестьсо+т", "шестисо+т шестиста+х", "шестиста+м", "шестьюста+ми"),
    700: ("семьсо+т", "семисо+т семиста+х", "семиста+м", "семьюста+ми"),
    800: ("восемьсо+т", "восьмисо+т восьмиста+х", "восьмиста+м", "восьмьюста+ми"),
    900: ("девятьсо+т", "девятисо+т девятиста+х", "девятиста+м", "девятьюста+ми"),
    1_000: (
        "ты+сяча ты+сячи ты+сяч ты+сячу ты+ща ты+щи тыщ ты+щу",
        "ты+сячи ты+сяч ты+сяче ты+сячах",
        "ты+сяче ты+сячам",
        "ты+сячей ты+сячами",
    ),
    1_000_000: (
        "миллио+н миллио+на миллио+нов",
        "миллио+на миллио+нов миллио+не миллио+нах",
        "миллио+ну миллио+нам",
        "миллио+ном миллио+нами",
    ),
}
# These decline like nouns in -ь. All but the teens then move their stress to the ending.
_SOFT_STEMS = {
    5: "пя+т",
    6: "ше+ст",
    7: "се+м",
    9: "де+вят",
    10: "де+сят",
    20: "два+дцат",
    30: "три+дцат",
    11: "оди+ннадцат",
    12: "двена+дцат",
    13: "трина+дцат",
    14: "четы+рнадцат",
    15: "пятна+дцат",
    16: "шестна+дцат",
    17: "семна+дцат",
    18: "восемна+дцат",
    19: "девятна+дцат",
}


def _decline(value: int, stem: str) -> tuple[str, ...]:
    if 10 < value < 20:
        return tuple(stem + ending for ending in ("ь", "и", "и", "ью"))
    return (stem + "ь", *(stem.replace("+", "") + ending for ending in ("и+", "и+", "ью+")))


_TABLE = _IRREGULAR | {value: _decline(value, stem) for value, stem in _SOFT_STEMS.items()}
CASES: list[Forms] = [
    {value: tuple(row[case].split()) for value, row in _TABLE.items()} for case in range(4)
]
NOMINATIVE = CASES[0]


def spell(number: int) -> list[tuple[str, ...]]:
    """Ways to say a number from 0 to `LARGEST`, the nominative first."""
    parts = parts_of(number) or [0]
    shortened = [parts[1:]] if parts[0] == 1 and len(parts) > 1 else []
    ways = (
        way
        for forms in CASES
        for values in (*shortened, parts)
        for way in product(*(forms[value] for value in values))
    )
    return list(dict.fromkeys(ways))


@cache
def numeral_words() -> dict[str, tuple[int, frozenset[int]]]:
    """Each cardinal word in its plain spelling, with its value and its indices into `CASES`."""
    found: dict[str, tuple[int, frozenset[int]]] = {}
    for case, forms in enumerate(CASES):
        for value, words in forms.items():
            for word in map(plain_spelling, words):
                found[word] = value, found.get(word, (0, frozenset()))[1] | {case}
    return found


def goes_on(before: int, after: int) -> bool:
    """Whether words of these values belong to one number: сорок два, but not два сорок."""
    if after in GROUPS:
        return 0 < before < min(GROUPS)
    return (
        0 < after < (before if before in GROUPS else 100 if before >= 100 else 10) and before >= 20
    )


def numeral_value(word: str) -> int | None:
    """The value of one cardinal word in any case or gender; None for any other word."""
    known = numeral_words().get(plain_spelling(word))
    return known[0] if known else None


def forms_of_numeral(word: str) -> set[str]:
    """A cardinal word in every case and gender, plainly spelt; nothing for any other word."""
    if (value := numeral_value(word)) is None:
        return set()
    return {plain_spelling(form) for forms in CASES for form in forms[value]}


def words_go_on(before: str, after: str) -> bool:
    """Whether two words in a row are cardinals that belong to one number, as «сорок два» are."""
    first, second = numeral_value(before), numeral_value(after)
    return first is not None and second is not None and goes_on(first, second)


def value_of(values: Iterable[int]) -> int:
    """The number that words of these values make; the reverse of `parts_of`."""
    total = group = 0
    for value in values:
        total, group = (
            (total + (group or 1) * value, 0) if value in GROUPS else (total, group + value)
        )
    return total + group


def nominative(number: int) -> tuple[str, ...]:
    """The words of a number from 0 to `LARGEST`, each in its first nominative form."""
    return tuple(NOMINATIVE[value][0] for value in parts_of(number) or [0])


def parts_of(number: int) -> list[int]:
    """The values of a number's words, in order: 2315 -> [2, 1000, 300, 15]."""
    for group in GROUPS:
        if number >= group:
            return [*parts_of(number // group), group, *parts_of(number % group)]
    below = number % 100
    parts = [number - below, *([below] if below < 20 else [below - below % 10, below % 10])]
    return [part for part in parts if part]
