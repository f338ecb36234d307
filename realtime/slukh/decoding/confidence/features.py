"""Confidence features: all that is known for and against the best phrase."""

from dataclasses import dataclass, replace
from math import inf, log1p

from slukh.decoding.confidence.number_competitors import NumberCompetitor
from slukh.decoding.confidence.word_competitors import WordCompetitor
from slukh.graph.meaning import Meaning
from slukh.graph.prior import Prior
from slukh.units import Floats

# In log units. A runner-up further behind says nothing more; a small vocabulary has none nearer.
WIDEST_MARGIN = 12.0


@dataclass(frozen=True, kw_only=True)
class Features:
    """What the confidence in a phrase is computed from."""

    meaning: Meaning
    whole: dict[str, float]
    """The measures of the whole phrase, by the names that the confidence model stores."""
    sounds: Floats
    """(sounds, measures): the goodness of pronunciation of each sound."""
    has_majority: bool = True
    margin: float = inf
    """The lead in score over the best phrase that means something else."""
    number: NumberCompetitor | None
    word: WordCompetitor | None
    wording: tuple[float, int, int]
    """What the path through the graph cost, and how many words and sounds it has."""
    prior: Prior
    penalty: float = 0.0
    """The log odds that are taken off for what the model does not measure."""

    @property
    def number_lead(self) -> float:
        """The lead in score over the best other number; infinite if there is none."""
        return self.number.lead if self.number else inf

    def with_measures(self, **measures: float) -> "Features":
        """A copy with these measures of the whole phrase added or replaced."""
        return replace(self, whole=self.whole | {name: float(m) for name, m in measures.items()})

    def against_runner_up(self, margin: float, *, has_majority: bool) -> "Features":
        """A copy with the margin over the runner-up, and with the outcome of the vote."""
        measured = self.with_measures(margin=log1p(min(max(margin, 0), WIDEST_MARGIN)))
        return replace(measured, margin=margin, has_majority=has_majority)

    def without_runner_up(self) -> "Features":
        """A copy as it would be had no other phrase of the vocabulary come near."""
        return self.against_runner_up(inf, has_majority=True)
