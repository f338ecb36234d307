import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh import InputError
from slukh.acoustics.encoder import stock_encoder
from slukh.alignment.aligner import align_phonemes, align_text
from slukh.alignment.hearing import by_cepstra, by_encoder
from slukh.alignment.labels import Interval, read_phones, write_textgrid
from slukh.alignment.scoring import score
from slukh.russian.phonemes import PHONEMES
from slukh.voices.voice import stock_voice
from tests.recordings import RATE, clip, join

WORDS = ["завтра", "понедельник", "спасибо", "пятница", "здравствуйте", "четыре", "сегодня"]


@pytest.mark.parametrize("way", ["encoder", "cepstra"])
def test_words_of_a_long_recording_are_placed_where_they_were_put(way):
    samples, voice = join(*(part for word in WORDS for part in (0.5, word)), 0.5), stock_voice()
    likeness = (
        by_encoder(samples, stock_encoder()) if way == "encoder" else by_cepstra(samples, voice)
    )
    words = align_text(", ".join(WORDS) + "!", likeness, voice.durations).tiers()["words"]
    lengths = np.array([len(clip(word)) / RATE for word in WORDS])
    ends = np.cumsum(lengths + 0.5)
    assert [word.label for word in words] == WORDS
    np.testing.assert_allclose([word[:2] for word in words], np.c_[ends - lengths, ends], atol=0.15)


@given(
    st.integers(0, 2**32),
    st.lists(st.sampled_from(PHONEMES), min_size=1, max_size=12),
    st.booleans(),
)
def test_any_sequence_fills_the_recording_in_order(seed, phonemes, with_durations):
    rng = np.random.default_rng(seed)
    likeness = rng.random((len(phonemes) + rng.integers(40), len(PHONEMES)), np.float32) + 1e-3
    alignment = align_phonemes(
        phonemes, likeness, stock_voice().durations if with_durations else None
    )
    assert [phone.label for phone in alignment.tiers()["phones"]] == phonemes
    assert (alignment.edges[0], alignment.edges[-1]) == (0, len(likeness))
    assert np.diff(alignment.edges).min() >= 1


def test_text_too_long_for_the_recording_is_refused():
    with pytest.raises(InputError, match="too short"):
        align_text("понедельник", np.ones((5, len(PHONEMES)), np.float32), None)


def tier(edges, labels):
    return list(map(Interval, edges, edges[1:], labels))


def test_cs_and_bc_are_counted_as_in_the_paper():
    reference = tier([0, 1, 2, 3, 4], "_дА_")
    assert str(score(tier([0, 1.2, 2.4, 3, 4], "_да_"), reference)) == "CS 85.0%, BC 66.7%"
    assert str(score(tier([0, 1, 2, 3, 4], "_тА_"), reference)) == "CS 75.0%, BC 100.0%"


def test_labels_are_read_from_festival_files_and_from_our_own_textgrids(write, tmp_path):
    lab = write(
        "a.lab", "separator ;\r\n#\r\n0.1 125 pau\r\n0.2 125 pau\r\n0.3 125 dd\r\n0.5 125 aa\r\n"
    )
    phones = tier([0, 0.2, 0.3, 0.5], ["_", "д'", "А"])
    assert read_phones(lab) == phones
    write_textgrid(tmp_path / "a.TextGrid", {"phones": phones}, 0.5)
    as_praat_saves_it = (tmp_path / "a.TextGrid").read_text(encoding="utf-8").encode("utf-16")
    assert read_phones(write("b.TextGrid", as_praat_saves_it)) == phones


@pytest.mark.parametrize("text", ["hello", "#\n0.1 125 qq", "#\nx y z", 'File type = "ooTextFile"'])
def test_bad_reference_is_named(write, text):
    with pytest.raises(InputError, match=r"a\.lab: "):
        read_phones(write("a.lab", text))
