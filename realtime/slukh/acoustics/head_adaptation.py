"""Online speaker adaptation of the encoder's head, from the commands that fire.

The change to the head is like an enrolled speaker's correction, but is tracked by a Kalman
filter. Each sound of a command is one observation: the encoder's state, and how far the phonemes
that it gave fell short of those of the word.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.russian.phonemes import PHONEMES, SILENCE_INDEX
from slukh.units import Floats, Ints

# The variance of one observation, to that of a weight before any.
NOISE = 500.0
# About how far a phoneme's probability moves with its logit.
SLOPE = 0.05
# What each command leaves of all that was learned before it. Another person may be speaking now.
KEPT = 0.995
# A word teaches once in this many commands. One that taught at each use would draw its near misses
# towards it.
RESTING_COMMANDS = 50

_IS_SPEECH = (np.arange(len(PHONEMES)) != SILENCE_INDEX).astype(np.float32)


@dataclass(frozen=True)
class AlignedPhrase:
    """A phrase, and where each of its sounds was heard."""

    evidence: Evidence
    words: list[str]
    """The word that each sound belongs to."""
    spans: Ints
    """(sounds, 2): each sound's first frame and the frame after its last."""
    allowed: Floats
    """(sounds, phonemes): one where the sound may be heard as the phoneme."""


@dataclass
class _Estimate:
    """The Kalman filter's state: the mean and covariance of the change to the head."""

    weights: Floats
    """(width, phonemes)."""
    covariance: Floats
    """(width, width): the covariance of each phoneme's weights."""


class HeadAdaptation:
    """A linear correction to the encoder's logits, learned online from one speaker's commands."""

    def __init__(self) -> None:
        self._estimate: _Estimate | None = None
        self._taught: deque[set[str]] = deque(maxlen=RESTING_COMMANDS)

    def forget(self) -> None:
        """Drop all that was learned, so that logits pass unchanged again."""
        self._estimate = None
        self._taught.clear()

    def applied(self, logits: Floats, states: Floats) -> Floats:
        """The corrected logits. A frame's phoneme may change, but not whether it is speech."""
        if self._estimate is None:
            return logits
        changed = logits + states @ self._estimate.weights
        before, after = (np.exp(x, dtype=np.float64) @ _IS_SPEECH for x in (logits, changed))
        changed[:, SILENCE_INDEX] += np.log(after / before)
        return changed

    def learn(self, phrase: AlignedPhrase) -> None:
        """Make one Kalman update, from the words that no recent update has used."""
        fresh = set(phrase.words).difference(*self._taught)
        self._taught.append(fresh)
        if not fresh:
            return
        sounds = [number for number, word in enumerate(phrase.words) if word in fresh]
        states, errors = _observed(phrase, sounds)
        width = states.shape[1]
        estimate = self._estimate = self._estimate or _Estimate(
            np.zeros((width, len(PHONEMES)), np.float32), np.eye(width, dtype=np.float32)
        )
        estimate.weights *= KEPT
        estimate.covariance *= KEPT**2
        estimate.covariance.flat[:: width + 1] += 1 - KEPT**2

        shared = states @ estimate.covariance
        gain = np.linalg.solve(shared @ states.T + NOISE * np.eye(len(states), dtype="f"), shared).T
        estimate.weights += gain @ errors / SLOPE
        estimate.covariance -= gain @ shared


def _observed(phrase: AlignedPhrase, sounds: list[int]) -> tuple[Floats, Floats]:
    """The Kalman observations: each sound's mean state, and mean error in the posteriors.

    A sound gives one row of each, since its frames are too alike to count one by one.
    """
    firsts, lasts = phrase.spans[sounds].T[:, :, None]
    frames = np.arange(len(phrase.evidence.spoken))
    shares = np.asarray(((firsts <= frames) & (frames < lasts)) / (lasts - firsts), np.float32)
    heard, allowed = phrase.evidence.posteriors * _IS_SPEECH, phrase.allowed[sounds]
    meant = (shares / (allowed @ heard.T)) @ heard * allowed
    return shares @ phrase.evidence.states, meant - (shares / heard.sum(axis=1)) @ heard
