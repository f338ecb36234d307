"""Confidence features from the attention model: how well it agrees with the best phrase.

Its decoder is forced through the phrase, and also writes a transcript of its own. A low score alone
says little, since a rare word scores low too. What counts is the gap to the decoder's own choice,
and how sure it is of that choice.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log, log1p

import numpy as np

from slukh.acoustics.attention import AttentionModel, Memory, Scored
from slukh.russian.endings import are_the_same_words
from slukh.russian.pronunciation import sound_of

# A transcript is cut this many tokens past the phrase's length. It is plainly something else then.
SPARE_TOKENS = 4
# In log units. A smaller doubt says nothing more.
LEAST_DOUBT = 0.05
# Each token may have some gap by chance, but a longer phrase than this is forgiven no more.
MOST_TOKENS = 10


@dataclass(frozen=True)
class Opinion:
    """The attention model's own transcript, and the measures of the phrase against it."""

    transcript: str
    measures: dict[str, float]


def opinion_of(model: AttentionModel, memory: Memory, words: Sequence[str]) -> Opinion:
    """The model's opinion of some words, which are in their plain spelling."""
    forced = model.score(memory, " ".join(words))
    written = _transcript(model, memory, forced)
    others = written.text.split()
    differs = "".join(map(sound_of, words)) != "".join(map(sound_of, others))
    # Another spelling of the same sounds stands for the phrase.
    own = forced if differs else written
    measures = {
        "doubt": log(LEAST_DOUBT - own.own.sum()),
        "transcript_doubt": log(LEAST_DOUBT - written.own.sum()),
        "worst_gap": log1p(own.gaps.max()),
        "tokens": log(min(len(own.tokens), MOST_TOKENS)),
        "differs": differs,
        "by_endings": differs and are_the_same_words(words, others),
    }
    return Opinion(written.text, {name: float(value) for name, value in measures.items()})


def _transcript(model: AttentionModel, memory: Memory, forced: Scored) -> Scored:
    """The greedy transcript, which is the forced text up to its first token with a gap."""
    if not (gaps := forced.gaps).any():
        return forced
    begun = forced.tokens[: np.flatnonzero(gaps)[0]]
    return model.transcribe(memory, len(forced.tokens) + SPARE_TOKENS, begun=begun)
