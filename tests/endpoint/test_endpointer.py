"""Endpoints on real speech, seen through the events."""

import numpy as np
import pytest
from scipy.signal import fftconvolve

from slukh import load_settings
from slukh.acoustics.encoder import Encoder, stock_encoder
from slukh.endpoint.endpointer import DefaultEndpointer
from slukh.endpoint.protocol import Pause, finished
from tests.offsets import at_each_offset, shifted
from tests.recordings import COMMANDS, RATE, STRANGER, clip, hear, hiss, join, spoken, verdicts

FIRST, SECOND = COMMANDS[:2]


@pytest.mark.parametrize("pause", [0.4535, 0.9])
@at_each_offset
def test_times_are_those_of_the_speech_and_the_pause(pause):
    [event] = hear(COMMANDS, join(1.0, FIRST, 2.0), trailing_pause=pause, early_decision=False)
    end = 1 + len(clip(FIRST)) / RATE
    assert event.start == pytest.approx(1.0, abs=0.08)
    assert event.end == pytest.approx(end, abs=0.1)
    assert event.decided == pytest.approx(end + pause, abs=0.1)


@pytest.mark.parametrize(("pause", "delay"), [(0.4535, 0.15), (0.9, 0.45)])
@at_each_offset
def test_a_sure_phrase_is_decided_at_once_or_halfway_through_a_longer_pause(pause, delay):
    [event] = hear(COMMANDS, join(1.0, FIRST, 2.0), trailing_pause=pause)
    assert event.decided == pytest.approx(1 + len(clip(FIRST)) / RATE + delay, abs=0.05)


@pytest.mark.parametrize(
    "longer", ["двадцать пять", "двадцатьпятка", "двадцатка", "двадцать один раз"]
)
@at_each_offset
def test_a_phrase_that_begins_a_longer_one_waits_out_the_pause(longer):
    [alone], [among] = (hear(["двадцать", *more], spoken("двадцать")) for more in ([], [longer]))
    assert alone.decided - alone.end < 0.3
    assert among.decided - alone.decided > 0.15


@at_each_offset
def test_a_rejection_waits_out_the_pause_because_the_phrase_may_go_on():
    samples = join(1.0, "сообщение", 0.33, "пароль", 1.0)
    assert verdicts(hear(["сообщение пароль"], samples)) == ["сообщение пароль"]


@at_each_offset
def test_a_final_plosive_is_not_cut_off_however_long_its_closure():
    """«пять» is cut in its closure, which is then drawn out to 300 ms."""
    word = clip("пять")
    windows = np.convolve(word**2, np.ones(320), "same")
    closure = len(word) // 2 + windows[len(word) // 2 : -800].argmin()
    samples = np.concatenate([np.zeros(RATE), word[:closure], np.zeros(4000), word[closure:]])
    samples = shifted(np.append(samples, np.zeros(RATE)).astype("f"))
    events = hear(["пя", "пять"], samples + hiss(len(samples) / RATE))
    assert len(events) == 1
    assert events[0].decided > (RATE + len(word) + 4000) / RATE
    assert verdicts(events) != ["пя"]


@at_each_offset
def test_the_first_word_of_a_remark_does_not_fire():
    assert verdicts(hear(["спасибо"], join(1.0, "спасибо", 0.15, SECOND, 1.0))) == [
        "not_in_vocabulary"
    ]


@pytest.mark.parametrize("text", COMMANDS)
@at_each_offset
def test_speech_may_begin_in_the_first_frame(text):
    assert verdicts(hear(COMMANDS, join(text, 1.0))) == [text]


@pytest.mark.parametrize("tail_s", [0.0, 0.1, 0.3])
@at_each_offset
def test_stream_may_end_in_the_pause(tail_s):
    assert verdicts(hear(COMMANDS, join(1.0, FIRST, tail_s))) == [FIRST]


@at_each_offset
def test_digital_silence_around_speech_is_silence():
    assert verdicts(hear(COMMANDS, join(5.0, FIRST, 5.0, SECOND, 1.0, level=0))) == [FIRST, SECOND]


@at_each_offset
def test_a_short_pause_does_not_split_a_phrase_and_a_long_one_does():
    phrases = ["двадцать", "пять", "двадцать пять"]
    assert verdicts(hear(phrases, join(1.0, "двадцать", 0.25, "пять", 1.0))) == ["двадцать пять"]
    apart = join(1.0, "двадцать", 0.6, "пять", 1.0)
    assert verdicts(hear(phrases, apart, thinking_pause=0)) == ["двадцать", "пять"]


@pytest.mark.parametrize("after_s", [0.5, 6.0])
@at_each_offset
def test_a_fan_that_switches_on_is_no_speech_and_hides_none(after_s):
    samples = join(3.0, after_s, FIRST, 3.0, level=2e-4)
    samples[3 * RATE :] += hiss(len(samples) / RATE - 3, level=6e-3, seed=1)
    events = hear(COMMANDS, samples)
    assert verdicts(events) == [FIRST]
    assert events[0].decided - events[0].end < 0.7


@at_each_offset
def test_unbroken_talk_is_too_long_once_and_listening_goes_on():
    talk = [part for _ in range(4) for text in COMMANDS for part in (text, 0.1)]
    events = hear(COMMANDS, join(1.0, *talk, 1.0, SECOND, 1.0), longest_utterance=4)
    assert verdicts(events) == ["too_long", SECOND]
    assert events[0].decided < 9


