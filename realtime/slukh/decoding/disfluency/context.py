"""Keyword spotting in the talk around a command, for a negation or more of its number."""

from collections.abc import Sequence

from slukh.acoustics.evidence import Evidence
from slukh.decoding.search.spotting import spots, words_level
from slukh.graph.arcs import Arc
from slukh.graph.grammar import DENIALS, REFUSALS
from slukh.russian.numerals import CASES, words_go_on

# In log units a frame. A word of a command must fit this well to stand out from talk.
TALK_COST = 1.2
# A word that fits this well counts as said.
SAID_ALLOWANCE = 1.2
# A refusal is looked for in all of the talk, where something is always that near to it.
REFUSED_ALLOWANCE = 0.7
# A word this many frames from another is next to it.
NEXT_FRAMES = 6
_NUMERALS = tuple(dict.fromkeys(w for forms in CASES[:2] for ws in forms.values() for w in ws))


def changes_meaning(before: Evidence, command: Sequence[Arc], after: Evidence) -> bool:
    """Whether the talk before or after a command calls it off, or carries on its number."""
    first, last = command[0].word, command[-1].word
    leading = tuple(word for word in _NUMERALS if words_go_on(word, first))
    return (
        any(_spotted(talk, REFUSALS, REFUSED_ALLOWANCE) for talk in (before, after))
        or any(
            not before.spoken[end + NEXT_FRAMES :].any()
            for _, end in _spotted(before, DENIALS + leading)
        )
        or goes_on_from(last, after)
    )


def goes_on_from(word: str, evidence: Evidence, terms: Sequence[str] = ()) -> bool:
    """Whether the speech begins with a numeral that carries `word` on, or with one of `terms`."""
    numerals = (other for other in _NUMERALS if words_go_on(word, other))
    following = tuple(dict.fromkeys((*numerals, *terms)))
    starts = (start for start, _ in _spotted(evidence, following))
    return any(evidence.spoken[:start].sum() <= NEXT_FRAMES for start in starts)


def _spotted(
    evidence: Evidence, words: tuple[str, ...], allowance: float = SAID_ALLOWANCE
) -> list[tuple[int, int]]:
    if not words or not evidence.spoken.any():
        return []
    found = spots(evidence.posteriors, words_level(words), allowance)
    return [(spot.first, spot.last) for spot in found]
