"""Labels real Russian speech: a transcriber writes any missing text, and an encoder aligns it."""

import logging
import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import soundfile

from slukh.acoustics.attention import AttentionModel
from slukh.acoustics.encoder import Encoder
from slukh.acoustics.spectrum import power_spectra
from slukh.units import RATE, Samples
from training import sources
from training.recordings import Recording, between_pauses
from training.relabelling import force_russian
from training.running import shared_out
from training.sources import Labelled

# No speech has so many tokens. A transcript that does has run on.
TOKENS_A_SECOND, SPARE_TOKENS = 8, 4
# In log units. A clip is dropped if its text fits worse than this for 300 ms. A transcriber's
# doubt about its least sure token counts towards that, with this weight.
WORST_MISFIT, DOUBT_WEIGHT = 3.0, 2.3
# One speaker in so many is kept out of training, for calibration.
KEPT_OUT_STRIDE = 6
# Longer clips cost more to align, and only pieces of them are used.
LONGEST_S = 20

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Clip:
    """Some speech with its text, and the log probability of that text's least sure token."""

    speaker: str
    samples: Samples
    text: str
    sureness: float = 0.0


@dataclass(frozen=True)
class RealSpeech:
    """Labelled clips, parted by their speakers."""

    for_training: list[Labelled]
    kept_out: list[Labelled]


def with_texts(recordings: Sequence[Recording], transcriber: AttentionModel) -> list[Clip]:
    """The clips of some recordings. One with no text is cut at its pauses and transcribed."""

    def run(some: Sequence[Recording], _: np.random.Generator) -> Iterator[Clip]:
        for recording in some:
            try:
                samples = sources.read(recording.path)
            except soundfile.SoundFileError as error:
                log.warning("%s is left out: %s", recording.path, error)
                continue
            if recording.text is None:
                yield from (_transcribed(recording.speaker, one) for one in between_pauses(samples))
            # Nobody knows how a digit or a Latin word was read.
            elif not re.search(r"[^\W\sа-яё]", recording.text.lower()):
                yield Clip(recording.speaker, samples, recording.text)

    def _transcribed(speaker: str, samples: Samples) -> Clip:
        most = int(len(samples) / RATE * TOKENS_A_SECOND) + SPARE_TOKENS
        written = transcriber.transcribe(transcriber.encode(power_spectra(samples)), most)
        has_ended = written.tokens[-1] == transcriber.tokens.end
        return Clip(speaker, samples, written.text * has_ended, float(written.own.min()))

    return shared_out(run, recordings)


def aligned(clips: list[Clip], aligner: Encoder) -> RealSpeech:
    """The clips whose text the aligner agrees with, labelled by it."""

    def run(some: Sequence[Clip], _: np.random.Generator) -> Iterator[tuple[str, Labelled]]:
        for clip in some:
            words = sources.words_in(clip.text)
            if words and sources.is_audible(clip.samples) and len(clip.samples) < LONGEST_S * RATE:
                for forced in force_russian(clip.samples, [words], aligner):
                    if forced.misfit - DOUBT_WEIGHT * clip.sureness < WORST_MISFIT:
                        yield clip.speaker, forced.trimmed()

    speech = RealSpeech([], [])
    for speaker, clip in shared_out(run, clips):
        is_kept_out = zlib.crc32(speaker.encode()) % KEPT_OUT_STRIDE == 0
        (speech.kept_out if is_kept_out else speech.for_training).append(clip)
    counts = len(speech.for_training), len(speech.kept_out)
    log.info("of %d clips, %d are for training and %d for calibration", len(clips), *counts)
    return speech
