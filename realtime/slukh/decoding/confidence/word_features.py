"""Confidence features from competitors: how near real words came to the best phrase.

One that wins says little if it fits badly too, as it does in an odd voice; and less if it is
three letters away than if it is one.
"""

from collections.abc import Sequence
from math import asinh, log, log1p

from slukh.decoding.confidence.word_competitors import Competitors
from slukh.decoding.search.nbest import Candidate
from slukh.graph.word_list import MOST_EDITS
from slukh.units import Floats

# In log units. With no competitor, it is as if a rare one were this far behind.
WIDEST_LEAD, RAREST_ZIPF = 20.0, 2.0
EDIT_COST = 3.0
_LEADS = [f"lead_within_{edits}" for edits in range(1, MOST_EDITS + 1)]
_OF_THE_NEAREST = [
    "lead",
    "zipf",
    "extra_sounds",
    "left",
    "left_a_frame",
    "explained",
    "word_length",
]


def measure_competition(
    each_word: Sequence[Competitors], winner: Candidate, deficit: Floats
) -> dict[str, float]:
    """The measures of the word that is most in doubt, and the least leads of any word."""
    far = _squashed(WIDEST_LEAD)
    alone = [*[far] * len(_LEADS), far, RAREST_ZIPF, 0, 0, 0, 0, 0]
    rows = [_measure(competitors, winner, deficit) for competitors in each_word] or [alone]
    worst = min(rows, key=lambda row: sum(row[: len(_LEADS)]))
    measures = dict(zip([*_LEADS, *_OF_THE_NEAREST], worst, strict=True))
    measures |= {f"least_{name}": min(row[n] for row in rows) for n, name in enumerate(_LEADS)}
    measures["other_ending"] = log1p(sum(competitors.by_ending for competitors in each_word))
    return {name: float(value) for name, value in measures.items()}


def _measure(competitors: Competitors, winner: Candidate, deficit: Floats) -> list[float]:
    """One word's measures, in the order of `_LEADS` and then `_OF_THE_NEAREST`."""
    length, spans = winner.word_lengths[competitors.place], winner.spans
    first = sum(winner.word_lengths[: competitors.place])
    start = spans[first - 1, 1] if first else 0
    end = spans[first + length, 0] if first + length < len(spans) else len(deficit)
    own = max(deficit[start:end].sum() - competitors.by_ending, 0)
    frames = spans[first + length - 1, 1] - spans[first, 0]

    leads, edits = competitors.likely_leads, competitors.edits
    competitor = int((leads + EDIT_COST * edits).argmin())
    lead = float(competitors.leads[competitor])
    # The deficit that is left with the competitor in the word's place.
    left = max(own + lead, 0)
    return [
        *(_squashed(leads[edits <= n].min(initial=WIDEST_LEAD)) for n in range(1, MOST_EDITS + 1)),
        _squashed(lead),
        competitors.zipfs[competitor],
        competitors.extra_sounds[competitor],
        log1p(left),
        log1p(5 * left / frames),
        max(-lead, 0) / (own + 3),
        log(length),
    ]


def _squashed(lead: float) -> float:
    return asinh(lead / 4)
