"""Free text in real speech. A stand-in transcriber plays the faults of a real one."""

import logging
import re
import time

import numpy as np
import pytest
import soundfile

import slukh
from slukh.audio.capture import RING_S
from slukh.recognition import writing
from slukh.transcription.choosing import tell_once
from tests.offsets import at_each_offset
from tests.recordings import RATE, STRANGER, clip, hear, hiss, join, spoken, verdicts

SLOTS = {"what": {"text": True}}
NOTE = {"commands": {"note": "запись {what}", "pause": "пауза"}, "slots": SLOTS}
ANY = {"commands": {"any": "{what}", "pause": "пауза"}, "slots": SLOTS}
ASKED = "в какой директории сохранить сообщение"


def outcomes(events):
    return [(e.command, *e.slots.values()) if e.type == "command" else e.reason for e in events]


def by_ear(found):
    """Unstressed, the endings -ие, -ия, -ии and -ий sound alike, so they count as one."""
    return re.sub(r"и[еяий]\b", "и", str(found))


class StandIn:
    def __init__(self):
        self.text, self.takes_s, self.heard_s = "", 0.0, []

    def transcribe(self, samples):
        self.heard_s.append(len(samples) / RATE)
        time.sleep(self.takes_s)
        if isinstance(self.text, Exception):
            raise self.text
        return self.text


@pytest.fixture
def stand_in(monkeypatch):
    transcriber = StandIn()
    monkeypatch.setattr(writing, "open_transcriber", lambda _: transcriber)
    return transcriber


def test_with_no_transcriber_other_commands_work_and_the_user_is_told_once(caplog):
    tell_once.cache_clear()
    speech = join(1.0, "запись", 0.1, ASKED, 1.5, "пауза", 1.0, "запись", 0.1, STRANGER, 1.5)
    with caplog.at_level(logging.WARNING):
        assert outcomes(hear(NOTE, speech)) == ["no_transcriber", ("pause",), "no_transcriber"]
    assert ["slukh model install large" in message for message in caplog.messages] == [True]


def test_only_the_audio_of_the_slot_is_transcribed(stand_in):
    stand_in.text = "В какой директории сохранить сообщение?"
    speech = join(1.0, STRANGER, 1.5, "пауза", 1.0, "запись", 0.1, ASKED, 1.5)
    assert outcomes(hear(NOTE, speech)) == ["not_in_vocabulary", ("pause",), ("note", ASKED)]
    assert stand_in.heard_s == [pytest.approx(len(clip(ASKED)) / RATE + 0.2, abs=0.25)]


@pytest.mark.parametrize(
    "written",
    [
        f"{ASKED} сохранить сообщение сохранить сообщение",
        f"{ASKED}. Продолжение следует...",
        f"[музыка] Запись {ASKED}",
    ],
)
def test_words_that_were_not_said_are_left_out(stand_in, written):
    stand_in.text = written
    assert outcomes(hear(NOTE, join(1.0, "запись", 0.1, ASKED, 1.5))) == [("note", ASKED)]


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("Спасибо.", ["спасибо", "точка"]),
        ("Спасибо, завтра!", ["спасибо", "запятая", "завтра", "восклицательный знак"]),
        ("Спасибо, за питая завтра.", ["спасибо", "запятая", "завтра"]),
        ("Спасибо, завтра!", ["спасибо", "завтра"]),
        (".", ["точка"]),
    ],
)
def test_a_signs_name_is_in_the_text_just_where_it_was_said(stand_in, written, said):
    stand_in.text = written
    speech = join(1.0, *(part for word in said for part in (word, 0.1)), 1.5)
    assert outcomes(hear(ANY, speech)) == [("any", " ".join(said))]


@pytest.mark.parametrize("missed", ["сорок", "пятница", "тысяча", "сто"])
def test_a_word_that_the_transcriber_missed_does_not_become_a_sign(stand_in, missed):
    stand_in.text = "В какой директории сохранить сообщение."
    assert outcomes(hear(ANY, join(1.0, ASKED, 0.1, missed, 1.5))) == [("any", ASKED)]


