"""The speech and noise that the encoders learn from, and how much of each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from slukh.acoustics.attention import AttentionModel
from slukh.acoustics.encoder import Encoder
from slukh.units import Floats, Samples
from training import labelling, relabelling, sources, synthesis
from training.distortion import Backgrounds
from training.examples import Corpus
from training.labelling import RealSpeech
from training.phrases import RESPELLED
from training.recordings import Recording
from training.running import kept, shared_out
from training.sources import Labelled
from training.transcripts import transcripts

PHRASES_A_VOICE = 720
# Slavic, and so heard twice as often.
NEAREST = ("stamps-bg", "syllables-uk")
SNR_DB = (0, 45)
# How each kind of speech is varied: its speed, and how far it is then stretched in time.
_OF_RUSSIAN, _OF_SYNTHETIC = ((0.85, 1.32), (0.85, 1.6)), ((0.8, 1.25), (0.8, 1.2))
_OF_FOREIGN, _OF_REAL = ((0.85, 1.18), (0.85, 1.3)), ((0.85, 1.22), (0.7, 1.2))


@dataclass
class Material:
    """The training data, each part loaded when first used. The slow ones are cached in `work`.

    Only one in `stride` of the recordings is used.
    """

    debian: Path
    work: Path
    stride: int
    recordings: Sequence[Recording] = ()
    """Real Russian speech that the user has brought."""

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

        def say(voices: Sequence[str], rng: np.random.Generator) -> Iterator[Labelled]:
            for voice in voices:
                phrases = synthesis.draw_phrases(dictionary, PHRASES_A_VOICE // self.stride, rng)
                yield from synthesis.label_synthetic(phrases, voice, aligner, rng)

        dictionary = self.dictionary
        return kept(self.work / "synthetic.pickle", lambda: shared_out(say, synthesis.VOICES))

    def russian_with_words(self, aligner: Encoder) -> list[Labelled]:
        """The sentences of `russian`, with their words placed by `aligner`."""

        def place(
            some: Sequence[tuple[Labelled, str]], _: np.random.Generator
        ) -> Iterator[Labelled]:
            return (relabelling.with_words(clip, text, aligner) for clip, text in some)

        pairs = [*zip(self.russian, sources.festvox_texts(self.debian).values(), strict=True)]
        return kept(self.work / "russian.pickle", lambda: shared_out(place, pairs[:: self.stride]))

    def transcribed(self, aligner: Encoder) -> dict[str, list[Labelled]]:
        """Foreign speech of known text, by source, force-aligned to Russian phonemes."""

        def make() -> dict[str, list[Labelled]]:
            found = transcripts(self.debian).items()
            return {
                n: relabelling.label_foreign(rows[:: self.stride], aligner) for n, rows in found
            }

        return kept(self.work / "transcribed.pickle", make)

    def real(self, aligner: Encoder, transcriber: Callable[[], AttentionModel]) -> RealSpeech:
        """The user's recordings, labelled. The transcriber is made only if they are not cached."""

        def texts() -> list[labelling.Clip]:
            return labelling.with_texts(self.recordings[:: self.stride], transcriber())

        def label() -> RealSpeech:
            return labelling.aligned(kept(self.work / "texts.pickle", texts), aligner)

        return kept(self.work / "real.pickle", label)

    def russian_corpus(self, share: float, snr_db: tuple[float, float] = SNR_DB) -> Corpus:
        """The festvox-ru sentences as a corpus that gives `share` of the examples."""
        return Corpus(self.russian, share, *_OF_RUSSIAN, snr_db)

    def with_words(self, aligner: Encoder, real: list[Labelled]) -> list[Corpus]:
        """The corpora for an attention model: festvox-ru, synthetic speech, and any `real`."""
        corpora = [
            Corpus(self.russian_with_words(aligner), 0.22, *_OF_RUSSIAN, SNR_DB),
            Corpus(self.synthetic(aligner), 0.28, *_OF_SYNTHETIC, SNR_DB),
            Corpus(real, 0.5, *_OF_REAL, SNR_DB),
        ]
        return [corpus for corpus in corpora if corpus.clips]

    def everything(
        self, aligner: Encoder, labelled: list[Labelled], real: Sequence[Labelled] = ()
    ) -> list[Corpus]:
        """The corpora for a phoneme encoder: those, transcribed foreign speech, and `labelled`.

        `labelled` is speech with no text, which an encoder has labelled.
        """
        foreign = [
            clip
            for name, clips in self.transcribed(aligner).items()
            if name not in RESPELLED
            for clip in clips * (1 + (name in NEAREST))
        ]
        corpora = [
            self.russian_corpus(0.16),
            Corpus(self.synthetic(aligner), 0.15, *_OF_SYNTHETIC, SNR_DB),
            Corpus(foreign, 0.32, *_OF_FOREIGN, SNR_DB),
            Corpus(labelled, 0.05, *_OF_FOREIGN, SNR_DB),
            Corpus([*real], 0.32, *_OF_REAL, SNR_DB),
        ]
        return [corpus for corpus in corpora if corpus.clips]
