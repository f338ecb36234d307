"""Fits the confidence model to the trials, and checks it on speech left out of the fit."""

import json
import logging
import warnings
from itertools import pairwise
from pathlib import Path

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from slukh.decoding.confidence import ConfidenceModel
from training.trials import Trial

# What "calibrated" is relative to. In a quiet room, these make about two utterances in three
# commands, and one in thirty a near miss.
WEIGHTS = {"command": 1.0, "stranger": 0.3, "near miss": 0.1}
# Where it is noisy, more of what is heard is not meant for the recognizer: this many times more.
CLARITY_DB, CROWDING = (10, 20), (7, 1)
# Small networks disagree by chance, so the model is the mean log odds of several.
NETWORKS, UNITS, PENALTY, EPOCHS = 6, 12, 0.7, 60
BANDS = (0, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 1)

log = logging.getLogger(__name__)


def weight(trial: Trial) -> float:
    if trial.kind == "command":
        return WEIGHTS[trial.kind]
    return WEIGHTS[trial.kind] * float(np.interp(trial.choice.fit["clarity"], CLARITY_DB, CROWDING))


def fit_confidence(trials: list[Trial]) -> ConfidenceModel:
    names = list(trials[0].choice.fit)
    inputs = np.array([[trial.choice.fit[name] for name in names] for trial in trials])
    mean, spread = inputs.mean(axis=0), inputs.std(axis=0)
    right, weights = [t.right for t in trials], list(map(weight, trials))
    columns, outputs, bias = [], [], 0.0
    for seed in range(NETWORKS):
        network = MLPClassifier(
            (UNITS,),
            "tanh",
            alpha=PENALTY,
            learning_rate_init=0.004,
            max_iter=EPOCHS,
            random_state=seed,
        )
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            network.fit((inputs - mean) / spread, right, sample_weight=weights)
        first = network.coefs_[0] / spread[:, None]
        columns.append(np.vstack([first, network.intercepts_[0] - mean @ first]))
        outputs.append(network.coefs_[1][:, 0])
        bias += network.intercepts_[1][0]
    return ConfidenceModel(names, np.hstack(columns), np.append(outputs, bias) / NETWORKS)


def report_reliability(trials: list[Trial]) -> None:
    """Score each corpus with a model fitted to the others, and log how often each band is right."""
    rows = []
    for corpus in sorted({trial.corpus for trial in trials}):
        model = fit_confidence([trial for trial in trials if trial.corpus != corpus])
        own = (trial for trial in trials if trial.corpus == corpus)
        rows += [(model.probability(t.choice.fit), t.right, weight(t)) for t in own]
    confidence, right, weights = np.array(rows).T
    for low, high in pairwise(BANDS):
        band = (low <= confidence) & (confidence < high)
        said, was = (np.average(x[band], weights=weights[band]) for x in (confidence, right))
        log.info("confidence %.2f: right %.2f, of %d trials", said, was, band.sum())


def save_confidence(model: ConfidenceModel, path: Path) -> None:
    stored = {name: np.round(getattr(model, name), 5).tolist() for name in ("weights", "output")}
    path.write_text(json.dumps({"measures": model.measures, **stored}) + "\n", encoding="ascii")
