"""The neural encoder that gives phoneme evidence; docs/model.md describes it."""

import json
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.acoustics.head_adaptation import HeadAdaptation
from slukh.acoustics.spectrum import log_mel, power_spectra
from slukh.runtime.inference import open_session
from slukh.runtime.resources import DRAFT_ENCODER, ENCODER
from slukh.runtime.storage import digest_of
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.units import Floats, Samples

# Posteriors are divided by this power of the prior: a rare phoneme should not lose for being rare.
PRIOR_POWER = 0.5
# A correction is fitted to hard labels, and leaves the head surer than confidence expects.
CORRECTED_SHARPNESS = 0.85
# A sound that is cut by the edge of what an encoder hears is judged badly.
EDGE_FRAMES = 5


class Encoder:
    """The acoustic model. It holds no state of a stream, so any threads may share one."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._session = open_session(path)
        prior = json.loads(self._session.get_modelmeta().custom_metadata_map["prior"])
        self._weights = np.array(prior, np.float32) ** -PRIOR_POWER

    @cached_property
    def digest(self) -> str:
        """The SHA-256 of the model file, which ties a speaker's correction to these weights."""
        return digest_of(self._path)

    def encode(self, inputs: Floats) -> tuple[Floats, Floats]:
        """Logits (frames, phonemes) and hidden states (frames, width) for `log_mel` input."""
        logits, states = self._session.run(None, {"spectra": inputs[None]})
        return logits[0], states[0]

    def analyze(self, samples: Samples) -> Evidence:
        """The evidence for at least one frame and at most 30 s of audio, at any level."""
        return self.analyze_spectra(power_spectra(samples))

    def analyze_spectra(
        self,
        power: Floats,
        correction: Floats | None = None,
        adaptation: HeadAdaptation | None = None,
    ) -> Evidence:
        """The evidence for power spectra, with any correction and online adaptation applied.

        `correction` is (width, phonemes), and is added to the weights of the head.
        """
        logits, states = self.encode(log_mel(power))
        if correction is not None:
            logits = (logits + states @ correction) * np.float32(CORRECTED_SHARPNESS)
        if adaptation is not None:
            logits = adaptation.applied(logits, states)
        return self._evidence(logits, power, states)

    def rescore(self, evidence: Evidence, first: int, last: int, share: float) -> Evidence:
        """Another encoder's evidence, with this one's logits mixed into frames `first:last`.

        `share` is this encoder's weight in the mix, which tapers off towards both edges.
        """
        own, _ = self.encode(log_mel(evidence.cut(first, last).power))
        from_edge = np.minimum(np.arange(len(own)), np.arange(len(own))[::-1]) + 1
        shares = share * np.minimum(from_edge / EDGE_FRAMES, 1)[:, None]
        logits = np.log(self.with_prior(evidence.posteriors))
        logits[first:last] += shares * (own - logits[first:last])
        return self._evidence(logits, evidence.power, evidence.states)

    def with_prior(self, posteriors: Floats) -> Floats:
        """Evidence's posteriors with the division by the prior undone, up to a factor a frame."""
        return posteriors / self._weights

    def _evidence(self, logits: Floats, power: Floats, states: Floats) -> Evidence:
        posteriors = softmax(logits)
        weighted = posteriors * self._weights + np.float32(1e-9)
        weighted /= weighted.sum(axis=1, keepdims=True)
        return Evidence(weighted, posteriors[:, SILENCE_INDEX] < 0.5, power, states)


@cache
def stock_encoder() -> Encoder:
    """The shipped encoder, loaded once in a process."""
    return Encoder(ENCODER)


@cache
def draft_encoder() -> Encoder:
    """A pruned copy of the shipped encoder, with half of its work; loaded once in a process."""
    return Encoder(DRAFT_ENCODER)


def softmax(logits: Floats) -> Floats:
    """The probabilities for each row of logits; (frames, phonemes) -> the same shape."""
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    probabilities: Floats = odds / odds.sum(axis=1, keepdims=True)
    return probabilities
