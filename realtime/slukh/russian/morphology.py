"""pymorphy3's dictionary, which is loaded when it is first asked about a word."""

from functools import cache, lru_cache
from typing import Any

Cases = tuple[str, ...]
"""By pymorphy3's names, such as `nomn`."""

ODD_FORMS = frozenset({"Supr", "V-oy", "V-ey", "V-be", "V-bi", "Arch", "Abbr", "Erro", "Dist"})
"""Grammemes of forms that nobody says."""


@lru_cache(maxsize=20_000)
def parses(word: str) -> list[Any]:
    """What a lower-case word may be, the likeliest first. An unknown word is guessed at."""
    found: list[Any] = _analyzer().parse(word)
    return found


@cache
def _analyzer() -> Any:
    import pymorphy3  # noqa: PLC0415 - it takes 0.1 s and 20 MB, which most vocabularies never need

    return pymorphy3.MorphAnalyzer()
