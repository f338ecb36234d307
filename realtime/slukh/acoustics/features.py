"""The three feature systems of Nitsenko and Shelepov 2004, §7.

The paper only names them; the definitions here are our reading. With P the energies of the mel
bands, the cumulative ratio is C(k) = ΣP[≤k] / ΣP[>k].
"""

from collections.abc import Callable

import numpy as np

from slukh.acoustics.spectrum import WINDOW_SAMPLES, mel_filters
from slukh.units import Floats

ALIGNMENT_SYSTEM = "mel_cepstra"
BANDS = 20
COSINE_COEFFICIENTS = 10
PREDICTOR_ORDER = 14
CEPSTRA = 12
PRE_EMPHASIS = 0.97
# Power further than this under the utterance's peak counts as equally silent.
FLOOR = 1e-7


def ratio_delta(power: Floats) -> Floats:
    """Differences of log C along k, compressed by a logarithm; (frames, bins) -> (frames, 18)."""
    steps = np.diff(_log_cumulative_ratio(power), axis=1).clip(0)
    compressed: Floats = np.log(steps + np.float32(1e-3))
    return compressed


def ratio_decoding(power: Floats) -> Floats:
    """The first cosine coefficients of log C; (frames, bins) -> (frames, 10)."""
    return _log_cumulative_ratio(power) @ _cosines(BANDS - 1)


def linear_prediction(power: Floats) -> Floats:
    """Cepstra of an all-pole model; (frames, bins) -> (frames, 12)."""
    correlation = np.fft.irfft(power.astype(np.float64))[:, : PREDICTOR_ORDER + 1]
    lags = np.arange(PREDICTOR_ORDER)
    toeplitz = correlation[:, abs(lags[:, None] - lags)]
    predictor = np.linalg.solve(toeplitz, correlation[:, 1:, None])[:, :, 0]
    cepstra = predictor[:, :CEPSTRA].copy()
    for n in range(1, CEPSTRA):
        weights = np.arange(1, n + 1) / (n + 1)
        cepstra[:, n] += (cepstra[:, :n] * predictor[:, n - 1 :: -1]) @ weights
    return np.asarray(cepstra, np.float32)


SYSTEMS: dict[str, Callable[[Floats], Floats]] = {
    system.__name__: system for system in (ratio_delta, ratio_decoding, linear_prediction)
}


def extract_features(spectra: Floats) -> dict[str, Floats]:
    """Each system's vectors by its name, with the log energy appended; (spectra, features).

    They do not depend on the input level.
    """
    power = _emphasized(spectra)
    energy = np.log(power.sum(axis=1, keepdims=True))
    return {name: np.hstack([system(power), energy]) for name, system in SYSTEMS.items()}


def mel_cepstra(spectra: Floats) -> Floats:
    """The aligner's ten cepstra (Tkachenko et al.), less their mean over the louder half."""
    cepstra = np.log(_emphasized(spectra) @ mel_filters(BANDS)) @ _cosines(BANDS)
    centred: Floats = cepstra - cepstra[cepstra[:, 0] >= np.median(cepstra[:, 0])].mean(axis=0)
    return centred


def _emphasized(spectra: Floats) -> Floats:
    """The spectra with pre-emphasis, scaled to a peak of 1 and lifted by `FLOOR`."""
    angles = 2 * np.pi * np.fft.rfftfreq(WINDOW_SAMPLES)
    power = spectra * (1 + PRE_EMPHASIS**2 - 2 * PRE_EMPHASIS * np.cos(angles)).astype(np.float32)
    scaled: Floats = power / (power.max() + np.float32(1e-30)) + np.float32(FLOOR)
    return scaled


def _cosines(points: int) -> Floats:
    angles = np.pi * np.outer(np.arange(points) + 0.5, np.arange(COSINE_COEFFICIENTS)) / points
    return np.asarray(np.cos(angles), np.float32)


def _log_cumulative_ratio(power: Floats) -> Floats:
    bands = power @ mel_filters(BANDS)
    below = np.cumsum(bands, axis=1)[:, :-1]
    above = np.cumsum(bands[:, ::-1], axis=1)[:, -2::-1]
    ratio: Floats = np.log(below / above)
    return ratio
