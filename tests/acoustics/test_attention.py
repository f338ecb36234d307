"""The shipped attention model and its tokens, on real recordings."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.acoustics.attention import stock_attention
from slukh.acoustics.spectrum import power_spectra
from slukh.runtime.resources import ENCODER
from tests.recordings import hiss, join

LETTERS = "абвгдежзийклмнопрстуфхцчшщъыьэюя"


def memory_of(samples):
    return stock_attention().encode(power_spectra(samples))


@given(st.lists(st.text(LETTERS, min_size=1, max_size=20), max_size=4))
def test_any_russian_words_have_tokens_that_give_them_back(words):
    tokens = stock_attention().tokens
    assert tokens.decode(tokens.encode(" ".join(words))) == " ".join(words)


@pytest.mark.parametrize(
    ("word", "pieces"),
    [("спасибо", ["спасибо"]), ("съели", ["съ", "ели"]), ("громкость", ["гром", "ко", "сть"])],
)
def test_words_are_cut_as_whispers_own_tokenizer_cuts_them(word, pieces):
    tokens = stock_attention().tokens
    assert [tokens.decode([token]) for token in tokens.encode(word)] == pieces


@pytest.mark.parametrize("text", ["спасибо", "до свидания", "сегодня", "двадцать"])
def test_an_utterance_with_no_padding_is_written_in_words(text):
    assert stock_attention().transcribe(memory_of(join(0.16, text, 0.16)), 20).text == text


def test_step_by_step_decoding_scores_as_forced_decoding_does():
    model, memory = stock_attention(), memory_of(join(0.16, "до свидания", 0.16))
    written = model.transcribe(memory, 20)
    assert written.own == pytest.approx(model.score(memory, written.text).own, abs=0.1)


def test_a_transcript_is_cut_at_its_limit():
    model = stock_attention()
    written = model.transcribe(memory_of(join(0.16, "для справки нажмите ноль", 0.16)), 2)
    assert (len(written.tokens), model.tokens.end in written.tokens) == (2, False)


@pytest.mark.parametrize("seconds", [0.02, 30])
def test_any_length_of_audio_has_finite_scores(seconds):
    assert np.isfinite(stock_attention().score(memory_of(hiss(seconds)), "да").own).all()


def test_the_shipped_model_files_stay_under_45_mb():
    assert sum(path.stat().st_size for path in ENCODER.parent.iterdir()) < 45e6
