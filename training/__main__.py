"""Rebuilds everything in `slukh/model/` from public sources; docs/model.md describes the recipe.

Each step keeps its result in the work folder, so a run that was stopped goes on where it was.
"""

import argparse
import copy
import logging
import pickle
from collections.abc import Callable
from itertools import chain
from pathlib import Path
from typing import TypeVar

import numpy as np
import torch

from slukh import load_settings, resources
from slukh.acoustics.encoder import Encoder
from training import calibration, network, relabelling, sources, synthesis, trials
from training.distortion import Backgrounds
from training.examples import Corpus
from training.export import export
from training.fitting import Schedule, fit, label
from training.letters import write_letter_pairs
from training.phrases import kept_out_phrases
from training.stock_voice import learn_stock_voice
from training.transcripts import transcripts

TEACHER = Schedule(steps=800, batch_s=16, encoder_rate=1e-3, head_rate=3e-3, smoothing=0.02)
STUDENT = Schedule(steps=4000, batch_s=32, encoder_rate=1.5e-4, head_rate=3e-3, smoothing=0.02)
FINAL = Schedule(steps=7000, batch_s=32, encoder_rate=1.3e-4, head_rate=1e-3, smoothing=0.01)
PHRASES_A_VOICE = 720
# Their texts are never trained on, so that they can calibrate.
KEPT_OUT = ("stamps-el", "prompts-it")
# Slavic, and so heard twice as often.
NEAREST = ("stamps-bg", "syllables-uk")

Result = TypeVar("Result")


def kept(path: Path, make: Callable[[], Result]) -> Result:
    """Compute something once. The pickles are this recipe's own, and never ship."""
    if not path.exists():
        path.with_suffix(".partial").write_bytes(pickle.dumps(make()))
        path.with_suffix(".partial").replace(path)
    result: Result = pickle.loads(path.read_bytes())
    return result


def synthesize(dictionary: list[str], aligner: Encoder) -> dict[str, list[sources.Labelled]]:
    rng = np.random.default_rng(0)
    return {
        voice: relabelling.label_synthetic(
            synthesis.draw_phrases(dictionary, PHRASES_A_VOICE, rng), voice, aligner, rng
        )
        for voice in synthesis.VOICES
    }


def transcribe(work: Path, aligner: Encoder) -> dict[str, list[sources.Labelled]]:
    found = transcripts(work).items()
    return {name: relabelling.label_foreign(rows, aligner) for name, rows in found}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("--work", type=Path, default=sources.WORK, help="takes about 8 GB")
    work = parser.parse_args().work
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("training").setLevel(logging.INFO)

    russian = sources.festvox(work)
    voices = kept(work / "voices.pickle", lambda: sources.other_voices(work))
    noises = kept(work / "noises.pickle", lambda: sources.noises(work))
    backgrounds = Backgrounds(noises, voices)
    varied = {"speed": (0.85, 1.32), "stretch": (0.85, 1.6)}

    torch.manual_seed(0)
    teacher = network.teacher()
    fit(
        teacher,
        [Corpus(russian, 1, snr_db=(10, 45), **varied)],
        backgrounds,
        TEACHER,
        work / "teacher.pt",
    )
    others = kept(work / "labelled.pickle", lambda: label(teacher, voices))

    torch.manual_seed(0)
    student = network.student()
    corpora = [
        Corpus(russian, 0.35, snr_db=(0, 45), **varied),
        Corpus(others, 0.65, snr_db=(0, 45), speed=(0.87, 1.15), stretch=(0.85, 1.3)),
    ]
    fit(student, corpora, backgrounds, STUDENT, work / "student.pt")
    prior, dictionary = (
        np.concatenate([c.targets for c in russian]).mean(axis=0),
        sources.dictionary(work),
    )
    export(student, prior, work / "first.onnx")

    aligner = Encoder(work / "first.onnx")
    synthetic = kept(work / "synthetic.pickle", lambda: synthesize(dictionary, aligner))
    transcribed = kept(work / "transcribed.pickle", lambda: transcribe(work, aligner))
    foreign = [
        clip
        for name, clips in transcribed.items()
        if name not in KEPT_OUT
        for clip in clips * (1 + (name in NEAREST))
    ]
    mild = {"snr_db": (0, 45), "speed": (0.85, 1.18), "stretch": (0.85, 1.3)}
    corpora = [
        Corpus(russian, 0.27, snr_db=(0, 45), **varied),
        Corpus([*chain(*synthetic.values())], 0.23, (0.8, 1.25), (0.8, 1.2), (0, 45)),
        Corpus(foreign, 0.42, **mild),
        Corpus(others, 0.08, **mild),
    ]
    before = copy.deepcopy(student.state_dict())
    fit(student, corpora, backgrounds, FINAL, work / "final.pt")
    # On voices that neither has heard, the mean of the two sets of weights beats both.
    student.load_state_dict({k: (w + before[k]) / 2 for k, w in student.state_dict().items()})
    export(student, prior, resources.ENCODER)

    voice = learn_stock_voice(russian, others, backgrounds)
    np.savez_compressed(resources.STOCK_VOICE, **voice.to_arrays())
    write_letter_pairs(dictionary, resources.LETTER_PAIRS)

    encoder = Encoder(resources.ENCODER)
    phrases = kept_out_phrases(work, {name: transcribed[name] for name in KEPT_OUT}, encoder)
    stem = encoder.digest[:12]
    hearings = kept(
        work / f"{stem}-heard.pickle",
        lambda: list(trials.hear(phrases, voices, encoder, backgrounds)),
    )
    hearings += trials.hear_noises(noises["effects"], voices, encoder, backgrounds)
    results = kept(
        work / f"{stem}-trials.pickle",
        lambda: [
            *trials.run_trials(hearings, dictionary, voice.templates),
            *trials.run_trials_in_any_order(hearings, dictionary, voice.templates),
        ],
    )
    calibration.save_confidence(calibration.fit_confidence(results), resources.CONFIDENCE)
    calibration.report_reliability(results, 1 - load_settings().sensitivity)


if __name__ == "__main__":
    main()