def test_words_for_a_hiss_reach_no_event(stand_in):
    stand_in.text = "Спасибо за просмотр!"
    burst = np.concatenate([hiss(0.8, 0.05, seed=1), hiss(1.5)])
    for vocabulary, lead in ((ANY, join(1.0)), (NOTE, join(1.0, "запись", 0.1))):
        events = hear(vocabulary, np.concatenate([lead, burst]))
        assert [event for event in events if event.type == "command"] == []


def test_the_users_own_word_is_preferred_where_it_was_said(stand_in):
    own = NOTE | {"words": ["Директория", "диктатура", "Совинформбюро"]}
    stand_in.text = "в какой дерек Тори сохранить сообщение"
    found = outcomes(hear(own, join(1.0, "запись", 0.1, ASKED, 1.5)))
    assert by_ear(found) == by_ear([("note", "в какой Директории сохранить сообщение")])


def test_a_transcriber_that_fails_costs_one_utterance(stand_in, caplog):
    stand_in.text = RuntimeError("out of luck")
    assert outcomes(hear(ANY, spoken(ASKED, "пауза"))) == ["not_in_vocabulary", ("pause",)]
    assert "out of luck" in caplog.text


def test_a_slow_transcriber_loses_no_live_audio_and_keeps_the_order(stand_in, tmp_path):
    stand_in.text, stand_in.takes_s = "завтра", RING_S + 1.5
    speech = join(0.5, "завтра", 1.2, "пауза", RING_S, "пауза", 1.0)
    soundfile.write(tmp_path / "a.wav", speech, RATE)
    events = [*slukh.listen(ANY, recording=tmp_path / "a.wav")]
    assert outcomes(events) == [("any", "завтра"), ("pause",), ("pause",)]


@pytest.mark.usefixtures("large")
class TestWithTheLargeModel:
    def test_a_slot_may_stand_last_in_the_middle_or_alone(self):
        inner = {"commands": {"send": "сообщение {what} спасибо"}, "slots": SLOTS}
        speech = join(1.0, "сообщение", 0.1, "не беспокоить", 0.1, "спасибо", 1.5)
        assert outcomes(hear(inner, speech)) == [("send", "не беспокоить")]
        found = outcomes(hear(NOTE, join(1.0, "запись", 0.05, ASKED, 1.5)))
        found += outcomes(hear(ANY, spoken(ASKED, "пауза")))
        assert by_ear(found) == by_ear([("note", ASKED), ("any", ASKED), ("pause",)])

    def test_a_pause_to_think_before_the_text_does_not_end_the_command(self):
        speech = join(1.0, "запись", 0.65, "неверный пароль", 1.5)
        assert outcomes(hear(NOTE, speech)) == [("note", "неверный пароль")]

    def test_a_word_that_only_begins_like_a_command_fires_nothing(self):
        source = {"commands": {"a": "нажми {what}", "b": "сообщи {what}"}, "slots": SLOTS}
        speech = spoken("нажмите один для ввода номера", "сообщение удалено")
        assert verdicts(hear(source, speech)) == ["not_in_vocabulary"] * 2

    def test_chunks_do_not_change_the_events(self):
        speech, recognizer = join(1.0, "запись", 0.1, "завтра", 1.5), slukh.Recognizer(NOTE)
        events = [e for chunk in np.array_split(speech, 173) for e in recognizer.feed(chunk)]
        assert events + recognizer.flush() == hear(NOTE, speech)
        assert outcomes(events) == [("note", "завтра")]


@pytest.mark.usefixtures("large")
@at_each_offset
def test_a_phrase_of_the_vocabulary_wins_over_free_text():
    commands = {"mode": "режим {what}", "record": "режим записи"}
    speech = spoken("режим записи", "режим воспроизведения")
    found = outcomes(hear({"commands": commands, "slots": SLOTS}, speech))
    assert by_ear(found) == by_ear([("record",), ("mode", "воспроизведения")])
