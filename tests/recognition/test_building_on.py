"""What a program with a window of its own needs: questions, changing lists, text and formulas."""

import subprocess
import sys
import threading
import time

import numpy as np
import pytest
import soundfile

import slukh
from slukh.recognition import listener
from tests.programs import only_on
from tests.recordings import RATE, hear, join, pcm, typed, verdicts

ASKING = """
    commands:
      folder: {say: "директория {n}", confirm: true}
    slots:
      n: {range: [1, 9]}
    confirm_yes: спасибо
"""
MODES = "commands: {mode: 'режим {a}', other: 'выбери {b}'}\n"
MODES += "slots: {a: {supplied: true}, b: {supplied: true}}"


def test_a_question_has_the_commands_slots_and_lapses_with_an_event():
    recognizer = slukh.Recognizer(ASKING)
    asked, lapse = recognizer.feed(join(0.5, "директория пять", 6.0))
    assert (asked.command, asked.slots) == ("confirm_ask", {"command": "folder", "n": 5})
    assert (lapse.reason, lapse.nearest) == ("not_confirmed", asked.text)
    assert lapse.start == pytest.approx(asked.end + 5, abs=0.01)
    assert verdicts(recognizer.feed(join("спасибо", 1.0))) == ["not_in_vocabulary"]


def test_an_answer_that_begins_just_in_time_is_taken():
    events = hear(ASKING, join(0.5, "директория пять", 4.7, "спасибо", 6.0))
    assert [event.command for event in events] == ["confirm_ask", "folder"]


@pytest.mark.parametrize(
    "text",
    ["commands: {a: пауза}", "{commands: {a: пауза}}", "\ufeff  commands:\r\n    a: пауза\r\n"],
)
def test_a_vocabulary_may_be_text(text):
    assert typed(text, "пауза") == [("a", {})]


@pytest.mark.parametrize(
    "text", ["commands:\n  a: 'иди {куда}'", "comands:\n  a: да", "slots: [\n", ""]
)
def test_text_is_refused_in_the_words_of_a_file(write, text):
    with pytest.raises(slukh.InputError) as of_file:
        slukh.Vocabulary(path := write("v.yaml", text))
    with pytest.raises(slukh.InputError) as of_text:
        slukh.Vocabulary(text)
    assert str(of_text.value) == str(of_file.value).replace(str(path), "vocabulary")


def test_values_set_on_two_threads_undo_nothing(monkeypatch):
    recognizer, with_values = slukh.Recognizer(MODES), slukh.Vocabulary.with_values
    other = threading.Thread(target=recognizer.set_values, args=("b", ["Кофе"]))

    def overtaken(vocabulary, slot, values):
        if not other.ident:
            other.start()
            other.join()
        return with_values(vocabulary, slot, values)

    monkeypatch.setattr(slukh.Vocabulary, "with_values", overtaken)
    recognizer.set_values("a", iter(["Запись"]))
    assert typed(recognizer.vocabulary, "режим записи", "выбери кофе") == [
        ("mode", {"a": "Запись"}),
        ("other", {"b": "Кофе"}),
    ]


def test_start_does_not_wait_for_the_models_and_poll_tells_of_the_end(tmp_path, monkeypatch):
    soundfile.write(tmp_path / "a.wav", join(0.3, "режим записи", 0.3), RATE)
    may_load, seen = threading.Event(), []

    def slow(*arguments, **options):
        assert may_load.wait(30)
        return slukh.Recognizer(*arguments, **options)

    monkeypatch.setattr(listener, "Recognizer", slow)
    app = slukh.App(MODES, recording=tmp_path / "a.wav")
    app.on("mode")(lambda event: seen.append(event.slots))
    app.set_values("a", ["Запись"])
    assert not app.poll()
    app.start()
    assert app.poll()
    may_load.set()
    while app.poll():
        time.sleep(0.02)
    assert (seen, app.listener) == ([{"a": "Запись"}], None)


def test_a_bad_option_is_refused_by_start_itself(tmp_path):
    with pytest.raises(slukh.InputError, match=r"no\.wav"):
        slukh.App("digits", recording=tmp_path / "no.wav").start()


@only_on("linux")
def test_the_devices_are_those_of_the_command(server):
    program = "import slukh; print(*(one.name for one in slukh.devices()), sep='\\n')"
    output = subprocess.check_output([sys.executable, "-c", program], env=server.environment)
    assert "pulse" in output.decode().splitlines()


def test_words_give_formulas():
    first, second = slukh.dictate("икс в кубе готово игрек равно двум")
    assert (first.latex, first.unicode, first.is_whole) == ("x^{3}", "x³", True)
    assert "<msup>" in first.mathml
    assert second.latex == "y=2"
    with pytest.raises(slukh.InputError, match="табуретка"):
        slukh.dictate("икс плюс табуретка")
    with pytest.raises(slukh.InputError, match="notation"):
        slukh.dictate("икс", notation="old")


@pytest.mark.parametrize("form", [np.asarray, pcm])
def test_so_does_audio(form):
    samples = join(0.5, "сорок", 0.1, "минус", 0.1, "восемь", 0.5)
    assert [(one.latex, one.is_whole) for one in slukh.dictate(form(samples))] == [("40-8", True)]


def test_a_formula_with_a_hole_or_with_speech_left_out_is_not_whole():
    for rest in (("минус",), (1.5, "нашу телефонную систему съели совы")):
        [formula] = slukh.dictate(join(0.5, "икс", 0.1, "плюс", 0.1, "сорок", 0.1, *rest, 1.0))
        assert not formula.is_whole


@pytest.mark.parametrize("audio", [None, 5, np.zeros((9, 2)), ["икс"]], ids=range(4))
def test_what_is_no_audio_is_refused(audio):
    with pytest.raises(slukh.InputError):
        slukh.dictate(audio)
