"""The test corpus that docs/results.md describes, and clips laid into noise."""

import argparse
import csv
import random
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import soundfile

from slukh.units import RATE, TICK_SAMPLES, Samples

SPEECH_RMS = 0.04
QUIET_DB = 40
MARGIN_SAMPLES = RATE


@dataclass(frozen=True)
class Clip:
    path: Path
    voice: str
    text: str

    @property
    def words(self) -> int:
        return len(self.text.split())


@dataclass(frozen=True)
class Scene:
    """One clip in noise, and where its speech is, in seconds."""

    samples: Samples
    start: float
    end: float


class Corpus:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        with (folder / "speech/index.tsv").open(encoding="utf-8") as index:
            rows = list(csv.DictReader(index, delimiter="\t"))
        self.clips = [Clip(folder / "speech" / r["file"], r["voice"], r["text"]) for r in rows]
        self._noise = _read(folder / "noise/test/cafe.flac")

    @classmethod
    def from_arguments(cls, description: str | None) -> "Corpus":
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("corpus", type=Path, help="the folder that holds speech/ and noise/")
        return cls(parser.parse_args().corpus.resolve())

    def choose(self, voice: str, fewest_words: int, most_words: int) -> list[Clip]:
        """A voice's clips, in an order that is random but always the same."""
        chosen = [
            c for c in self.clips if c.voice == voice and fewest_words <= c.words <= most_words
        ]
        chosen.sort(key=lambda clip: clip.text)
        random.Random(0).shuffle(chosen)
        return chosen

    def scene(self, clip: Clip, snr_db: float = QUIET_DB, gain_db: float = 0) -> Scene:
        """The speech is the span of the 10 ms frames within 30 dB of the loudest."""
        samples = _read(clip.path)
        whole = len(samples) // TICK_SAMPLES * TICK_SAMPLES
        power = (samples[:whole].reshape(-1, TICK_SAMPLES) ** 2).mean(axis=1)
        loud = np.flatnonzero(power >= power.max() / 1000)
        first, last = loud[0] * TICK_SAMPLES, (loud[-1] + 1) * TICK_SAMPLES
        speech = np.pad(samples / samples[first:last].std(), MARGIN_SAMPLES)
        offset = random.Random(clip.text).randrange(len(self._noise))
        noise = np.resize(np.roll(self._noise, -offset), len(speech)) / self._noise.std()
        mixed = (speech + noise * 10 ** (-snr_db / 20)) * SPEECH_RMS * 10 ** (gain_db / 20)
        start, end = ((edge + MARGIN_SAMPLES) / RATE for edge in (first, last))
        return Scene(mixed.astype(np.float32), start, end)


def row(*cells: object) -> None:
    """Print a row of a Markdown table; fractions come out as percentages."""
    shown = (f"{cell:.1%}" if isinstance(cell, float) else cell for cell in cells)
    print("| " + " | ".join(map(str, shown)) + " |", flush=True)


@cache
def _read(path: Path) -> Samples:
    samples: Samples = soundfile.read(path, dtype="float32")[0]
    return samples
