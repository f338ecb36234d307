"""Fits a correction of the encoder's head to a speaker. It is slow to import, for scipy."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy import optimize, special

from slukh.acoustics.pieces import pieces
from slukh.acoustics.spectrum import SPECTRA_PER_FRAME, scale_bands
from slukh.russian.phonemes import PHONEMES
from slukh.units import Floats
from slukh.voices.lessons import Lesson
from slukh.voices.voice import Correction

if TYPE_CHECKING:
    from slukh.acoustics.encoder import Encoder

# The correction is fitted to each take as it is, and under babble at these levels.
BABBLE_SNRS_DB = (16, 8)
BABBLE_VOICES = 8
# The pull of the correction towards zero, against the summed loss of all frames.
CORRECTION_PENALTY = 3_000.0
CORRECTION_STEPS = 40


def fit_correction(lessons: Sequence[Lesson], encoder: "Encoder") -> Correction:
    """A speaker's correction, by logistic regression on the encoder's states.

    The fit starts from the encoder's own head.
    """
    copies = [(copy, lesson.labels) for lesson in lessons for copy in _copies(lesson.bands)]
    heard = [
        [output[own] for output in encoder.encode(scale_bands(copy[piece]))]
        for copy, labels in copies
        for piece, own in pieces(len(labels), SPECTRA_PER_FRAME)
    ]
    logits, states = map(np.concatenate, zip(*heard, strict=True))
    labels = np.concatenate([labels for _, labels in copies])
    rows, shape = np.arange(len(labels)), (states.shape[1], len(PHONEMES))

    def loss_and_slope(flat: Floats) -> tuple[float, Floats]:
        weights = flat.reshape(shape).astype(np.float32)
        logs = special.log_softmax(logits + states @ weights, axis=1)
        errors = np.exp(logs)
        errors[rows, labels] -= 1
        loss = -logs[rows, labels].sum() + CORRECTION_PENALTY / 2 * (weights**2).sum()
        return float(loss), (states.T @ errors + CORRECTION_PENALTY * weights).ravel()

    start, options = np.zeros(shape).ravel(), {"maxiter": CORRECTION_STEPS}
    best = optimize.minimize(loss_and_slope, start, jac=True, method="L-BFGS-B", options=options)
    return Correction(np.asarray(best.x.reshape(shape), np.float32), encoder.digest)


def _copies(bands: Floats) -> Iterator[Floats]:
    """A take's mel bands as they are, and then under each level of babble.

    The babble is the take itself, backwards and many times over.
    """
    yield bands
    rng = np.random.default_rng(len(bands))
    for snr_db in BABBLE_SNRS_DB:
        shifts = rng.integers(len(bands), size=BABBLE_VOICES)
        babble = np.mean([np.roll(bands[::-1], shift, axis=0) for shift in shifts], axis=0)
        # Sounds that are added have random phases, which makes each band's power flicker.
        flicker = rng.gamma(2, 1 / 2, bands.shape).astype(np.float32)
        yield bands + babble * flicker * np.float32(10 ** (-snr_db / 10))
