"""Fits what dictation's language model adds to confidence.

A formula is cheap by that model, and other speech that is forced into its words is dear. There are
no recordings of formulas to fit on, so synthetic ones give the costs, and real words in a loop
stand in for how well such speech fits its sounds.
"""

import logging
import random
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from slukh import load_settings
from slukh.acoustics.templates import Templates
from slukh.decoding.confidence.features import Features
from slukh.decoding.confidence.model import ConfidenceModel
from slukh.decoding.ranking import rank
from slukh.formula.editing.editor import Editor
from slukh.formula.language.phrases import Language, plain
from slukh.formula.listening.bigram import sentences
from slukh.formula.listening.network import Hearing, parts_of, phrases_by_class
from slukh.graph.prior import Prior
from slukh.graph.vocabulary import grammar_of
from slukh.graph.word_list import stock_words
from training import synthesis
from training.hearings import Heard
from training.phrases import Spoken
from training.regression import logistic_regression
from training.running import shared_out
from training.trials import Trial

FORMULAS = 300
# Many people dictate a symbol at a time.
SYMBOLS = (1, 1, 1, 1, 2, 2, 3, 4, 6, 9)
# Syllables are left out, since many of them are letters' names.
OTHER_SPEECH = ("ktuberling", "festvox", "foreign", "noise")
# How much of what a dictating user says is no formula, against 1 for what is.
OTHER_SHARE = 1.0

log = logging.getLogger(__name__)


def spoken_formulas(stride: int) -> list[Spoken]:
    """Synthetic speech of the beginnings of random formulas, as people stop after any symbol."""
    language, chance, rng = Language(), random.Random(1), np.random.default_rng(1)
    classes, spoken = phrases_by_class(language), []
    for sentence in islice(sentences(chance), FORMULAS // stride):
        own = [classes[name] for name in sentence[: chance.choice(SYMBOLS)] if name in classes]
        phrases = [chance.choices([*one], [*one.values()])[0] for one in own]
        parts = (part for phrase in phrases for part in parts_of(phrase, language))
        text = " ".join(word.replace("+", "") for p in parts for word in language.pronounced[p])
        if text:
            samples = synthesis.speak([text], chance.choice(synthesis.VOICES), rng)
            spoken.append(Spoken("formulas", text, samples))
    return spoken


def fit_prior(
    formulas: list[Heard],
    others: list[Heard],
    trials: list[Trial],
    model: ConfidenceModel,
    templates: dict[str, Templates],
) -> Prior:
    """Dictation's prior, by logistic regression of well-decoded formulas against other speech."""
    others = [heard for heard in others if heard.phrase.corpus in OTHER_SPEECH][::3]
    said = [
        c for heard, c in _decoded(formulas, templates) if plain(c.meaning.text) == plain(heard)
    ]
    unsaid = [features for _, features in _decoded(others, templates)]
    in_loops = [
        t.features for t in trials if t.right and not t.first and t.features.whole["is_run"]
    ]
    real = np.random.default_rng(0).choice(len(in_loops), len(said))
    fits = [*(in_loops[index] for index in real), *unsaid]

    odds = [model.log_odds(fit) for fit in fits]
    measures = [[1, *features.wording] for features in (*said, *unsaid)]
    right = [True] * len(said) + [False] * len(unsaid)
    weights = np.where(right, 1, OTHER_SHARE * len(said) / len(others))
    prior = Prior(*logistic_regression(measures, right, weights, odds))
    log.info("dictation: %s, from %d formulas and %d others", prior, len(said), len(unsaid))
    return prior


def _decoded(hearings: list[Heard], templates: dict[str, Templates]) -> list[tuple[str, Features]]:
    language, settings = Language(), load_settings()
    grammar = grammar_of(Hearing(language).vocabulary(Editor(language)))
    active = grammar.active()

    def run(some: Sequence[Heard], _: np.random.Generator) -> Iterator[tuple[str, Features]]:
        for heard in some:
            if features := rank(
                heard.evidence, active, templates, settings, stock_words()
            ).features:
                yield heard.phrase.text, features

    return shared_out(run, hearings)
