"""The confidence model: the probability that a phrase is what was said."""

from dataclasses import dataclass
from functools import cache
from math import exp, log
from pathlib import Path

import numpy as np

from slukh.decoding.confidence.features import Features
from slukh.units import Floats


@dataclass(frozen=True)
class ConfidenceModel:
    """An ensemble of small networks that gives the probability that a phrase was said.

    They lie side by side along the first axis; `training/calibration.py` fits them. Each scores
    every sound, in the light of the whole phrase, and pools the scores by their sum and their
    largest. One more layer over those and the whole gives its log odds.
    """

    measures: list[str]
    sound: Floats
    """(networks, sound's measures, units)."""
    context: Floats
    """(networks, measures + 1, units); the last row is the biases, here and below."""
    hidden: Floats
    """(networks, 2 * units + measures + 1, hidden units)."""
    output: Floats
    """(networks, hidden units + 1)."""
    whole_range: Floats
    sound_range: Floats
    """(2, measures): the least and the most of each in the fit. A measure is held within them.

    Beyond them a network only guesses, and may take ten seconds of talk for one long word.
    """

    def log_odds(self, features: Features) -> float:
        """The log odds that the phrase was said, by its measures alone."""
        whole = np.array([features.whole[name] for name in self.measures], np.float32)
        whole = np.append(whole.clip(*self.whole_range), np.float32(1))
        sounds = features.sounds.clip(*self.sound_range)
        scores = np.maximum(sounds @ self.sound + (whole @ self.context)[:, None], 0)
        pooled = [
            np.log1p(scores.sum(axis=1)),
            scores.max(axis=1),
            np.tile(whole, (len(scores), 1)),
        ]
        hidden = np.tanh(np.hstack(pooled)[:, None] @ self.hidden)[:, 0]
        return float(((hidden * self.output[:, :-1]).sum(axis=1) + self.output[:, -1]).mean())

    def confidence(self, features: Features) -> float:
        """The probability that the phrase was said: at most its share against a runner-up."""
        prior = features.prior.log_odds(*features.wording) - features.penalty
        return logistic(min(self.log_odds(features) + prior, features.margin, features.number_lead))


@cache
def load_confidence(path: Path) -> ConfidenceModel:
    """A stored model, read once in a process."""
    with np.load(path, allow_pickle=False) as stored:
        return ConfidenceModel(**{**stored, "measures": stored["measures"].tolist()})


def logistic(log_odds: float) -> float:
    """The probability with these log odds; never quite 0 or 1."""
    return 1 / (1 + exp(-min(max(log_odds, -15), 15)))


def logit(probability: float) -> float:
    """The log odds of a probability that `logistic` gave."""
    return log(probability / (1 - probability))
