"""Skip words, hesitation, chains, pauses to think and talk, with real recordings joined."""

import numpy as np
import pytest
from scipy.signal import lfilter

import slukh
from tests.offsets import at_each_offset, shifted
from tests.recordings import RATE, STRANGER, clip, hear, hiss, join, verdicts

VOCABULARY = """
skip_words: [спасибо, здравствуйте]
commands:
  pause: пауза
  record: режим записи
  dial: быстрый набор
  plan: завтра пятница
  folder: "сообщение {n}"
  at: "сегодня {time}"
  wipe: {say: сообщение удалено, confirm: true}
  upper: {say: верхний регистр, switch: capitals}
  lower: {say: нижний регистр, switch: usual}
slots:
  n: {range: [1, 45]}
  time: {time: true}
modes:
  usual: [upper]
  capitals: [lower]
confirm_yes: воспроизведение
"""


@pytest.fixture
def plain(write):
    return slukh.Vocabulary(write("plain.yaml", VOCABULARY))


@pytest.fixture
def chained(write):
    return slukh.Vocabulary(write("chained.yaml", VOCABULARY + "chain: 3"))


@pytest.fixture
def addressed(write):
    return slukh.Vocabulary(write("addressed.yaml", VOCABULARY + "wake_word: понедельник"))


def said(*texts, gap=0.1):
    return join(1.0, *(part for text in texts for part in (text, gap)), 1.5)


def fired(vocabulary, samples, **settings):
    events = hear(vocabulary, samples, **settings)
    return [(e.command, *e.slots.values()) for e in events if isinstance(e, slukh.Command)]


def hum(formants, seconds=0.5):
    """A synthetic drawn-out sound, with a falling and unsteady pitch."""
    count = round(seconds * RATE)
    pitch = np.linspace(210, 180, count) + 4 * np.sin(np.arange(count) / 400)
    sound = lfilter([1], [1, -0.95], np.diff(np.floor(np.cumsum(pitch) / RATE), prepend=0))
    for hertz in formants:
        sound = lfilter([1], [1, -1.94 * np.cos(2 * np.pi * hertz / RATE), 0.94], sound)
    sound = (sound - sound.mean()) * np.minimum(np.hanning(count) * 8, 1)
    return (sound * 0.03 / sound.std()).astype(np.float32)


@pytest.mark.parametrize(
    "texts",
    [
        ("завтра", "пятница", "спасибо"),
        ("здравствуйте", "завтра", "пятница"),
        ("завтра", "спасибо", "пятница"),
        ("здравствуйте", "спасибо", "завтра", "спасибо", "пятница", "спасибо"),
    ],
)
@at_each_offset
def test_a_skip_word_may_stand_anywhere_and_is_not_in_the_text(plain, texts):
    assert verdicts(hear(plain, said(*texts))) == ["завтра пятница"]


@pytest.mark.parametrize(
    ("gap", "word", "more"), [(0.35, "спасибо", 0), (1.0, "спасибо", 1), (0.35, "пароль", 1)]
)
@at_each_offset
def test_a_skip_word_soon_after_an_early_answer_is_not_rejected(plain, gap, word, more):
    expected = ["завтра пятница", *["not_in_vocabulary"] * more]
    assert verdicts(hear(plain, join(1.0, "завтра", 0.1, "пятница", gap, word, 1.5))) == expected


@pytest.mark.parametrize("texts", [("спасибо",), ("пароль", "пауза"), ("пауза", "до свидания")])
@at_each_offset
def test_skip_words_alone_are_no_command_and_no_other_word_is_skipped(plain, texts):
    assert fired(plain, said(*texts)) == []


@pytest.mark.parametrize("formants", [(550, 1800, 2600), (260, 1100)], ids=["э", "м"])
@pytest.mark.parametrize("place", range(3))
@at_each_offset
def test_hesitation_is_passed_over_with_no_setting(formants, place):
    parts = [clip("завтра"), clip("пятница")]
    parts.insert(place, hum(formants))
    samples = shifted(np.pad(np.concatenate([np.pad(part, 800) for part in parts]), RATE))
    samples += hiss(len(samples) / RATE)
    assert verdicts(hear(["завтра пятница", "пауза"], samples)) == ["завтра пятница"]


@at_each_offset
def test_a_chain_gives_one_event_a_command_in_order_each_with_its_own_times(chained):
    events = hear(chained, said("режим записи", "спасибо", "пауза", "пауза", gap=0.15))
    assert verdicts(events) == ["режим записи", "пауза", "пауза"]
    third = 1.0 + sum(len(clip(t)) / RATE + 0.15 for t in ("режим записи", "спасибо", "пауза"))
    assert events[2].start == pytest.approx(third, abs=0.15)
    assert events[2].explanation.hypotheses[0].words[0].start == pytest.approx(third, abs=0.15)
    assert events[0].end <= events[1].start < events[1].end <= events[2].start


