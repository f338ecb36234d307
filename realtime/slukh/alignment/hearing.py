"""The aligner's two acoustic models. Each gives a likeness to every phoneme, every 10 ms."""

from typing import TYPE_CHECKING

import numpy as np

from slukh.acoustics.features import mel_cepstra
from slukh.acoustics.pieces import pieces
from slukh.acoustics.spectrum import SPECTRA_PER_FRAME, power_spectra
from slukh.alignment import tkachenko
from slukh.units import FRAME_SAMPLES, Floats, Samples
from slukh.voices.voice import Voice

if TYPE_CHECKING:
    from slukh.acoustics.encoder import Encoder

# The cepstra's weight against the encoder's. Their centroids are of one voice, so it is under 1.
CEPSTRAL_WEIGHT = 0.5


def by_cepstra(samples: Samples, voice: Voice) -> Floats:
    """Each phoneme's likeness, by the voice's mel-cepstral centroids; -> (spectra, phonemes)."""
    return tkachenko.likeness(mel_cepstra(power_spectra(samples)), voice.centroids)


def by_encoder(samples: Samples, encoder: "Encoder") -> Floats:
    """The encoder's phoneme posteriors every 10 ms; -> (spectra, phonemes).

    Its frames are 20 ms, so it runs twice, the second time half a frame later.
    """
    shift = FRAME_SAMPLES // SPECTRA_PER_FRAME
    later = np.append(samples[shift:], np.zeros(shift, np.float32))
    both = np.stack([_in_pieces(audio, encoder) for audio in (samples, later)], axis=1)
    return both.reshape(-1, both.shape[2])


def by_both(samples: Samples, encoder: "Encoder", voice: Voice) -> Floats:
    """The encoder's posteriors, sharpened by the cepstra; -> (spectra, phonemes).

    The encoder knows best which phoneme it is, and the cepstra when the sound changes.
    """
    posteriors = encoder.with_prior(by_encoder(samples, encoder))
    cepstral = by_cepstra(samples, voice)[: len(posteriors)]
    both: Floats = posteriors * cepstral**CEPSTRAL_WEIGHT
    both /= both.sum(axis=1, keepdims=True)
    return both


def _in_pieces(samples: Samples, encoder: "Encoder") -> Floats:
    spans = pieces(len(samples) // FRAME_SAMPLES, FRAME_SAMPLES)
    return np.concatenate([encoder.analyze(samples[piece]).posteriors[own] for piece, own in spans])
