"""A request whose bounds a satellite has found is heard as a whole."""

import numpy as np
import pytest

import slukh
from slukh.recognition.request import SpokenRequest
from tests.offsets import at_each_offset
from tests.recordings import RATE, STRANGER, clip, join

VOCABULARY = """
commands:
  folder: директория {n}
  number: "{n}"
  password: [неверный] пароль
  record: режим записи
  play: воспроизведение сообщение
slots:
  n: {range: [1, 99]}
"""


@pytest.fixture
def ask(write):
    vocabulary = slukh.Vocabulary(write("v.yaml", VOCABULARY))

    def texts(samples):
        request = SpokenRequest(vocabulary, slukh.load_settings(), RATE)
        for chunk in np.array_split(samples, 7):
            request.feed(chunk)
        return [command.text for command in request.finish()]

    return texts


@pytest.mark.parametrize("pause_s", [0.3, 0.5, 0.8, 1.25])
@pytest.mark.parametrize("words", [("воспроизведение", "сообщение"), ("сорок", "два")])
@at_each_offset
def test_a_pause_inside_a_command_does_not_cut_it(ask, words, pause_s):
    assert ask(join(0.2, words[0], pause_s, words[1], 0.7)) == [" ".join(words)]


@pytest.mark.parametrize(
    ("lead_s", "down_db", "gap_s"), [(0, 20, 0.9), (0.3, 20, 0.9), (0, 20, 0.3), (0, 0, 0.6)]
)
@at_each_offset
def test_the_tail_of_the_wake_word_is_left_out(ask, lead_s, down_db, gap_s):
    samples = join(lead_s + 0.3 + gap_s, "режим записи", 0.7)
    tail = clip("понедельник")[-round(0.45 * RATE) :][: round(0.3 * RATE)]
    samples[round(lead_s * RATE) :][: len(tail)] += tail * 10 ** (-down_db / 20)
    assert ask(samples) == ["режим записи"]


@pytest.mark.parametrize(
    "parts",
    [
        ("завтра", 0.9, "режим записи"),
        (STRANGER, 0.6, "режим записи"),
        ("режим записи", 1.0, "завтра"),
    ],
    ids=range(3),
)
@at_each_offset
def test_other_words_around_a_command_give_nothing(ask, parts):
    assert ask(join(0.2, *parts, 0.7)) == []


@at_each_offset
def test_two_commands_are_both_given(ask):
    assert ask(join(0.2, "режим записи", 0.8, "пароль", 0.7)) == ["режим записи", "пароль"]