def noises():
    times = np.arange(6 * RATE) / RATE
    clicks = hiss(6)
    for start in range(RATE, 5 * RATE, 2500):
        clicks[start : start + 200] += hiss(200 / RATE, 0.3, start) * np.exp(-np.arange(200) / 40)
    notes = 220 * 2 ** (np.array([0, 4, 7, 12, 7, 4] * 2).repeat(RATE // 2) / 12)
    tune = sum(np.sin(2 * np.pi * notes * times * n) / n**2 for n in range(1, 5))
    return {
        "zeros": np.zeros(6 * RATE),
        "hiss": hiss(6, 0.05),
        "hum": hiss(6) + 0.1 * np.sign(np.sin(2 * np.pi * 50 * times)) * (times > 2),
        "typing": clicks,
        "music": hiss(6) + 0.1 * tune * np.exp(-5 * (times % 0.5)),
    }


@pytest.mark.parametrize("kind", noises())
@at_each_offset
def test_noise_with_no_speech_gives_no_event(kind):
    assert hear(COMMANDS, shifted(noises()[kind])) == []


@at_each_offset
def test_loud_noise_does_not_hide_the_commands():
    assert verdicts(hear(COMMANDS, spoken(*COMMANDS, level=0.01))) == COMMANDS


def encoded_s(monkeypatch):
    """A list that gets the length of each stretch of audio that the encoder hears."""
    lengths, encode = [], Encoder.encode

    def counted(encoder, inputs):
        lengths.append(inputs.shape[1] / 100)
        return encode(encoder, inputs)

    hear(COMMANDS, hiss(0.1))
    monkeypatch.setattr(Encoder, "encode", counted)
    return lengths


def talk(length, decibels):
    """Sentences with hardly a pause, so far under the commands."""
    sentences = join(STRANGER, 0.1, "в какой директории сохранить сообщение", 0.1, level=0)
    return np.resize(sentences, length) * np.float32(10 ** (-decibels / 20))


@at_each_offset
def test_faint_talk_between_commands_is_not_encoded_again_and_again(monkeypatch):
    samples, lengths = (
        join(1.5, *(p for text in COMMANDS * 2 for p in (text, 1.5))),
        encoded_s(monkeypatch),
    )
    heard = verdicts(hear(COMMANDS, samples + talk(len(samples), 18)))
    assert [text for text in heard if text in COMMANDS] == COMMANDS * 2
    assert sum(lengths) < 1.1 * len(samples) / RATE


@at_each_offset
def test_in_a_quiet_room_a_soft_command_is_heard_right_after_loud_ones():
    soft = join(SECOND, 1.0, level=0) * np.float32(0.1)
    samples = np.concatenate([join(1.0, FIRST, 0.6, FIRST, 0.6, level=0), soft])
    assert verdicts(hear(COMMANDS, samples + hiss(len(samples) / RATE, 1e-4))) == [
        FIRST,
        FIRST,
        SECOND,
    ]


def in_echo(text, echo_s):
    """A phrase after a second of silence, in a room whose echo lasts so long."""
    room = hiss(echo_s, level=1) * 1000 ** -np.linspace(0, 1, round(echo_s * RATE))
    room /= np.linalg.norm(room)
    room[0] = 1
    samples = fftconvolve(join(1.0, text, 2.0, level=0), room).astype(np.float32)
    return samples + hiss(len(samples) / RATE, 1.5e-3)


def delay_in_echo_s(text, echo_s):
    """How long after its end a command is answered."""
    [event] = hear(COMMANDS, in_echo(text, echo_s))
    assert event.text == text
    return event.decided - 1 - len(clip(text)) / RATE


@pytest.mark.known_failure(20, "«режим записи» mostly waits about 0.39 s in this room")
@at_each_offset
def test_an_answer_does_not_wait_for_the_echo_to_die_away():
    assert delay_in_echo_s(FIRST, 0.9) < 0.33


@at_each_offset
@pytest.mark.parametrize("echo_s", [0.9, 1.3])
def test_most_answers_do_not_wait_for_the_echo_to_die_away(echo_s):
    # Waiting for silence takes 0.43 s in the first room, and 0.55 s in the second.
    assert np.median([delay_in_echo_s(text, echo_s) for text in COMMANDS]) < 0.36


@pytest.mark.parametrize("text", COMMANDS)
def test_a_doubtful_word_in_echo_is_heard_out_as_if_it_had_not_faded(text, monkeypatch):
    def encodings():
        """How much audio the encoder hears each time, if every result after a fade is doubted."""
        samples, heard = in_echo(text, 1.3), []

        def analyze(audio):
            heard.append(len(audio) / RATE)
            return stock_encoder().analyze(audio)

        endpointer = DefaultEndpointer(load_settings(), analyze)
        endpointer.feed(samples[: len(samples) // 160 * 160].reshape(-1, 160))
        while not finished(reports := endpointer.step()):
            if any(isinstance(one, Pause) and one.speech.is_in_echo for one in reports):
                endpointer.encode_again()
        return heard

    with_fade = encodings()
    monkeypatch.setattr("slukh.endpoint.options.FADED_RATIO", 0.0)
    plain = encodings()
    assert len(with_fade) > len(plain)
    assert with_fade[-1] == pytest.approx(plain[-1], abs=0.05)
