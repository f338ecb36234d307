"""The test corpus that docs/results.md describes, and its clips laid into noise."""

import argparse
import csv
import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import permutations
from pathlib import Path

import numpy as np
import soundfile

from benchmarks.public_corpus import public_corpus
from slukh import Command
from slukh.evaluation.scoring import Outcome, match
from slukh.evaluation.streams import Span, lay_out, speech_in
from slukh.units import RATE, Samples

QUIET_DB = 40
MARGIN_S = 1.0
MARGIN_SAMPLES = round(MARGIN_S * RATE)
PHRASES = 50


@dataclass(frozen=True)
class Clip:
    """One recording of the corpus, with the name of its voice and its text."""

    path: Path
    voice: str
    text: str

    @property
    def words(self) -> int:
        """How many words the text has."""
        return len(self.text.split())

    @property
    def samples(self) -> Samples:
        """The audio, which is read once and then shared."""
        return _read(self.path)


@dataclass(frozen=True)
class Scene:
    """One clip in noise, and where its speech is, in seconds."""

    samples: Samples
    start: float
    end: float


@dataclass(frozen=True)
class Trial:
    """A stream of commands among as many other phrases by the same voice."""

    phrases: list[str]
    samples: Samples
    said: list[tuple[str, Span]]

    def outcomes(self, fired: list[Command]) -> list[Outcome]:
        """The fired commands matched with what was said, ready for `score`."""
        meant = {text: frozenset({(text, frozenset())}) for text in self.phrases}
        return match([(t, meant.get(t, frozenset()), span) for t, span in self.said], fired)


class Corpus:
    """The clips that a folder's `speech/index.tsv` lists, and its café noise."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        with (folder / "speech/index.tsv").open(encoding="utf-8") as index:
            rows = list(csv.DictReader(index, delimiter="\t"))
        self.clips = [Clip(folder / "speech" / r["file"], r["voice"], r["text"]) for r in rows]
        self.noise = _read(folder / "noise/test/cafe.flac")

    @classmethod
    def from_arguments(cls, description: str | None, *, or_public: bool = False) -> "Corpus":
        """The corpus that the command line names; if `or_public`, by default the public one."""
        parser = argparse.ArgumentParser(description=description)
        count = "?" if or_public else None
        parser.add_argument("corpus", type=Path, nargs=count, help="holds speech/ and noise/")
        return cls((parser.parse_args().corpus or public_corpus()).resolve())

    def choose(self, voice: str, fewest_words: int, most_words: int) -> list[Clip]:
        """A voice's clips, in an order that is random but always the same."""
        chosen = [
            c for c in self.clips if c.voice == voice and fewest_words <= c.words <= most_words
        ]
        chosen.sort(key=lambda clip: clip.text)
        random.Random(0).shuffle(chosen)
        return chosen

    def scene(self, clip: Clip, snr_db: float = QUIET_DB, gain_db: float = 0) -> Scene:
        """The clip with `MARGIN_S` on each side, over noise, and all of it scaled by `gain_db`."""
        noise = np.roll(self.noise, -random.Random(clip.text).randrange(len(self.noise)))
        samples, [span] = lay_out([clip.samples], [MARGIN_S] * 2, noise, snr_db)
        return Scene(samples * np.float32(10 ** (gain_db / 20)), *span)

    def joined(self, clips: list[Clip], gaps_s: list[float]) -> Samples:
        """The clips' speech alone, each followed by its gap, in a quiet room."""
        speech = [clip.samples[speech_in(clip.samples)] for clip in clips]
        return lay_out(speech, [MARGIN_S, *gaps_s[:-1], MARGIN_S], self.noise, QUIET_DB)[0]

    def monologue(self, voice: str) -> Samples:
        """A voice's sentences at one level, with a breath between them."""
        spoken = (clip.samples[speech_in(clip.samples)] for clip in self.choose(voice, 5, 100))
        return np.concatenate([np.pad(one / one.std(), (0, RATE // 5)) for one in spoken])

    def trials(self, snr_db: float, most: int = 100, *, has_talk: bool = False) -> Iterator[Trial]:
        """Up to `most` trials of each voice. No clip is a command in two of them.

        With `has_talk`, the other voice talks in place of the noise.
        """
        for voice, other in permutations(("ivr", "stamps")):
            clips = self.choose(voice, 1, 3)
            noise = self.monologue(other) if has_talk else self.noise
            for first in range(0, len(clips) - PHRASES + 1, PHRASES)[:most]:
                rng, played = random.Random(first), (clips * 2)[first : first + 2 * PHRASES]
                phrases = [clip.text for clip in played[:PHRASES]]
                rng.shuffle(played)
                gaps_s = [rng.uniform(1, 1.8) for _ in range(len(played) + 1)]
                samples, spans = lay_out([c.samples for c in played], gaps_s, noise, snr_db)
                yield Trial(
                    phrases, samples, list(zip((c.text for c in played), spans, strict=True))
                )


def row(*cells: object) -> None:
    """Print a row of a Markdown table; fractions come out as percentages."""
    shown = (f"{cell:.1%}" if isinstance(cell, float) else cell for cell in cells)
    print("| " + " | ".join(map(str, shown)) + " |", flush=True)


@cache
def _read(path: Path) -> Samples:
    samples: Samples = soundfile.read(path, dtype="float32")[0]
    return samples
