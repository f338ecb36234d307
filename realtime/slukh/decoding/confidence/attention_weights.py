"""How an attention model's opinion moves confidence: a logistic regression on top of the first."""

import json
from dataclasses import dataclass
from functools import cache

from slukh.decoding.confidence.attention_features import Opinion
from slukh.runtime.resources import ATTENTION_CONFIDENCE


@dataclass(frozen=True)
class AttentionConfidence:
    """The weights for one attention model; `training/attention_calibration.py` fits them."""

    bias: float
    earlier: float
    """The weight of the log odds that the phonemes gave."""
    measures: dict[str, float]

    def shift(self, opinion: Opinion, log_odds: float) -> float:
        """What an opinion adds to the log odds that the phrase was said."""
        heard = sum(weight * opinion.measures[name] for name, weight in self.measures.items())
        return self.bias + heard + (self.earlier - 1) * log_odds


@cache
def attention_confidence(size: str) -> AttentionConfidence:
    """The shipped weights for the `small` or the `large` attention model."""
    return AttentionConfidence(**json.loads(ATTENTION_CONFIDENCE.read_text("utf-8"))[size])
