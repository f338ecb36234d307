"""How near real words came to the winner, as numbers for confidence.

A rival that wins says little if it fits badly too, as it does in an odd voice; and less if it is
three letters away than if it is one.
"""

from collections.abc import Sequence
from math import asinh, log, log1p

from slukh.decoding.confidence.word_competitors import Contest
from slukh.decoding.search.nbest import Candidate
from slukh.graph.word_list import MOST_EDITS
from slukh.units import Floats

# In log units. With no rival, it is as if a rare one were this far behind.
WIDEST_LEAD, RAREST_ZIPF = 20.0, 2.0
EDIT_COST = 3.0
_LEADS = [f"lead_within_{edits}" for edits in range(1, MOST_EDITS + 1)]
_OF_THE_RIVAL = ["lead", "zipf", "extra_sounds", "left", "left_a_frame", "explained", "word_length"]


def measure_rivalry(
    contests: Sequence[Contest], winner: Candidate, shortfall: Floats
) -> dict[str, float]:
    """Of the word that is most in doubt, and the least leads of any word."""
    far = _squashed(WIDEST_LEAD)
    alone = [*[far] * len(_LEADS), far, RAREST_ZIPF, 0, 0, 0, 0, 0]
    rows = [_measure(contest, winner, shortfall) for contest in contests] or [alone]
    worst = min(rows, key=lambda row: sum(row[: len(_LEADS)]))
    measures = dict(zip([*_LEADS, *_OF_THE_RIVAL], worst, strict=True))
    measures |= {f"least_{name}": min(row[n] for row in rows) for n, name in enumerate(_LEADS)}
    measures["other_ending"] = log1p(sum(contest.by_ending for contest in contests))
    return {name: float(value) for name, value in measures.items()}


def _measure(contest: Contest, winner: Candidate, shortfall: Floats) -> list[float]:
    length, spans = winner.word_lengths[contest.place], winner.spans
    first = sum(winner.word_lengths[: contest.place])
    start = spans[first - 1, 1] if first else 0
    end = spans[first + length, 0] if first + length < len(spans) else len(shortfall)
    own = max(shortfall[start:end].sum() - contest.by_ending, 0)
    frames = spans[first + length - 1, 1] - spans[first, 0]

    leads, edits = contest.likely_leads, contest.edits
    rival = int((leads + EDIT_COST * edits).argmin())
    lead = float(contest.leads[rival])
    # The shortfall that is left with the rival in the word's place.
    left = max(own + lead, 0)
    return [
        *(_squashed(leads[edits <= n].min(initial=WIDEST_LEAD)) for n in range(1, MOST_EDITS + 1)),
        _squashed(lead),
        contest.zipfs[rival],
        contest.extra_sounds[rival],
        log1p(left),
        log1p(5 * left / frames),
        max(-lead, 0) / (own + 3),
        log(length),
    ]


def _squashed(lead: float) -> float:
    return asinh(lead / 4)
