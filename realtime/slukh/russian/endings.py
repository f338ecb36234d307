"""Whether two words are forms of one, as far as their endings tell."""

from collections.abc import Sequence
from functools import lru_cache

SHORTEST_STEM = 3
# Each line is the endings that one stem takes.
_PARADIGMS = (
    "- а у е ом ем ы и ой ей ою ов ев ам ами ах о",
    "ь й я ю е ем и ей ью ею ев ям ями ях",
    "ый ий ой ая яя ое ее ые ие ого его ому ему ым им ом ем ую юю ей ых их ыми ими",
    "ть й йте",
    "ить и ите ь ьте",
)
_KINDS = [frozenset(ending.strip("-") for ending in line.split()) for line in _PARADIGMS]


def are_forms(first: str, second: str) -> bool:
    """Whether two words are one stem with two endings: лампа and лампу, сохранить and сохрани.

    The words are lower-case, with е for ё.
    """
    return not _stems(first).isdisjoint(_stems(second))


def are_the_same_words(words: Sequence[str], others: Sequence[str]) -> bool:
    """Whether two phrases have the same words, but for any endings."""
    pairs = zip(words, others, strict=False)
    return len(words) == len(others) and all(a == b or are_forms(a, b) for a, b in pairs)


@lru_cache(maxsize=256)
def _stems(word: str) -> frozenset[tuple[str, int]]:
    cuts = range(max(len(word) - 3, SHORTEST_STEM), len(word) + 1)
    return frozenset(
        (word[:cut], kind) for cut in cuts for kind, ends in enumerate(_KINDS) if word[cut:] in ends
    )
