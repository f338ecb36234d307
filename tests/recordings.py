"""Real speech for the tests; clips/README.md credits it."""

import csv
from functools import cache
from pathlib import Path

import numpy as np
import soundfile

import slukh
from slukh.graph.vocabulary import as_vocabulary
from slukh.recognition.typed import typed_events
from tests.offsets import shifted

RATE = 16_000
CLIPS = Path(__file__).parent / "clips"
with (CLIPS / "index.tsv").open(encoding="utf-8") as _index:
    FILES = {row["text"]: CLIPS / row["file"] for row in csv.DictReader(_index, delimiter="\t")}

COMMANDS = ["режим записи", "до свидания", "быстрый набор", "понедельник", "спасибо"]
STRANGER = "нашу телефонную систему съели совы"


@cache
def clip(text):
    """The recording of a phrase, without the silence around it."""
    samples = soundfile.read(FILES[text], dtype="float32")[0]
    loud = np.flatnonzero(np.abs(samples) > np.abs(samples).max() / 50)
    return samples[loud[0] : loud[-1]] * np.float32(0.05 / samples[loud[0] : loud[-1]].std())


def hiss(seconds, level=5e-4, seed=0):
    return np.random.default_rng(seed).standard_normal(round(seconds * RATE), np.float32) * level


def join(*parts, level=5e-4):
    """Phrases, and pauses in seconds, end to end over a room's hiss."""
    pieces = [clip(p) if isinstance(p, str) else np.zeros(round(p * RATE), "f") for p in parts]
    samples = shifted(np.concatenate(pieces))
    return samples + hiss(len(samples) / RATE, level)


def spoken(*texts, level=5e-4):
    """Phrases with a second of silence around each."""
    return join(1.0, *(part for text in texts for part in (text, 1.0)), level=level)


def hear(vocabulary, samples, rate=RATE, **settings):
    options = {"sample_rate": rate, "settings": slukh.load_settings(**settings)}
    recognizer = slukh.Recognizer(vocabulary, **options)
    return recognizer.feed(samples) + recognizer.flush()


def verdicts(events):
    """Each command's text, and each rejection's reason."""
    return [e.text if isinstance(e, slukh.Command) else e.reason for e in events]


def pcm(samples):
    return (samples * 32767).astype("<i2").tobytes()


def typed(vocabulary, *texts):
    """What written words give: each command with its slots, and each rejection's reason."""
    events = typed_events(as_vocabulary(vocabulary), texts)
    return [(e.command, e.slots) if isinstance(e, slukh.Command) else e.reason for e in events]
