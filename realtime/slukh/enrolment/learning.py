"""From a speaker's takes to their voice."""

from dataclasses import replace

import numpy as np
from scipy import optimize, special

from slukh.acoustics.features import ALIGNMENT_SYSTEM, SYSTEMS
from slukh.acoustics.templates import Templates, learn_templates
from slukh.alignment import tkachenko
from slukh.alignment.aligner import align_text, usual_durations
from slukh.enrolment.takes import Take, frame_labels
from slukh.russian.phonemes import PHONEMES
from slukh.units import Floats
from slukh.voices.voice import Correction, Voice, stock_voice

TEMPLATES_PER_PHONEME = 8
# Without the encoder, labels come from another voice's centroids. Each round re-labels the takes
# with the speaker's own, and few centroids at first keep early mistakes from being learned.
CENTROIDS_BY_ROUND = (1, 1, 2, 4)
# The pull of the correction towards zero, against the summed loss of all frames.
CORRECTION_PENALTY = 3_000.0
CORRECTION_STEPS = 40


def learn_voice(takes: list[Take], encoder_digest: str | None) -> Voice:
    """`encoder_digest` names the encoder that heard the takes, if one did."""
    stock = stock_voice()
    if encoder_digest is None:
        for count in CENTROIDS_BY_ROUND:
            centroids = _learn(takes, ALIGNMENT_SYSTEM, count, stock.centroids)
            takes = [_relabel(take, centroids) for take in takes]
    return Voice(
        {n: _learn(takes, n, TEMPLATES_PER_PHONEME, stock.templates[n]) for n in SYSTEMS},
        _learn(takes, ALIGNMENT_SYSTEM, TEMPLATES_PER_PHONEME, stock.centroids),
        usual_durations([take.labels for take in takes], stock.durations),
        None if encoder_digest is None else Correction(_fit_correction(takes), encoder_digest),
    )


def _learn(takes: list[Take], system: str, count: int, fallback: Templates) -> Templates:
    vectors = np.concatenate([take.vectors[system] for take in takes])
    return learn_templates(vectors, np.concatenate([t.labels for t in takes]), count, fallback)


def _relabel(take: Take, centroids: Templates) -> Take:
    likeness = tkachenko.likeness(take.vectors[ALIGNMENT_SYSTEM], centroids)
    return replace(take, labels=align_text(take.text, likeness, stock_voice().durations).labels())


def _fit_correction(takes: list[Take]) -> Floats:
    """Logistic regression on the encoder's states, starting from its own head."""
    logits, states = (
        np.concatenate([copy for take in takes for copy in take.vectors[name]], dtype=np.float32)
        for name in ("logits", "states")
    )
    labels = np.concatenate([frame_labels(take) for take in takes for _ in take.vectors["logits"]])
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
    return np.asarray(best.x.reshape(shape), np.float32)
