"""Trains, from nothing, an encoder like the one released at 489a398, with its stock voice."""

import copy
from pathlib import Path

import numpy as np
import torch

from slukh.acoustics.encoder import Encoder
from slukh.runtime import resources
from training import adapting, network
from training.descent import blend
from training.examples import Corpus
from training.export import export
from training.fitting import Schedule, fit, label
from training.letters import write_letter_pairs
from training.material import SNR_DB, Material
from training.running import kept
from training.stock_voice import learn_stock_voice

TEACHER = Schedule(steps=800, batch_s=16, encoder_rate=1e-3, head_rate=3e-3, smoothing=0.02)
STUDENT = Schedule(steps=4000, batch_s=32, encoder_rate=1.5e-4, head_rate=3e-3, smoothing=0.02)
FINAL = Schedule(steps=7000, batch_s=32, encoder_rate=1.3e-4, head_rate=1e-3, smoothing=0.01)


def build_foundation(material: Material, folder: Path, *, tiny: bool) -> network.PhonemeEncoder:
    """The first encoder. The stock voice and the letter pairs are written into `folder`."""
    work, backgrounds = material.work, material.backgrounds([])
    torch.manual_seed(0)
    teacher, one_voice = adapting.large(), [material.russian_corpus(1, snr_db=(10, 45))]
    fit(teacher, one_voice, backgrounds, TEACHER.sized(tiny), work / "teacher.pt", material.prior)
    others = kept(work / "taught.pickle", lambda: label(teacher, material.voices))

    torch.manual_seed(0)
    student = network.student()
    both = [material.russian_corpus(0.35), Corpus(others, 0.65, (0.87, 1.15), (0.85, 1.3), SNR_DB)]
    fit(student, both, backgrounds, STUDENT.sized(tiny), work / "student.pt", material.prior)
    export(student, material.prior, work / "student.onnx")

    corpora = material.everything(Encoder(work / "student.onnx"), others)
    before = copy.deepcopy(student)
    fit(student, corpora, backgrounds, FINAL.sized(tiny), work / "final.pt", material.prior)
    blend(student, before, 0.5)

    voice = learn_stock_voice(material.russian, others, backgrounds)
    np.savez_compressed(folder / resources.STOCK_VOICE.name, **voice.to_arrays())
    write_letter_pairs(material.dictionary, folder / resources.LETTER_PAIRS.name)
    return student
