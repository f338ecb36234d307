"""What a stream learns from the commands that fire, on real recordings."""

import random

import numpy as np
import pytest
import soxr
from scipy import signal

import slukh
from tests.offsets import at_each_offset, shifted
from tests.recordings import COMMANDS, FILES, RATE, clip, hear, hiss, spoken

PHRASES = [text for text in FILES if len(text) > 6]


def stream(*parts, level=1e-4):
    """Each part is some samples, followed by a second of silence."""
    samples = np.concatenate(
        [np.pad(part, (0, RATE)) for part in (shifted(np.zeros(1, "f")), *parts)]
    )
    return samples + hiss(len(samples) / RATE, level)


def odds(events):
    confidences = np.array([event.confidence for event in events])
    return np.log(confidences / (1 - confidences))


_ALREADY_SURE = pytest.mark.xfail(strict=True, reason="few of its commands are doubtful and teach")


@pytest.mark.parametrize(
    ("length", "orders"), [pytest.param(0.65, 4, marks=_ALREADY_SURE), (0.5, 8)]
)
def test_an_odd_voice_is_heard_better_in_words_that_it_has_not_said_yet(length, orders):
    """On average: in some orders it gains nothing. A shorter clip is higher in pitch."""
    gains, later = [], len(PHRASES) // 2
    for seed in range(orders):
        order = random.Random(seed).sample(PHRASES, len(PHRASES))
        odd = stream(*(soxr.resample(clip(text), RATE * length, RATE) for text in order))
        used, new = (odds(hear(PHRASES, odd, adapt=adapt)[-later:]) for adapt in (True, False))
        gains.append(used.mean() - new.mean())
    assert np.mean(gains) > 0.25


@at_each_offset
def test_a_new_stream_begins_afresh():
    recognizer = slukh.Recognizer(COMMANDS)
    samples = stream(*map(clip, COMMANDS[:3]), *(clip(text) / 4 for text in COMMANDS[3:]))
    first, second = (recognizer.feed(samples) + recognizer.flush() for _ in range(2))
    assert first == second != hear(COMMANDS, samples, adapt=False)


@pytest.mark.parametrize(
    ("vocabulary", "level", "sensitivity"),
    [(["спасибо"], 5e-4, 0.5), (["спасибо", "режим пароля"], 5e-4, 1), (COMMANDS, 8e-3, 0.5)],
    ids=["what is rejected", "what fires only at a high sensitivity", "what is said in noise"],
)
@at_each_offset
def test_nothing_is_learned_of_the_voice_from(vocabulary, level, sensitivity):
    samples = spoken("режим записи", "спасибо", level=level)
    used, new = (hear(vocabulary, samples, adapt=a, sensitivity=sensitivity) for a in (True, False))
    assert used == new
    assert used[-1].text == "спасибо"


@pytest.mark.parametrize(("echo", "does_teach"), [(0, True), (1, False)])
def test_a_voice_teaches_unless_the_room_echoes(echo, does_teach):
    fading = 1000 ** -np.linspace(0, 1, RATE)
    room = np.random.default_rng(0).normal(size=RATE) * fading
    room = np.append(1, echo * room / np.linalg.norm(room))
    odd = [soxr.resample(clip(text), RATE * 0.6, RATE) for text in PHRASES]
    samples = stream(*(signal.fftconvolve(one, room) for one in odd)).astype("f")
    used, new = (hear(PHRASES, samples, adapt=adapt) for adapt in (True, False))
    assert any(e.explanation.transcript and e.confidence > 0.9 for e in new)
    assert (used != new) is does_teach


@at_each_offset
def test_a_command_that_is_said_again_and_again_does_not_draw_its_near_miss():
    after = [hear(["семь"], stream(*[clip("семь")] * n, clip("восемь")))[-1] for n in (1, 30)]
    assert [event.type for event in after] == ["rejection"] * 2
    assert odds(after)[1] < odds(after)[0] + 0.3


@at_each_offset
def test_speech_much_fainter_than_the_users_is_doubted_until_the_user_is_that_faint():
    said = [*COMMANDS, "неверный пароль"]
    samples = stream(*map(clip, said[:3]), *(clip(text) / 4 for text in said[3:]))
    used, new = (hear(said, samples, adapt=adapt) for adapt in (True, False))
    assert [event.text for event in used] == said
    assert (odds(new) - odds(used) > 1).tolist() == [False, False, False, True, True, False]
