"""Fits the confidence model to the trials, and checks it on speech left out of the fit."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from slukh.decoding.confidence.model import ConfidenceModel
from slukh.decoding.confidence.rejection import judge
from slukh.decoding.rescoring import is_doubtful, with_first_pass
from slukh.events import Reason
from training.running import shared_out
from training.trials import MEANT, Trial

# What "calibrated" is relative to. In a quiet room, these make over half of the utterances
# commands, and one in four a near miss.
WEIGHTS = {"command": 1.0, "stranger": 0.28, "near miss": 0.48, "other ending": 0.1}
# Each weight changes between two clarities, in dB. Where it is noisy, more of what is heard is not
# meant for the recognizer; but a crowd says no near misses, and one sound in noise proves little.
IN_NOISE = {"stranger": ((10, 20), (4, 1)), "near miss": ((20, 30), (0.1, 1))}
# Noises and snatches of talk come all day, and so count this many times a stranger.
NOT_RUSSIAN = 3.0
# Small networks disagree by chance, so the model is the mean log odds of several.
NETWORKS, UNITS, HIDDEN = 10, 16, 12
EPOCHS, BATCH, RATE, DECAY = 14, 256, 0.01, 0.7
# The sources that are left out together.
FOLDS = (
    {"ktuberling", "noise"},
    {"real", "foreign", "long"},
    {"klettres", "prompts-it", "talk"},
    {"festvox", "stamps-el"},
)
BANDS = (0, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 1.01)

log = logging.getLogger(__name__)
Models = tuple[ConfidenceModel, ConfidenceModel]
_Outcome = tuple[Trial, float, Reason | None]


def weight(trial: Trial) -> float:
    """A trial's weight in the fit, by its kind and by how clear its audio is."""
    change = IN_NOISE.get(trial.kind, ((0, 1), (1, 1)))
    weight = WEIGHTS[trial.kind] * (1 if trial.text else NOT_RUSSIAN)
    return weight * float(np.interp(trial.features.whole["clarity"], *change))


class _Networks(nn.Module):
    """The trainable twin of `ConfidenceModel`, for a batch of standardized measures."""

    def __init__(self, of_sound: int, of_whole: int) -> None:
        super().__init__()

        def matrix(rows: int, *columns: int) -> nn.Parameter:
            return nn.Parameter(torch.randn(NETWORKS, rows, *columns) / (2 * rows) ** 0.5)

        self.sound, self.context = matrix(of_sound, UNITS), matrix(of_whole + 1, UNITS)
        self.hidden, self.output = matrix(2 * UNITS + of_whole + 1, HIDDEN), matrix(HIDDEN + 1)

    def forward(self, sounds: Tensor, present: Tensor, whole: Tensor) -> Tensor:
        """Each network's log odds that each trial is right.

        (trials, sounds, measures), (trials, sounds), (trials, measures) -> (nets, trials).
        """
        whole = functional.pad(whole, (0, 1), value=1)
        scores = (
            torch.einsum("tsm,nmu->ntsu", sounds, self.sound) + (whole @ self.context)[:, :, None]
        )
        scores = scores.relu() * present[:, :, None]
        pooled = [scores.sum(2).log1p(), scores.max(2).values, whole.expand(NETWORKS, -1, -1)]
        hidden = functional.pad((torch.cat(pooled, 2) @ self.hidden).tanh(), (0, 1), value=1)
        return (hidden @ self.output[:, :, None])[:, :, 0] * 3


@dataclass(frozen=True)
class _Scale:
    mean: np.ndarray
    spread: np.ndarray

    @classmethod
    def of(cls, rows: np.ndarray) -> "_Scale":
        return cls(rows.mean(axis=0), np.maximum(rows.std(axis=0), 0.05))

    def apply(self, rows: np.ndarray) -> Tensor:
        return torch.tensor((rows - self.mean) / self.spread, dtype=torch.float32)

    def fold(self, weights: np.ndarray, biases: np.ndarray) -> None:
        """Change a layer in place, so that it takes the measures as they are."""
        weights /= self.spread[:, None]
        biases -= self.mean @ weights


