"""The probability that a phrase is what was said, against all else that could have been."""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np

from slukh.resources import CONFIDENCE
from slukh.units import Floats


@dataclass(frozen=True)
class ConfidenceModel:
    """One hidden layer over the measures of fit; `training/calibration.py` finds the weights."""

    measures: list[str]
    weights: Floats
    """(measures + 1, units); the last row is the biases."""
    output: Floats
    """(units + 1,); the last is the bias."""

    def probability(self, fit: dict[str, float]) -> float:
        hidden = np.tanh([*(fit[name] for name in self.measures), 1] @ self.weights)
        return logistic(float(np.append(hidden, 1) @ self.output))


@cache
def stock_confidence() -> ConfidenceModel:
    stored = json.loads(CONFIDENCE.read_text(encoding="ascii"))
    weights, output = (np.array(stored[name], np.float32) for name in ("weights", "output"))
    return ConfidenceModel(stored["measures"], weights, output)


def logistic(log_odds: float) -> float:
    """Never quite 0 or 1."""
    return float(1 / (1 + np.exp(-np.clip(log_odds, -15, 15))))
