"""Learns a speaker's voice from their takes."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from slukh.acoustics.features import ALIGNMENT_SYSTEM, SYSTEMS
from slukh.acoustics.templates import Templates, learn_templates
from slukh.alignment import tkachenko
from slukh.alignment.aligner import align_text, usual_durations
from slukh.enrolment.takes import LEVELS, Take
from slukh.voices.correcting import fit_correction
from slukh.voices.lessons import lesson_of
from slukh.voices.voice import Voice, stock_voice

if TYPE_CHECKING:
    from slukh.acoustics.encoder import Encoder

TEMPLATES_PER_PHONEME = 8
# Without the encoder, labels come from another voice's centroids. Each round re-labels the takes
# with the speaker's own, and few centroids at first keep early mistakes from being learned.
CENTROIDS_BY_ROUND = (1, 1, 2, 4)


def learn_voice(takes: list[Take], encoder: "Encoder | None") -> Voice:
    """The voice learned from the takes. `encoder` is the one that labelled them, if one did."""
    stock = stock_voice()
    lessons = tuple(lesson_of(t.vectors[LEVELS], t.labels) for t in takes if LEVELS in t.vectors)
    if encoder is None:
        for count in CENTROIDS_BY_ROUND:
            centroids = _learn(takes, ALIGNMENT_SYSTEM, count, stock.centroids)
            takes = [_relabel(take, centroids) for take in takes]
    return Voice(
        {n: _learn(takes, n, TEMPLATES_PER_PHONEME, stock.templates[n]) for n in SYSTEMS},
        _learn(takes, ALIGNMENT_SYSTEM, TEMPLATES_PER_PHONEME, stock.centroids),
        usual_durations([take.labels for take in takes], stock.durations),
        fit_correction(lessons, encoder) if encoder and lessons else None,
        lessons,
    )


def _learn(takes: list[Take], system: str, count: int, fallback: Templates) -> Templates:
    vectors = np.concatenate([take.vectors[system] for take in takes])
    return learn_templates(vectors, np.concatenate([t.labels for t in takes]), count, fallback)


def _relabel(take: Take, centroids: Templates) -> Take:
    likeness = tkachenko.likeness(take.vectors[ALIGNMENT_SYSTEM], centroids)
    return replace(take, labels=align_text(take.text, likeness, stock_voice().durations).labels())
