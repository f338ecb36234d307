"""The table of Russian letter pairs by which a file's code page is recognized."""

import json
from itertools import pairwise
from pathlib import Path

import numpy as np

from slukh.text.codepages import LETTERS


def write_letter_pairs(words: list[str], path: Path) -> None:
    """Store -log P(letter | the letter before) for every pair."""
    counts = np.full((len(LETTERS), len(LETTERS)), 0.5)
    for word in words:
        for before, letter in pairwise(f" {word} "):
            counts[LETTERS.index(before), LETTERS.index(letter)] += 1
    # Gaps between words say nothing of the code page.
    counts[0, 0] = counts[0].mean()
    costs = np.round(-np.log(counts / counts.sum(axis=1, keepdims=True)), 1)
    rows = ",\n".join(json.dumps(row) for row in costs.tolist())
    path.write_text(f"[\n{rows}\n]\n", encoding="ascii")