@pytest.mark.parametrize(
    ("texts", "gap"),
    [
        (("пауза", "до свидания", "режим записи"), 0.1),
        (("пауза", "до свидания"), 0.3),
        (("пауза", "пауза", "пауза", "быстрый набор"), 0.1),
        (("пауза", "нижний регистр"), 0.1),
    ],
    ids=["a stranger", "a stranger after a breath", "too many", "of another mode"],
)
@at_each_offset
def test_a_chain_is_all_or_nothing(chained, texts, gap):
    assert fired(chained, said(*texts, gap=gap)) == []


@pytest.mark.parametrize(
    ("texts", "delay"),
    [(("режим записи",), 0.24), (("пауза", "пауза"), 0.24), (("пауза",), 0.36)],
    ids=["two words", "two commands", "one word"],
)
@at_each_offset
def test_a_sure_command_of_a_chain_does_not_wait_out_the_pause(chained, texts, delay):
    end = 1.0 + sum(len(clip(text)) / RATE + 0.1 for text in texts) - 0.1
    assert hear(chained, said(*texts))[-1].decided - end == pytest.approx(delay, abs=0.06)
    assert hear(chained, said(*texts), early_decision=False)[-1].decided - end > 0.4


@pytest.mark.parametrize("gap", [0.2, 0.26, 0.32, 0.4])
@pytest.mark.parametrize("address", [(), ("понедельник",)], ids=["plain", "after a wake word"])
@at_each_offset
def test_an_early_answer_loses_no_later_command_of_the_chain(write, gap, address):
    vocabulary = write(
        "v.yaml", VOCABULARY + "chain: 3\n" + "".join(f"wake_word: {w}" for w in address)
    )
    samples = said(*address, "режим записи", "пауза", "быстрый набор", gap=gap)
    assert fired(vocabulary, samples)[-3:] == [("record",), ("pause",), ("dial",)]


@pytest.mark.parametrize("long", ["режим воспроизведения", STRANGER])
@pytest.mark.parametrize("short", ["пять", "сто"])
@at_each_offset
def test_a_long_command_does_not_swallow_a_short_one_after_it(write, long, short):
    vocabulary = write("v.yaml", f"chain: 2\ncommands: {{long: {long}, short: {short}}}")
    assert fired(vocabulary, said(long, short, gap=0.05)) == [("long",), ("short",)]


@at_each_offset
def test_two_commands_are_no_chain_unless_the_vocabulary_says_so(plain):
    assert fired(plain, said("пауза", "режим записи")) == []


@at_each_offset
def test_a_mode_and_a_confirmation_hold_inside_a_chain(chained):
    assert fired(chained, said("верхний регистр", "нижний регистр")) == [("upper",), ("lower",)]
    assert fired(chained, said("пауза", "сообщение удалено")) == [
        ("pause",),
        ("confirm_ask", "wipe"),
    ]
    assert fired(chained, said("сообщение удалено", "воспроизведение"))[-1] == ("wipe",)


@at_each_offset
def test_the_syllables_of_one_word_are_no_chain(write):
    vocabulary = write("v.yaml", "chain: 2\ncommands: {first: ми, second: нус}")
    assert fired(vocabulary, said("минус")) == []


@at_each_offset
def test_a_chain_never_cuts_a_number_in_two(write):
    path = write("v.yaml", "chain: 3\ncommands: {n: '{1..40:n}'}")
    assert fired(path, said("два", "сорок")) == [("n", 2), ("n", 40)]
    assert fired(path, said("сорок", "два", gap=0.02)) == []


@pytest.mark.parametrize("gap", [0.3, 0.5, 0.7])
@at_each_offset
def test_a_pause_to_think_does_not_cut_a_phrase_or_a_number(plain, gap):
    assert verdicts(hear(plain, said("завтра", "пятница", gap=gap))) == ["завтра пятница"]
    assert fired(plain, said("сообщение", "сорок", "два", gap=gap)) == [("folder", 42)]
    assert fired(plain, said("сегодня", "семь", "ноль", "пять", gap=gap)) == [("at", "07:05")]


@pytest.mark.parametrize(("parts", "first"), [(3, "long"), (6, "too_long"), (7, "too_long")])
def test_a_phrase_in_parts_is_too_long_past_what_the_encoder_takes(write, parts, first):
    part = ["режим записи", "до свидания", "быстрый набор", "понедельник", "верхний регистр"]
    vocabulary = write("v.yaml", f"commands: {{long: {' '.join(part * parts)}, pause: пауза}}")
    events = hear(vocabulary, join(1.0, *[*part, 0.6] * parts, 1.0, "пауза", 1.0))
    assert [getattr(event, "command", None) or event.reason for event in events] == [first, "pause"]
    assert events[0].start == pytest.approx(1.0, abs=0.1)


