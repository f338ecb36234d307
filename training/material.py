"""The speech and noise that the encoders learn from, and how much of each."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path

import numpy as np

from slukh.acoustics.encoder import Encoder
from slukh.units import Floats, Samples
from training import relabelling, sources, synthesis
from training.distortion import Backgrounds
from training.examples import Corpus
from training.phrases import RESPELLED
from training.running import kept
from training.sources import Labelled
from training.transcripts import transcripts

PHRASES_A_VOICE = 720
# Slavic, and so heard twice as often.
NEAREST = ("stamps-bg", "syllables-uk")
SNR_DB = (0, 45)


@dataclass
class Material:
    """The training data, each part loaded when first used. The slow ones are cached in `work`.

    Only one in `stride` of the recordings is used.
    """

    debian: Path
    work: Path
    stride: int

    @cached_property
    def russian(self) -> list[Labelled]:
        """The training sentences of festvox-ru, with their phone labels."""
        return sources.festvox(self.debian)

    @cached_property
    def prior(self) -> Floats:
        """Each phoneme's share of the Russian frames; (phonemes,)."""
        return np.concatenate([clip.targets for clip in self.russian]).mean(axis=0)

    @cached_property
    def dictionary(self) -> list[str]:
        """The words of festvox-ru's stress dictionary, sorted."""
        return sources.dictionary(self.debian)

    @cached_property
    def voices(self) -> list[Samples]:
        """Unlabelled speech by many people, in languages other than Russian."""
        path = self.work / "voices.pickle"
        return kept(path, lambda: sources.other_voices(self.debian, self.stride))

    @cached_property
    def noises(self) -> dict[str, list[Samples]]:
        """Recordings with no speech, by kind: `effects`, `music` and `keys`."""
        return kept(self.work / "noises.pickle", lambda: sources.noises(self.debian))

    def backgrounds(self, synthetic: list[Labelled]) -> Backgrounds:
        """A source of noise and other talkers, whose Russian talk includes some of `synthetic`."""
        talk = [clip.samples for clip in (*self.russian, *synthetic[::4])]
        return Backgrounds(self.noises, self.voices, talk)

    def synthetic(self, aligner: Encoder) -> list[Labelled]:
        """Random Russian phrases in every synthetic voice, force-aligned by `aligner`."""

        def make() -> dict[str, list[Labelled]]:
            rng, count = np.random.default_rng(0), PHRASES_A_VOICE // self.stride
            return {
                voice: relabelling.label_synthetic(
                    synthesis.draw_phrases(self.dictionary, count, rng), voice, aligner, rng
                )
                for voice in synthesis.VOICES
            }

        return [*chain(*kept(self.work / "synthetic.pickle", make).values())]

    def transcribed(self, aligner: Encoder) -> dict[str, list[Labelled]]:
        """Foreign speech of known text, by source, force-aligned to Russian phonemes."""

        def make() -> dict[str, list[Labelled]]:
            found = transcripts(self.debian).items()
            return {
                n: relabelling.label_foreign(rows[:: self.stride], aligner) for n, rows in found
            }

        return kept(self.work / "transcribed.pickle", make)

    def russian_corpus(self, share: float, snr_db: tuple[float, float] = SNR_DB) -> Corpus:
        """The festvox-ru sentences as a corpus that gives `share` of the examples."""
        return Corpus(self.russian, share, (0.85, 1.32), (0.85, 1.6), snr_db)

    def everything(self, aligner: Encoder, labelled: list[Labelled]) -> list[Corpus]:
        """The four corpora: Russian, synthetic, transcribed foreign speech, and `labelled`.

        `labelled` is speech with no text, which an encoder has labelled.
        """
        foreign = [
            clip
            for name, clips in self.transcribed(aligner).items()
            if name not in RESPELLED
            for clip in clips * (1 + (name in NEAREST))
        ]
        mild = (0.85, 1.18), (0.85, 1.3), SNR_DB
        return [
            self.russian_corpus(0.27),
            Corpus(self.synthetic(aligner), 0.23, (0.8, 1.25), (0.8, 1.2), SNR_DB),
            Corpus(foreign, 0.42, *mild),
            Corpus(labelled, 0.08, *mild),
        ]
