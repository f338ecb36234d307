import numpy as np
import pytest
from scipy import signal

from slukh.acoustics.encoder import stock_encoder
from slukh.acoustics.features import SYSTEMS, extract_features, linear_prediction
from slukh.acoustics.spectrum import power_spectra
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.voices.voice import stock_voice
from tests.recordings import FILES, clip, join


def test_linear_prediction_recovers_the_cepstrum_of_an_all_pole_filter():
    poles = np.array([0.8 * np.exp(0.5j), 0.8 * np.exp(-0.5j), 0.6])
    response = signal.freqz(1, np.poly(poles), 2 * np.pi * np.fft.rfftfreq(400))[1]
    expected = [(poles**n).sum().real / n for n in range(1, 13)]
    np.testing.assert_allclose(
        linear_prediction(np.abs(response[None]) ** 2)[0], expected, atol=1e-4
    )


def test_features_do_not_depend_on_the_level():
    loud, quiet = (extract_features(power_spectra(clip("спасибо") * gain)) for gain in (1, 1e-3))
    for name in SYSTEMS:
        np.testing.assert_allclose(loud[name], quiet[name], atol=0.02)


@pytest.mark.parametrize("system", SYSTEMS)
def test_stock_templates_know_the_phonemes_of_a_new_voice(system):
    """The phoneme that the encoder hears should rank near the top; by chance it would be 24th."""
    ranks = []
    for text in list(FILES)[:15]:
        evidence = stock_encoder().analyze(join(0.2, text, 0.2))
        likeness = (
            stock_voice()
            .templates[system]
            .likeness(extract_features(evidence.power[::2])[system], 30)
        )
        for row, heard in zip(likeness, evidence.posteriors.argmax(axis=1), strict=True):
            if heard != SILENCE_INDEX:
                ranks.append((row >= row[heard]).sum())
    assert np.median(ranks) <= 10


@pytest.mark.parametrize("length", [320, 401, 639, 640, 5_000])
def test_spectra_are_those_of_mirrored_audio_under_a_hann_window(length):
    samples = np.random.default_rng(length).standard_normal(length, np.float32)
    padded = np.pad(samples - samples.mean(), 200, mode="reflect")
    windows = [padded[160 * n :][:400] * np.hanning(401)[:-1] for n in range(length // 320 * 2)]
    np.testing.assert_allclose(power_spectra(samples), abs(np.fft.rfft(windows)) ** 2, atol=1e-3)
