"""Tells the one-byte Russian encodings apart, by which reading looks most like Russian.

charset-normalizer takes a few words of KOI8-R for Windows-1251, and a vocabulary may be that short.
"""

import json
import re
import unicodedata
from itertools import pairwise

from slukh.runtime.resources import LETTER_PAIRS

CODE_PAGES = ("cp1251", "koi8-r", "cp866")
LETTERS = " абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
"""The rows and columns of the table of letter pairs; the space stands for a word's edge."""

# Costs are in natural log units, like the table's.
_PUNCTUATION_COST = 5.0
_STRANGE_COST = 14.0
_CAPITAL_COST = 0.3
_INNER_CAPITAL_COST = 5.0
_SAMPLE_WORDS = 500
_WORD = re.compile(rb"[\x80-\xff]{1,40}")


def code_page_of(data: bytes) -> str:
    """The one of `CODE_PAGES` in which some bytes read most like Russian."""
    pairs = json.loads(LETTER_PAIRS.read_text(encoding="ascii"))
    sample = b" ".join(_WORD.findall(data)[:_SAMPLE_WORDS])
    return min(CODE_PAGES, key=lambda page: _cost(sample.decode(page, "replace"), pairs))


def _cost(text: str, pairs: list[list[float]]) -> float:
    cost = 0.0
    for before, letter in pairwise(f" {text} "):
        row, column = LETTERS.find(before.lower()), LETTERS.find(letter.lower())
        cost += pairs[max(row, 0)][max(column, 0)]
        if column < 0:
            common = unicodedata.category(letter)[0] in "PZ" or letter == "№"
            cost += _PUNCTUATION_COST if common else _STRANGE_COST
        elif letter.isupper():
            cost += _INNER_CAPITAL_COST if before.islower() else _CAPITAL_COST
    return cost
