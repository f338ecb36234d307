"""The stock voice: templates, centroids and durations for speakers who have not enrolled."""

from collections import defaultdict

import numpy as np

from slukh.acoustics.features import ALIGNMENT_SYSTEM, SYSTEMS, extract_features, mel_cepstra
from slukh.acoustics.spectrum import SPECTRA_PER_FRAME, power_spectra
from slukh.acoustics.templates import learn_templates
from slukh.alignment.aligner import usual_durations
from slukh.voices.voice import Voice
from training.distortion import Backgrounds, mix
from training.sources import Labelled

TEMPLATES_PER_PHONEME = 16
# A frame of another language is used only where the teacher is this sure of it.
SURE = 0.6


def learn_stock_voice(
    russian: list[Labelled], others: list[Labelled], backgrounds: Backgrounds
) -> Voice:
    """The stock voice, with templates from all the voices and durations from the Russian one."""
    rng = np.random.default_rng(0)
    vectors, labels = defaultdict(list), []
    for clip in (*russian[::6], *others[::8]):
        noise = backgrounds.draw(len(clip.samples), rng)
        spectra = power_spectra(mix(clip.samples, clip.samples.std(), noise, rng.uniform(20, 60)))
        sure = np.flatnonzero(clip.targets.max(axis=1) > SURE)
        labels.append(clip.targets.argmax(axis=1)[sure])
        for name, rows in (
            extract_features(spectra) | {ALIGNMENT_SYSTEM: mel_cepstra(spectra)}
        ).items():
            vectors[name].append(rows[sure * SPECTRA_PER_FRAME])
    learned = {
        name: learn_templates(np.concatenate(rows), np.concatenate(labels), TEMPLATES_PER_PHONEME)
        for name, rows in vectors.items()
    }
    timed = [clip.targets.argmax(axis=1).repeat(SPECTRA_PER_FRAME) for clip in russian]
    voters = {name: learned[name] for name in SYSTEMS}
    return Voice(voters, learned[ALIGNMENT_SYSTEM], usual_durations(timed))
