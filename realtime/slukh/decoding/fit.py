"""How well a phrase fits what was heard, as the numbers that confidence is computed from.

The basic quantity is a frame's *shortfall*: how much likelier, in log units, the best phoneme of
all is than the sound that the phrase puts there. A rhyme has a small shortfall on the whole and a
large one in one place, so most measures look at the worst places.
"""

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.decoding.search import Candidate
from slukh.russian.phonemes import PHONEMES, VOWELS
from slukh.russian.similarity import are_kin
from slukh.units import Floats
from slukh.vocabulary.lexicon import SILENT_UNIT, STATES_PER_SOUND, Level

# A rival further behind than this says nothing more, and a small vocabulary has none nearer.
WIDEST_MARGIN = 12.0
CLEAREST_DB = 30.0

_KIN = np.array([[are_kin(a, b) for b in PHONEMES] for a in PHONEMES], np.float32)


def measure_fit(
    phrase: Candidate, level: Level, evidence: Evidence, margin: float
) -> dict[str, float]:
    """`margin` is the phrase's lead over its best rival."""
    posteriors, allowed = evidence.posteriors, level.members.T[phrase.path]
    best = np.log(posteriors.max(axis=1))
    own = np.log((posteriors * allowed).sum(axis=1))
    shortfall = np.maximum(best - own, 0)
    # The same, with a slip of voice, softness or stress forgiven: an odd voice makes many.
    gross = np.maximum(best - np.log((posteriors * (allowed @ _KIN > 0)).sum(axis=1)), 0)

    sounding = phrase.path != SILENT_UNIT
    speech = sounding | evidence.spoken
    sounds = [slice(first, last) for first, last in phrase.spans]
    lengths = phrase.spans[:, 1] - phrase.spans[:, 0]
    usual = [level.sounds[unit][0] for unit in phrase.units]
    is_vowel = np.array([phoneme in VOWELS for phoneme in usual])
    is_stressed = np.array([phoneme.isupper() for phoneme in usual])
    is_firm = ~is_vowel & np.array([phoneme[0] not in "йв" for phoneme in usual])
    means = np.array([shortfall[sound].mean() for sound in sounds])
    faintness = np.array([-own[sound].max() for sound in sounds])
    gross_sums = np.array([gross[sound].sum() for sound in sounds])
    # A poor fit means more where the encoder is sure of something else.
    contradiction = shortfall * np.exp(best)
    measures = {
        "mean": shortfall[speech].mean(),
        "total": np.log1p(shortfall.sum()),
        "gross_mean": gross[speech].mean(),
        "gross_worst_sound": np.log1p(gross_sums.max()),
        "worst_sound": means.max(),
        "second_worst_sound": _second(means),
        "worst_consonant": means[is_firm].max(initial=0),
        "worst_stressed_vowel": means[is_stressed].max(initial=0),
        "first_sound": means[0],
        "last_sound": means[-1],
        "faintest_sound": faintness.max(),
        "second_faintest_sound": _second(faintness),
        "faintest_consonant": faintness[is_firm].max(initial=0),
        "faintest_vowel": faintness[is_vowel].max(initial=0),
        "worst_100_ms": _worst_window(shortfall, 5),
        "worst_200_ms": _worst_window(shortfall, 10),
        "worst_400_ms": _worst_window(shortfall, 20),
        "contradiction": _worst_window(contradiction, 5),
        "unexplained_speech": np.log1p(shortfall[~sounding].sum()),
        "inner_silence": np.log1p(phrase.spans[-1, 1] - phrase.spans[0, 0] - lengths.sum()),
        "squeezed_sounds": np.mean(lengths <= STATES_PER_SOUND),
        "longest_sound": np.log(lengths.max() / lengths.mean()),
        "pace": np.log(lengths.mean()),
        "length": np.log(len(sounds)),
        "doubt": -best[speech].mean(),
        "clarity": min(evidence.clarity_db(), CLEAREST_DB),
        "margin": margin_measure(margin),
    }
    return {name: float(value) for name, value in measures.items()}


def margin_measure(margin: float) -> float:
    return float(np.log1p(np.clip(margin, 0, WIDEST_MARGIN)))


def _second(values: Floats) -> float:
    return float(np.sort(np.append(values, 0))[-2])


def _worst_window(shortfall: Floats, frames: int) -> float:
    return float(np.convolve(shortfall, np.ones(frames)).max() / frames)