@at_each_offset
def test_a_number_that_goes_on_out_of_range_is_not_cut_short(plain):
    assert fired(plain, join(1.0, "сообщение", 0.1, "сорок", 0.6, "восемь", 1.5)) == []


@at_each_offset
def test_a_time_that_goes_on_and_is_not_finished_is_not_cut_short(plain):
    assert fired(plain, join(1.0, "сегодня", 0.1, "семь", 0.6, "ноль", 1.5)) == []


@at_each_offset
def test_only_what_may_go_on_waits_for_the_thinking_pause(plain):
    def wait(*texts, pause=1.0):
        [event] = hear(plain, said(*texts), thinking_pause=pause)
        return event.decided - event.end

    assert wait("пауза") < 0.3
    assert wait("сообщение", "пять") < 0.5
    assert wait(STRANGER) < 0.55
    assert wait("завтра") == pytest.approx(1.0, abs=0.05)
    assert wait("сообщение", "сорок") == pytest.approx(1.0, abs=0.05)
    assert wait("сообщение", "сорок", pause=0) < 0.55


@at_each_offset
def test_what_does_not_go_on_from_held_speech_stands_alone(plain):
    audio = join(1.0, "сообщение", 0.1, "сорок", 0.6, "пауза", 1.0, "завтра", 0.6, "пауза", 1.5)
    expected = ["сообщение сорок", "пауза", "not_in_vocabulary", "пауза"]
    assert verdicts(hear(plain, audio)) == expected
    assert fired(plain, join(1.0, "сообщение", 0.1, "сорок", 1.3, "два", 1.0)) == [("folder", 40)]


@pytest.mark.parametrize("size", [97, 1_600, 50_000])
def test_held_speech_gives_the_same_events_however_the_audio_is_cut(chained, size):
    audio = join(1.0, "сообщение", 0.6, "сорок", 1.2, "пауза", 0.1, "завтра", 0.6, "пятница", 1.5)
    recognizer = slukh.Recognizer(chained)
    events = [e for n in range(0, len(audio), size) for e in recognizer.feed(audio[n : n + size])]
    assert events == hear(chained, audio)
    assert [event.command for event in events] == ["folder", "pause", "plan"]


@at_each_offset
def test_a_held_number_fires_at_the_end_of_a_stream_and_is_lost_with_a_gap(plain):
    audio, recognizer = join(1.0, "сообщение", 0.1, "сорок", 0.6), slukh.Recognizer(plain)
    assert recognizer.feed(audio) == []
    assert (recognizer.status.state, recognizer.status.tentative.slots) == ("pause", {"n": 40})
    assert verdicts(recognizer.flush()) == ["сообщение сорок"]
    events = recognizer.feed(audio) + recognizer.skip(0.5) + recognizer.feed(hiss(2))
    assert verdicts(events + recognizer.flush()) == ["audio_lost"]


@at_each_offset
def test_after_a_wake_word_a_command_may_stand_inside_talk(addressed):
    talk = ("нажмите один для ввода номера", "режим записи", "до свидания")
    assert fired(addressed, said("понедельник", *talk)) == [("record",)]
    later = np.concatenate([said("понедельник"), said(*talk)])
    assert fired(addressed, later) == [("wake_word",), ("record",)]


@pytest.mark.parametrize(
    "texts",
    [
        ("пароль", "режим записи", "до свидания"),
        ("понедельник", STRANGER),
        ("понедельник", "пароль", "режим записи", "пароль", "быстрый набор"),
        ("понедельник", "пароль", "сообщение", "сорок", "восемь"),
    ],
    ids=["no wake word", "no command", "two commands", "a longer number"],
)
@at_each_offset
def test_talk_with_no_one_clear_command_fires_nothing(addressed, texts):
    assert fired(addressed, said(*texts, gap=0.05)) == []


@at_each_offset
def test_values_are_replaced_while_audio_flows_and_a_question_stays_open(write):
    text = "commands: {go: {say: 'режим {what}', confirm: true}}\nslots: {what: {supplied: true}}"
    vocabulary = slukh.Vocabulary(write("v.yaml", text + "\nconfirm_yes: спасибо"))
    recognizer, audio = slukh.Recognizer(vocabulary), said("режим записи")
    assert isinstance(recognizer.feed(audio)[0], slukh.Rejection)
    recognizer.feed(audio[: RATE * 3 // 2])
    recognizer.vocabulary = vocabulary.with_values("what", ["Запись", "Сон"])
    assert recognizer.feed(audio[RATE * 3 // 2 :])[0].command == "confirm_ask"
    recognizer.vocabulary = vocabulary.with_values("what", ["Полёт"])
    assert recognizer.feed(said("спасибо"))[0].slots == {"what": "Запись"}
