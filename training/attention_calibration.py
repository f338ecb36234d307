"""Fits how much each attention model's opinion counts, on the trials that it is asked about."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from slukh.acoustics.attention import AttentionModel
from slukh.decoding.confidence.attention_features import Opinion, opinion_of
from slukh.decoding.confidence.attention_weights import AttentionConfidence
from slukh.decoding.second_pass import is_open_to_attention
from slukh.russian.spelling import plain_spelling
from training import calibration, sources
from training.calibration import Judged
from training.hearings import Heard
from training.phrases import RESPELLED
from training.regression import logistic_regression
from training.running import shared_out
from training.trials import Trial
from training.words import Words

# These voices say no Russian words. They stand for the names in a user's list, which are few.
RESPELLED_WEIGHT = 0.1
# The large model hears enough to afford a stricter prior: near misses count this many times more.
NEAR_MISS_WEIGHTS = {"small": 1.0, "large": 1.7}
# The edges, in Zipf frequency, between words that are unlisted, rare, usual and common.
RARITIES = (1, 3, 4)

Opinions = dict[tuple[int, str], Opinion]
"""By the number of the hearing, and the text of the best phrase."""


def opinions_of(judged: list[Judged], hearings: list[Heard], model: AttentionModel) -> Opinions:
    """The model's opinion of each doubtful trial's best phrase."""
    asked = defaultdict(list)
    for one in filter(_is_asked, judged):
        asked[one.trial.hearing].append(one.trial)

    def run(some: Sequence[list[Trial]], _: np.random.Generator) -> Iterator[tuple]:
        for trials in some:
            number = trials[0].hearing
            memory = model.encode(hearings[number].evidence.cut(*trials[0].speech).power)
            for text in sorted({trial.features.meaning.text for trial in trials}):
                yield (number, text), opinion_of(model, memory, _words(text))

    return dict(shared_out(run, [*asked.values()]))


def fit_weights(judged: list[Judged], opinions: Opinions, words: Words) -> AttentionConfidence:
    """The weights that best tell the right trials from the wrong, among the doubtful."""
    rows = [
        (one, weight, opinions[_key(one.trial)].measures)
        for one, weight in zip(judged, _weights(judged, words), strict=True)
        if _is_asked(one)
    ]
    measures = [[1, one.model.log_odds(one.trial.features), *own.values()] for one, _, own in rows]
    right, weights = [one.trial.right for one, _, _ in rows], [weight for _, weight, _ in rows]
    bias, earlier, *rest = logistic_regression(measures, right, weights)
    return AttentionConfidence(bias, earlier, dict(zip(rows[0][2], rest, strict=True)))


def cross_validated(judged: list[Judged], opinions: Opinions, words: Words) -> Iterator[Judged]:
    """The trials after the second pass, each with weights that were fitted to other sources."""
    for fold in calibration.FOLDS:
        weights = fit_weights([j for j in judged if j.trial.corpus not in fold], opinions, words)
        for one in (one for one in judged if one.trial.corpus in fold):
            features = one.trial.features
            if _is_asked(one):
                shift = weights.shift(opinions[_key(one.trial)], one.model.log_odds(features))
                features = replace(features, penalty=features.penalty - shift)
            yield replace(one, trial=replace(one.trial, features=features))


def _weights(judged: list[Judged], words: Words) -> np.ndarray:
    """Each trial's weight, such that wrong phrases are as often rare as right ones are.

    Most wrong ones are invented or drawn from a dictionary. Without this, the decoder's dislike of
    rare words would pass for good hearing, and a user's own rare words would be rejected.
    """
    trials = [one.trial for one in judged]
    zipfs = {plain_spelling(word): zipf for word, (zipf, _) in words.items()}
    texts = (trial.features.meaning.text for trial in trials)
    rarity = np.digitize([min(zipfs.get(w, 0) for w in _words(text)) for text in texts], RARITIES)
    right = np.array([trial.right for trial in trials])
    weights = np.array([_prior_weight(one) for one in judged])
    of_right, of_wrong = (
        np.bincount(rarity, weights * side, len(RARITIES) + 1) / (weights @ side)
        for side in (right, ~right)
    )
    return weights * np.where(right, 1, (of_right / (of_wrong + 1e-9))[rarity])


def _prior_weight(one: Judged) -> float:
    of_source = RESPELLED_WEIGHT if one.trial.corpus in RESPELLED else 1
    of_kind = NEAR_MISS_WEIGHTS[one.size] if one.trial.kind == "near miss" else 1
    return calibration.weight(one.trial) * of_source * of_kind


def _is_asked(one: Judged) -> bool:
    return is_open_to_attention(one.model.confidence(one.trial.features))


def _key(trial: Trial) -> tuple[int, str]:
    return trial.hearing, trial.features.meaning.text


def _words(text: str) -> list[str]:
    return sources.words_in(plain_spelling(text))
