"""Tkachenko's two measures of an alignment against reference labels."""

from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise

import numpy as np

from slukh.alignment.labels import Interval
from slukh.alignment.tkachenko import correct_boundaries

# Labellers disagree on the stress and the grade of a vowel far more than on where it is.
_PLAIN = str.maketrans("АОУЭИЫъь", "аоуэиыаи")


@dataclass(frozen=True)
class Score:
    """How much of the time, and how many of the boundaries, an alignment has right. Scores add."""

    right_s: float = 0.0
    total_s: float = 0.0
    right_boundaries: int = 0
    boundaries: int = 0

    def __add__(self, other: "Score") -> "Score":
        return Score(
            *(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True))
        )

    def __str__(self) -> str:
        cs, bc = self.right_s / self.total_s, self.right_boundaries / self.boundaries
        return f"CS {cs:.1%}, BC {bc:.1%}"


def score(found: list[Interval], reference: list[Interval]) -> Score:
    """The score of found phonemes against reference ones.

    CS is the share of the time that has the right label, and BC the share of right boundaries.

    Where the two disagree on the phonemes, those that they share are paired in order. Time under
    any other counts as wrong, as does a boundary with no pair on either side of it.
    """
    ours, theirs = ([i.label.translate(_PLAIN) for i in tier] for tier in (found, reference))
    blocks = SequenceMatcher(None, theirs, ours, autojunk=False).get_matching_blocks()
    pairs = {a + step: found[b + step] for a, b, size in blocks for step in range(size)}
    overlaps = (
        min(reference[index].end, pair.end) - max(reference[index].start, pair.start)
        for index, pair in pairs.items()
    )
    true = [reference[0].start, *(interval.end for interval in reference)]
    inner = [
        pairs[left].end if left in pairs else pairs[right].start if right in pairs else np.inf
        for left, right in pairwise(range(len(reference)))
    ]
    right = correct_boundaries(np.array(true), np.array([true[0], *inner, true[-1]]))
    right_s = sum(max(overlap, 0) for overlap in overlaps)
    return Score(right_s, true[-1] - true[0], right, max(len(inner), 1))
