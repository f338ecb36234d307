"""The stage that fits confidence to the networks in a folder."""

import json
from dataclasses import asdict
from functools import partial
from pathlib import Path

import numpy as np

from slukh import load_settings
from slukh.acoustics.attention import AttentionModel
from slukh.acoustics.encoder import Encoder
from slukh.runtime import resources
from slukh.runtime.storage import digest_of
from slukh.voices.voice import Voice
from training import attention_calibration, calibration, dictation, export, hearings, trials
from training.calibration import Judged
from training.hearings import Heard
from training.material import Material
from training.phrases import RESPELLED, kept_out_phrases
from training.running import kept
from training.sources import Labelled
from training.words import Words


def calibrate(material: Material, real: list[Labelled], folder: Path, words: Words) -> None:
    """Write both confidence models, the attention models' weights and dictation's prior.

    `real` is speech that was kept out of training. It also logs how each source fares.
    """
    encoder, dictionary = Encoder(folder / resources.ENCODER.name), material.dictionary
    large = export.built_large(folder / resources.ADAPTERS.name, material.work)
    heard = _hear_kept_out(material, real, encoder)
    with np.load(folder / resources.STOCK_VOICE.name) as arrays:
        templates = Voice.from_arrays(arrays).templates

    def decode() -> list[trials.Trial]:
        listed = trials.with_foreign_words(words, heard, dictionary)
        listeners = trials.Listeners(templates, listed, large)
        return [
            *trials.run_trials(heard, dictionary, listeners),
            *trials.run_trials_in_any_order(heard, dictionary, listeners),
        ]

    stem = material.work / f"{encoder.digest[:12]}-{large.digest[:12]}"
    results = kept(stem.with_suffix(".features.pickle"), decode)
    judged = kept(stem.with_suffix(".judged.pickle"), lambda: calibration.cross_validated(results))
    models = calibration.fit_both(results)
    for model, file in zip(models, (resources.CONFIDENCE, resources.LARGE_CONFIDENCE), strict=True):
        calibration.save_confidence(model, folder / file.name)
    _weigh_attention(judged, heard, words, folder, stem)

    spoken = kept(
        material.work / "formulas.pickle", lambda: dictation.spoken_formulas(material.stride)
    )
    formulas = hearings.hear_phrases(spoken, encoder, material.backgrounds([]))
    prior = dictation.fit_prior(formulas, heard, results, models[0], templates)
    (folder / resources.DICTATION_PRIOR.name).write_text(json.dumps(vars(prior)) + "\n", "utf-8")


def _hear_kept_out(material: Material, real: list[Labelled], encoder: Encoder) -> list[Heard]:
    """The encoder's evidence for held-out phrases, foreign talk and noises; cached on disk."""

    def hear() -> list[Heard]:
        transcribed = material.transcribed(encoder)
        foreign = {name: transcribed[name] for name in RESPELLED}
        phrases = kept_out_phrases(material.debian, real, foreign, encoder)
        how = material.voices, encoder, material.backgrounds([]), material.stride
        return [
            *hearings.hear(phrases, *how),
            *hearings.hear_noises(material.noises["effects"], *how),
        ]

    return kept(material.work / f"{encoder.digest[:12]}.heard.pickle", hear)


def _weigh_attention(
    judged: list[Judged], heard: list[Heard], words: Words, folder: Path, stem: Path
) -> None:
    halves = [
        folder / half.name for half in (resources.ATTENTION_ENCODER, resources.ATTENTION_DECODER)
    ]
    adapters, weights, attended = folder / resources.ATTENTION_ADAPTERS.name, {}, []
    models = {
        "small": (halves[0], AttentionModel(*halves)),
        "large": (adapters, export.built_large_attention(adapters, stem.parent)),
    }
    for size, (file, model) in models.items():
        own = [one for one in judged if one.size == size]
        ask = partial(attention_calibration.opinions_of, own, heard, model)
        opinions = kept(stem.with_suffix(f".{digest_of(file)[:12]}.opinions.pickle"), ask)
        weights[size] = asdict(attention_calibration.fit_weights(own, opinions, words))
        attended += attention_calibration.cross_validated(own, opinions, words)
    text = json.dumps(weights, indent=2) + "\n"
    (folder / resources.ATTENTION_CONFIDENCE.name).write_text(text, "utf-8")
    needed = 1 - load_settings().sensitivity
    calibration.report_reliability("by the phonemes alone", judged, needed)
    calibration.report_reliability("and its attention model", attended, needed)
