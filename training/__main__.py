"""Makes everything in `slukh/model/` from public sources; docs/model.md describes the recipe.

Each step keeps its result in the work folder, so a run that was stopped goes on where it was.
"""

import argparse
import copy
import json
import logging
import shutil
import subprocess
from pathlib import Path

import numpy as np
import torch

from slukh import load_settings
from slukh.acoustics.encoder import Encoder
from slukh.graph.word_list import pack
from slukh.installing.hub import from_hub
from slukh.installing.large import Adapters, build
from slukh.runtime import resources
from slukh.runtime.storage import replace_file
from slukh.voices.voice import Voice
from training import adapting, calibration, dictation, hearings, sources, trials
from training.bridging import bridge
from training.export import export
from training.fitting import Schedule, blend, fit, label
from training.foundation import build_foundation
from training.material import Material
from training.network import PhonemeEncoder
from training.phrases import RESPELLED, kept_out_phrases
from training.restoring import restore
from training.running import kept
from training.words import Words, real_words

RELEASE = "489a398"
TUNING = Schedule(
    steps=2400,
    batch_s=24,
    encoder_rate=6e-5,
    head_rate=3e-4,
    smoothing=0.01,
    by_frame=0.06,
    by_sequence=3,
    by_silence=0.5,
)
UNTUNED_SHARE = 0.3
LARGE = Schedule(
    steps=2600,
    batch_s=12,
    encoder_rate=1.2e-3,
    head_rate=3e-3,
    smoothing=0.01,
    by_frame=0.25,
    by_sequence=2.5,
)
# The share of the speech with no text that tuning hears, as the first encoder labels it.
LABELLED_STRIDE = 8
BRIDGE_BATCHES = 30
TINY_STRIDE = 25
FOUNDATION = (resources.ENCODER.name, resources.STOCK_VOICE.name, resources.LETTER_PAIRS.name)


def released_files(folder: Path) -> Path:
    """Write the released foundation into `folder`, from the repository's history, and return it."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in FOUNDATION:
        command = ["git", "show", f"{RELEASE}:realtime/slukh/model/{name}"]
        (folder / name).write_bytes(subprocess.check_output(command, cwd=Path(__file__).parent))
    return folder


def train(
    material: Material, first: PhonemeEncoder, released: Path, output: Path, *, tiny: bool
) -> None:
    """Write the encoder that goes on from `first`, its bridge, and the large one's adapters."""
    work, network = material.work, copy.deepcopy(first)
    export(first, material.prior, work / "first.onnx")
    aligner = Encoder(work / "first.onnx")
    some = material.voices[::LABELLED_STRIDE]
    corpora = material.everything(
        aligner, kept(work / "labelled.pickle", lambda: label(network, some))
    )
    backgrounds = material.backgrounds(corpora[1].clips)
    fit(network, corpora, backgrounds, TUNING.sized(tiny), work / "tuned.pt", material.prior)
    blend(network, first, UNTUNED_SHARE)
    export(network, material.prior, output / resources.ENCODER.name)
    new, old = Encoder(output / resources.ENCODER.name), Encoder(released)
    found = bridge(new, old, corpora, backgrounds, 2 if tiny else BRIDGE_BATCHES)
    np.savez_compressed(output / resources.BRIDGES.name, **{old.digest: found.astype(np.float16)})

    torch.manual_seed(0)
    large = adapting.large()
    fit(large, corpora, backgrounds, LARGE.sized(tiny), work / "large.pt", material.prior)
    adapting.save_adapters(large, material.prior, output / resources.ADAPTERS.name)


def built_large(adapters: Path, work: Path) -> Encoder:
    """The large encoder, built from its adapters as a user's machine builds it."""
    content = build(from_hub(), Adapters.load(adapters), lambda _: None)
    return Encoder(replace_file(work / "large.onnx", content))


def hear_kept_out(material: Material, encoder: Encoder) -> list[hearings.Heard]:
    """The encoder's evidence for held-out phrases, foreign talk and noises; cached on disk."""

    def hear() -> list[hearings.Heard]:
        transcribed = material.transcribed(encoder)
        phrases = kept_out_phrases(material.debian, {n: transcribed[n] for n in RESPELLED}, encoder)
        how = material.voices, encoder, material.backgrounds([]), material.stride
        return [
            *hearings.hear(phrases, *how),
            *hearings.hear_noises(material.noises["effects"], *how),
        ]

    return kept(material.work / f"{encoder.digest[:12]}.heard.pickle", hear)


def calibrate(material: Material, output: Path, words: Words) -> list[trials.Trial]:
    """Write both confidence models and dictation's prior, and return the trials."""
    encoder, dictionary = Encoder(output / resources.ENCODER.name), material.dictionary
    large = built_large(output / resources.ADAPTERS.name, material.work)
    heard = hear_kept_out(material, encoder)
    with np.load(output / resources.STOCK_VOICE.name) as arrays:
        templates = Voice.from_arrays(arrays).templates

    def decode() -> list[trials.Trial]:
        real = trials.with_foreign_words(words, heard, dictionary)
        listeners = trials.Listeners(templates, real, large)
        return [
            *trials.run_trials(heard, dictionary, listeners),
            *trials.run_trials_in_any_order(heard, dictionary, listeners),
        ]

    name = f"{encoder.digest[:12]}.{large.digest[:12]}.features.pickle"
    results = kept(material.work / name, decode)
    models = calibration.fit_both(results)
    for model, file in zip(models, (resources.CONFIDENCE, resources.LARGE_CONFIDENCE), strict=True):
        calibration.save_confidence(model, output / file.name)

    spoken = dictation.spoken_formulas(material.stride)
    formulas = hearings.hear_phrases(spoken, encoder, material.backgrounds([]))
    prior = dictation.fit_prior(formulas, heard, results, models[0], templates)
    (output / resources.DICTATION_PRIOR.name).write_text(json.dumps(vars(prior)) + "\n", "utf-8")
    return results


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("--work", type=Path, default=sources.WORK, help="takes about 8 GB")
    parser.add_argument("--from-nothing", action="store_true", help="do not go on from a release")
    parser.add_argument("--tiny", action="store_true", help="only try every step; ships nothing")
    parser.add_argument("--calibrate-only", action="store_true", help="keep both encoders")
    options = parser.parse_args()
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("training").setLevel(logging.INFO)

    work = options.work / "-".join(
        ["steps", *["anew"] * options.from_nothing, *["tiny"] * options.tiny]
    )
    output = work / "model" if options.tiny else resources.ENCODER.parent
    output.mkdir(parents=True, exist_ok=True)
    material = Material(options.work, work, TINY_STRIDE if options.tiny else 1)
    if not options.calibrate_only:
        released = first = released_files(work / "released")
        encoder, *unchanged = FOUNDATION
        if options.from_nothing:
            (first := work / "foundation").mkdir(exist_ok=True)
            network = build_foundation(material, first, tiny=options.tiny)
        else:
            network = restore(released / encoder)
        for name in unchanged:
            shutil.copy(first / name, output)
        train(material, network, released / encoder, output, tiny=options.tiny)

    words = kept(work / "words.pickle", lambda: real_words(options.work))
    # Not compressed: it is read at every start.
    np.savez(output / resources.WORDS.name, **pack(words))
    results = calibrate(material, output, words)
    calibration.report_reliability(results, 1 - load_settings().sensitivity)


if __name__ == "__main__":
    main()