def fit_confidence(trials: list[Trial]) -> ConfidenceModel:
    """A confidence model fitted to whether each trial is right, by weighted cross-entropy."""
    torch.manual_seed(0)
    rng, fits = np.random.default_rng(0), [trial.features for trial in trials]
    names = list(fits[0].whole)
    wholes = np.array([[fit.whole[name] for name in names] for fit in fits])
    sounds = np.concatenate([fit.sounds for fit in fits])
    of_whole, of_sound = _Scale.of(wholes), _Scale.of(sounds)
    # Trials of about one length go together, to save padding.
    order = np.argsort([len(fit.sounds) + 4 * rng.random() for fit in fits])
    batches = [
        (
            nn.utils.rnn.pad_sequence([of_sound.apply(fits[n].sounds) for n in chosen], True),
            nn.utils.rnn.pad_sequence([torch.ones(len(fits[n].sounds)) for n in chosen], True),
            of_whole.apply(wholes[chosen]),
            torch.tensor([float(trials[n].right) for n in chosen]).expand(NETWORKS, -1),
            torch.tensor([weight(trials[n]) for n in chosen]),
        )
        for chosen in np.array_split(order, max(len(order) // BATCH, 1))
    ]
    networks = _Networks(len(of_sound.mean), len(names))
    optimizer = torch.optim.AdamW(networks.parameters(), weight_decay=DECAY)
    cycle = torch.optim.lr_scheduler.OneCycleLR(optimizer, RATE, EPOCHS * len(batches))
    for index in np.concatenate([rng.permutation(len(batches)) for _ in range(EPOCHS)]):
        *inputs, right, weights = batches[index]
        optimizer.zero_grad()
        functional.binary_cross_entropy_with_logits(networks(*inputs), right, weights).backward()
        optimizer.step()
        cycle.step()

    sound, context, hidden, output = (p.detach().numpy() for p in networks.parameters())
    of_sound.fold(sound, context[:, -1])
    of_whole.fold(context[:, :-1], context[:, -1])
    of_whole.fold(hidden[:, 2 * UNITS : -1], hidden[:, -1])
    ranges = (np.array([rows.min(axis=0), rows.max(axis=0)], "f") for rows in (wholes, sounds))
    return ConfidenceModel(names, sound, context, hidden, output * 3, *ranges)


def fit_both(trials: list[Trial]) -> Models:
    """The models for the small encoder alone, and for rescored utterances."""
    small = fit_confidence([trial for trial in trials if trial.first is None])
    second = [
        replace(t, features=with_first_pass(t.features, t.first, small.confidence(t.first)))
        for t in trials
        if t.first
    ]
    return small, fit_confidence(second)


@dataclass(frozen=True)
class Judged:
    """A trial with the features that it would be decided by, and the confidence model for them."""

    trial: Trial
    model: ConfidenceModel

    @property
    def size(self) -> str:
        """Whether the trial is one of the `small` model, or one with the `large` one installed."""
        return "small" if self.trial.first is None else "large"


def as_decided(trial: Trial, small: ConfidenceModel, large: ConfidenceModel) -> Judged:
    """A trial as the decoder would judge it. Rescoring counts only if it was called for."""
    if trial.first is None:
        return Judged(trial, small)
    confidence = small.confidence(trial.first)
    if not is_doubtful(trial.first, confidence):
        return Judged(replace(trial, features=trial.first), small)
    features = with_first_pass(trial.features, trial.first, confidence)
    return Judged(replace(trial, features=features), large)


def cross_validated(trials: list[Trial]) -> list[Judged]:
    """Each source's trials of plain vocabularies, judged by models fitted to the other sources."""

    def run(folds: Sequence[set[str]], _: np.random.Generator) -> Iterator[tuple[set[str], Models]]:
        torch.set_num_threads(1)
        return ((fold, fit_both([t for t in trials if t.corpus not in fold])) for fold in folds)

    plain = [trial for trial in trials if not trial.features.whole["is_run"]]
    return [
        as_decided(trial, *models)
        for fold, models in shared_out(run, FOLDS)
        for trial in plain
        if trial.corpus in fold
    ]


def report_reliability(title: str, judged: list[Judged], needed: float) -> None:
    """Log how often each kind of trial fires, and how often each confidence is right."""
    for size in ("small", "large"):
        log.info("with the %s model, %s:", size, title)
        some = (one for one in judged if one.size == size)
        _report([(one.trial, *judge(one.trial.features, one.model, needed)) for one in some])


def _report(outcomes: list[_Outcome]) -> None:
    fired = defaultdict(list)
    for t, _, reason in outcomes:
        fired[t.corpus, t.kind].append(not reason and (t.right or t.kind not in MEANT))
    for (corpus, kind), flags in sorted(fired.items()):
        log.info("%s, %s: %.1f%% of %d fire", corpus, kind, 100 * np.mean(flags), len(flags))
    rows = [(confidence, trial.right, weight(trial)) for trial, confidence, _ in outcomes]
    confidence, right, weights = np.array(rows).T
    for low, high in pairwise(BANDS):
        band = (low <= confidence) & (confidence < high)
        if not band.any():
            continue
        said, was = (np.average(x[band], weights=weights[band]) for x in (confidence, right))
        log.info("confidence %.2f: right %.2f, of %d trials", said, was, band.sum())


def save_confidence(model: ConfidenceModel, path: Path) -> None:
    """Write the model's weights and the names of its measures as an .npz file."""
    np.savez_compressed(path, **vars(model))
