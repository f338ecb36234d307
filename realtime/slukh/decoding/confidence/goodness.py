"""Goodness of pronunciation: how well each sound of a phrase fits what was heard.

The basic quantity is a frame's *deficit*: how much likelier, in log units, the best phoneme of all
is than the sound that the phrase puts there. A rhyme has a small deficit on the whole and a large
one in one place, so each sound is measured too, and the worst places of the whole.
"""

from collections.abc import Sequence
from functools import cache
from math import log, log1p

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.decoding.confidence.word_competitors import Competitors
from slukh.decoding.confidence.word_features import measure_competition
from slukh.decoding.search.nbest import Candidate
from slukh.graph.lexicon import SILENT_UNIT, Level
from slukh.russian.phonemes import PHONEMES, SILENCE_INDEX, STRESSED_VOWELS, VOWELS
from slukh.russian.pronunciation import Sound
from slukh.russian.similarity import are_kin
from slukh.units import Flags, Floats

CLEAREST_DB = 30.0
# Sounds of one kind are missed about equally often: a й or a в often, a sibilant hardly ever.
KINDS = ("".join(STRESSED_VOWELS), "ауэиыъь", "птк", "бдг", "сзцшжщч", "фх", "мн", "лр", "йв")

CONFUSABLE = np.array([[are_kin(a, b) for b in PHONEMES] for a in PHONEMES], np.float32)
_IS_VOWEL = np.array([phoneme in VOWELS for phoneme in PHONEMES], np.float32)


def measure_goodness(
    phrase: Candidate, level: Level, evidence: Evidence, each_word: Sequence[Competitors] = ()
) -> tuple[dict[str, float], Floats]:
    """The measures of the whole phrase by name, and those of each sound; (sounds, measures)."""
    posteriors, allowed = evidence.posteriors, level.members.T[phrase.path]
    best = np.log(posteriors.max(axis=1))
    own = np.log((posteriors * allowed).sum(axis=1))
    # The same, with a slip of voice, softness or stress forgiven: an odd voice makes many.
    forgiven = allowed @ CONFUSABLE > 0
    kin = np.log((posteriors * forgiven).sum(axis=1))
    deficit, gross = np.maximum(best - own, 0), np.maximum(best - kin, 0)
    vowel, silence = posteriors @ _IS_VOWEL, posteriors[:, SILENCE_INDEX]

    sounding = phrase.path != SILENT_UNIT
    speech = sounding | evidence.spoken
    lengths = phrase.spans[:, 1] - phrase.spans[:, 0]
    kinds = np.array([_kind(level.sounds[unit]) for unit in phrase.units.tolist()])
    # A poor fit means more where the encoder is sure of something else.
    contradiction = gross * np.exp(best)
    by_frame = np.array([deficit, gross, -best, vowel, silence, own, kin, contradiction]).T
    # A last sound that runs to the end needs no edge there.
    edges = phrase.spans.ravel()[: -1 if sounding[-1] else None]
    sums = np.add.reduceat(by_frame[:, :5], edges)[::2]
    peaks = np.maximum.reduceat(by_frame[:, 5:], edges)[::2]
    said, spoken = int(lengths.sum()), np.count_nonzero(speech)
    pace, ends = said / len(lengths), np.zeros((len(lengths), 2))
    ends[0, 0] = ends[-1, 1] = 1
    sounds = np.column_stack(
        [
            sums / lengths[:, None],
            np.log1p(sums[:, :2]),
            peaks,
            np.log(lengths),
            np.log(lengths / pace),
            ends,
            kinds,
        ]
    )
    is_vowel = vowel > 0.5
    syllables = np.count_nonzero(is_vowel[1:] != is_vowel[:-1]) / 2 - kinds[:, :2].sum()
    heard, stray = _count_sounds(posteriors, forgiven)
    whole = {
        "mean": deficit @ speech / spoken,
        "total": log1p(deficit.sum()),
        "gross_mean": gross @ speech / spoken,
        "usual_sound": np.sort(sums[:, 0] / lengths)[len(lengths) // 2],
        "worst_100_ms": _worst_window(deficit, 5),
        "worst_200_ms": _worst_window(deficit, 10),
        "worst_400_ms": _worst_window(deficit, 20),
        "contradiction": _worst_window(contradiction, 5),
        "unexplained_speech": log1p(deficit @ ~sounding),
        "inner_silence": log1p(phrase.spans[-1, 1] - phrase.spans[0, 0] - said),
        "extra_syllables": min(max(syllables, -3), 3),
        "stray_sounds": log1p(stray),
        "stray_share": stray / len(lengths),
        "sounds_heard": log((heard + 1) / (len(lengths) + 1)),
        "pace": log(pace),
        "length": log(len(lengths)),
        "doubt": -best @ speech / spoken,
        "clarity": min(evidence.snr_db(), CLEAREST_DB),
        # Where words may come in any order, some run of short ones fits almost anything.
        "free_words": sum(arc.cost > 0 for arc in phrase.arcs) / len(lengths),
        "is_run": any(arc.cost for arc in phrase.arcs),
    }
    whole = measure_competition(each_word, phrase, deficit) | whole
    return {name: float(value) for name, value in whole.items()}, sounds.astype(np.float32)


@cache
def _kind(sound: Sound) -> list[bool]:
    """Flags for which of `KINDS` a sound is, and one for whether it is a soft consonant."""
    return [*(sound[0][0] in letters for letters in KINDS), sound[0].endswith("'")]


def _count_sounds(posteriors: Floats, forgiven: Flags) -> tuple[float, float]:
    """Soft counts of the sounds that were heard, and of those that the phrase leaves out.

    A sound is a run of one likeliest phoneme, and counts as much as its peak posterior.
    """
    best = posteriors.argmax(axis=1)
    starts = np.concatenate([[True], best[1:] != best[:-1]]).nonzero()[0]
    peaks = np.maximum.reduceat(posteriors.max(axis=1), starts) * (best[starts] != SILENCE_INDEX)
    is_used = np.logical_or.reduceat(forgiven[np.arange(len(best)), best], starts)
    return float(peaks.sum()), float(peaks[~is_used].sum())


def _worst_window(deficit: Floats, frames: int) -> float:
    """The largest mean deficit in any window of so many frames.

    No deficit is negative, so a window gains nothing by hanging over an end.
    """
    sums = np.add.accumulate(deficit)
    sums[frames:] -= sums[:-frames]
    return float(sums.max()) / frames
