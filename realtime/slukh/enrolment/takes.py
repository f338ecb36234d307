"""One recording of a known text, reduced to what enrolment needs. It holds no audio."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from slukh.acoustics.features import ALIGNMENT_SYSTEM, extract_features, mel_cepstra
from slukh.acoustics.spectrum import power_spectra
from slukh.alignment.aligner import align_text
from slukh.alignment.hearing import by_cepstra, by_encoder
from slukh.runtime.messages import bad_input
from slukh.units import RATE, Floats, Ints, Samples
from slukh.voices.lessons import levels_of
from slukh.voices.voice import stock_voice

if TYPE_CHECKING:
    from slukh.acoustics.encoder import Encoder

# A take is good if its text falls short by less than this share of what the text backwards does.
FIT_BY_ENCODER, FIT_BY_CEPSTRA = 0.45, 0.85
MARGIN_SAMPLES = RATE // 4
LEVELS = "levels"


@dataclass(frozen=True)
class Take:
    """The text of one recording, with the phoneme and the feature vectors of each spectrum."""

    text: str
    labels: Ints
    """The phoneme of each spectrum."""
    vectors: dict[str, Floats]
    """By feature system; for the encoder, also the `LEVELS` of a lesson."""

    def to_arrays(self, prefix: str) -> dict[str, Any]:
        """The take as entries for an .npz file, each named `prefix.name`."""
        arrays = {"text": self.text, "labels": self.labels, **self.vectors}
        return {f"{prefix}.{name}": array for name, array in arrays.items()}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any], prefix: str) -> "Take":
        """The take that `to_arrays` stored under `prefix`."""
        own = {n.partition(".")[2]: arrays[n] for n in arrays if n.startswith(f"{prefix}.")}
        return cls(str(own.pop("text")), own.pop("labels"), own)


def make_take(text: str, samples: Samples, encoder: "Encoder | None") -> Take:
    """Label a recording, with the encoder or Tkachenko's way. Refuse it if it is not the text."""
    if not samples.any():
        raise bad_input("the recording is silent.")
    samples = _with_margins(samples)
    likeness = by_encoder(samples, encoder) if encoder else by_cepstra(samples, stock_voice())
    alignment, decoy = (
        align_text(text, heard, None) for heard in (likeness, likeness[::-1].copy())
    )
    if alignment.shortfall > (FIT_BY_ENCODER if encoder else FIT_BY_CEPSTRA) * decoy.shortfall:
        raise bad_input("what was said does not match the text.")
    spectra = power_spectra(samples)
    vectors = extract_features(spectra) | {ALIGNMENT_SYSTEM: mel_cepstra(spectra)}
    levels: dict[str, Any] = {LEVELS: levels_of(spectra)} if encoder else {}
    return Take(text, alignment.labels(), vectors | levels)


def _with_margins(samples: Samples) -> Samples:
    """The recording with silence added at both ends, and a faint hiss throughout.

    A trimmed or gated recording has no silence, and no microphone gives exact zeros.
    """
    padded = np.pad(samples - samples.mean(), MARGIN_SAMPLES)
    hiss = np.random.default_rng(0).standard_normal(len(padded), np.float32)
    noisy: Samples = padded + hiss * np.float32(samples.std() * 2e-3)
    return noisy
