"""A voice keeps its gain when the encoder changes."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from slukh import Recognizer
from slukh.acoustics.encoder import draft_encoder, stock_encoder
from slukh.acoustics.spectrum import power_spectra
from slukh.alignment.aligner import align_text
from slukh.enrolment.enrolment import Enrolment
from slukh.voices import store
from slukh.voices.upgrading import voice_for
from slukh.voices.voice import Correction
from tests.recordings import FILES, clip, join, spoken, verdicts

RELEASED = Path(__file__).parents[1] / "release/stored/489a398"
TEXTS = [text for text in FILES if " " in text]
# How far that voice lowered `misfit` with the encoder that it was enrolled on.
RELEASED_GAIN = 0.048


def misfit(correction):
    """How much worse the clips' texts fit them than any phonemes at all."""
    weights = correction and correction.weights
    analyze = partial(stock_encoder().analyze_spectra, correction=weights)
    heard = ((t, analyze(power_spectra(join(0.2, t, 0.2))).posteriors) for t in TEXTS)
    return np.mean([align_text(t, p.repeat(2, axis=0), None).shortfall for t, p in heard])


@pytest.fixture(scope="module")
def enrolment():
    taken = Enrolment("upgraded", neural=True)
    for text in TEXTS:
        taken.add(text, clip(text))
    return taken


def test_a_released_correction_keeps_most_of_its_gain_and_its_file(monkeypatch, caplog):
    before = (RELEASED / "voice.npz").read_bytes()
    monkeypatch.setattr(store, "speakers_folder", lambda: RELEASED)
    bridged = voice_for("voice", stock_encoder()).correction
    plain = misfit(replace(bridged, weights=0 * bridged.weights))
    assert plain - misfit(bridged) > 0.5 * RELEASED_GAIN
    assert (caplog.messages, (RELEASED / "voice.npz").read_bytes()) == ([], before)


def test_a_new_voice_is_fitted_again_for_any_later_encoder(enrolment):
    enrolment.finish()
    voice = store.load_voice("upgraded")
    other = Correction(np.ones((768, 49), np.float32), "another encoder")
    store.save_voice("upgraded", replace(voice, correction=other))
    for found in (voice_for("upgraded", stock_encoder()), store.load_voice("upgraded")):
        assert found.correction.encoder == stock_encoder().digest
        np.testing.assert_allclose(found.correction.weights, voice.correction.weights, atol=1e-4)


def test_the_spectra_can_be_left_out(enrolment):
    with np.load(enrolment.finish(keep_spectra=False)) as arrays:
        assert "correction.weights" in arrays
        assert [name for name in arrays if name.startswith("lessons")] == []


def test_an_enrolled_speaker_is_never_heard_without_the_correction(enrolment, monkeypatch):
    enrolment.finish()
    recognizer, drafts = Recognizer(TEXTS, speaker="upgraded"), []
    monkeypatch.setattr(draft_encoder(), "encode", drafts.append)
    assert verdicts(recognizer.feed(spoken("режим записи"))) == ["режим записи"]
    assert drafts == []
