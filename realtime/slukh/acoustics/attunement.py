"""Getting used to a voice and its room, from the commands that fire.

It is a change to the encoder's head, like an enrolled speaker's correction, followed by a Kalman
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
class Example:
    """A phrase, and where each of its sounds was heard."""

    heard: Evidence
    words: list[str]
    """The word that each sound belongs to."""
    spans: Ints
    """(sounds, 2) of frames."""
    allowed: Floats
    """(sounds, phonemes): one where the sound may be heard as the phoneme."""


@dataclass
class _Estimate:
    weights: Floats
    """(width, phonemes)."""
    spread: Floats
    """(width, width): the covariance of each phoneme's weights."""


class Attunement:
    """It changes nothing, and holds nothing, until it has learned."""

    def __init__(self) -> None:
        self._estimate: _Estimate | None = None
        self._taught: deque[set[str]] = deque(maxlen=RESTING_COMMANDS)

    def forget(self) -> None:
        self._estimate = None
        self._taught.clear()

    def applied(self, logits: Floats, states: Floats) -> Floats:
        """Which phoneme a frame is may change, but not whether it is speech."""
        if self._estimate is None:
            return logits
        changed = logits + states @ self._estimate.weights
        before, after = (np.exp(x, dtype=np.float64) @ _IS_SPEECH for x in (logits, changed))
        changed[:, SILENCE_INDEX] += np.log(after / before)
        return changed

    def learn(self, example: Example) -> None:
        fresh = set(example.words).difference(*self._taught)
        self._taught.append(fresh)
        if not fresh:
            return
        sounds = [number for number, word in enumerate(example.words) if word in fresh]
        states, errors = _observed(example, sounds)
        width = states.shape[1]
        estimate = self._estimate = self._estimate or _Estimate(
            np.zeros((width, len(PHONEMES)), np.float32), np.eye(width, dtype=np.float32)
        )
        estimate.weights *= KEPT
        estimate.spread *= KEPT**2
        estimate.spread.flat[:: width + 1] += 1 - KEPT**2

        shared = states @ estimate.spread
        gain = np.linalg.solve(shared @ states.T + NOISE * np.eye(len(states), dtype="f"), shared).T
        estimate.weights += gain @ errors / SLOPE
        estimate.spread -= gain @ shared


def _observed(example: Example, sounds: list[int]) -> tuple[Floats, Floats]:
    """A row a sound: means over its frames, which are too alike to count one by one."""
    firsts, lasts = example.spans[sounds].T[:, :, None]
    frames = np.arange(len(example.heard.spoken))
    shares = np.asarray(((firsts <= frames) & (frames < lasts)) / (lasts - firsts), np.float32)
    heard, allowed = example.heard.posteriors * _IS_SPEECH, example.allowed[sounds]
    meant = (shares / (allowed @ heard.T)) @ heard * allowed
    return shares @ example.heard.states, meant - (shares / heard.sum(axis=1)) @ heard
