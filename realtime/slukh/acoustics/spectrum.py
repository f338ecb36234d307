"""Short-time spectra: the common front end of the encoder and the three feature systems."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from slukh.units import FRAME_S, FRAME_SAMPLES, RATE, Floats, Samples

# Whisper's analysis: 25 ms windows, two to a frame of evidence, 80 mel bands over 80 dB.
WINDOW_SAMPLES = 400
SPECTRA_PER_FRAME = 2
SPECTRUM_S = FRAME_S / SPECTRA_PER_FRAME
ENCODER_BANDS = 80
RANGE_BELS = 8.0
# Where the loudest band is put on Whisper's scale, so that the input level does not matter.
PEAK_LEVEL = 1.2

_HOP_SAMPLES = FRAME_SAMPLES // SPECTRA_PER_FRAME
_WINDOW = np.hanning(WINDOW_SAMPLES + 1)[:-1].astype(np.float32)


def power_spectra(samples: Samples) -> Floats:
    """Power every 10 ms, for whole frames only; (samples,) -> (2 * frames, 201)."""
    count = len(samples) // FRAME_SAMPLES * SPECTRA_PER_FRAME
    mirrored = np.pad(samples - samples.mean(), WINDOW_SAMPLES // 2, "reflect")
    windows = sliding_window_view(mirrored, WINDOW_SAMPLES)[::_HOP_SAMPLES][:count] * _WINDOW
    # numpy transforms single precision in double anyway, and five times as slowly.
    squares = np.fft.rfft(windows.astype(np.float64)).view(np.float64).astype(np.float32) ** 2
    power: Floats = squares[:, ::2] + squares[:, 1::2]
    return power


@cache
def mel_filters(bands: int) -> Floats:
    """Triangular filters of equal area on Slaney's mel scale; (201, bands)."""
    knee_hz, knee_mel, log_step = 1000.0, 15.0, np.log(6.4) / 27
    mels = np.linspace(0, knee_mel + np.log(RATE / 2 / knee_hz) / log_step, bands + 2)
    above_knee = knee_hz * np.exp(log_step * (mels - knee_mel))
    edges = np.where(mels < knee_mel, mels * knee_hz / knee_mel, above_knee)
    low, centre, high = edges[:-2], edges[1:-1], edges[2:]
    hertz = np.fft.rfftfreq(WINDOW_SAMPLES, 1 / RATE)[:, None]
    slopes = np.minimum((hertz - low) / (centre - low), (high - hertz) / (high - centre))
    filters: Floats = (np.maximum(slopes, 0) * 2 / (high - low)).astype(np.float32)
    return filters


def log_mel(power: Floats) -> Floats:
    """The log-mel spectrogram that the encoder takes; (spectra, 201) -> (80, spectra)."""
    return scale_bands(power @ mel_filters(ENCODER_BANDS))


def scale_bands(bands: Floats) -> Floats:
    """The encoder's input, from the power in each mel band; (spectra, 80) -> (80, spectra)."""
    bels = np.log10(bands + 1e-20)
    scaled: Floats = np.maximum(bels - bels.max(), -RANGE_BELS).T / 4 + PEAK_LEVEL
    return scaled
