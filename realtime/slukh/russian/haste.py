"""How the commonest words shrink in quick speech."""

import re

_RULES = [
    (re.compile(pattern), spoken)
    for pattern, spoken in (
        (r"^пятьдеся", "пися"),
        (r"^шестьдеся", "шиися"),
        (r"мьдесят$", "мсят"),
        (r"^(де\+?[вс])ять$", r"\1ть"),
        (r"дцать$", "цть"),
        (r"^четы", "чты"),
        (r"^(во\+?с)емь$", r"\1мь"),
        (r"^(квадра\+?т)е$", r"\1ь"),
    )
]


def in_haste(word: str) -> str | None:
    """A word's form in quick speech, десять -> десть; None if it keeps its shape.

    The word is lower-case, with any stress mark.
    """
    quick = word
    for pattern, spoken in _RULES:
        quick = pattern.sub(spoken, quick)
    return quick if quick != word else None
