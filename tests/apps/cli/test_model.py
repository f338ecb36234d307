"""`slukh model`, and recognition with the real large model."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest
import soundfile

import slukh
from slukh.acoustics.large import large_path
from tests import programs, whispers
from tests.programs import HOMES
from tests.recordings import FILES, RATE, hear, join, spoken, verdicts


@pytest.fixture
def home(tmp_path, monkeypatch):
    for name in (*HOMES, "HF_HOME", "HF_HUB_CACHE"):
        monkeypatch.setenv(name, os.fspath(tmp_path / "home"))
    return tmp_path / "home"


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def test_without_it_auto_is_small_and_large_says_what_to_do(home, caplog):
    [event] = hear(["спасибо"], spoken("спасибо"))
    assert (event.explanation.model, caplog.text, files_in(home)) == ("small", "", [])
    with pytest.raises(slukh.InputError, match=r"not installed.*slukh model install large"):
        hear(["спасибо"], spoken("спасибо"), model="large")
    assert "not installed" in programs.slukh("model").out


def test_unknown_model_setting_lists_the_choices():
    with pytest.raises(slukh.InputError, match="model must be auto, small or large, not 'big'"):
        slukh.load_settings(model="big")


@pytest.mark.parametrize(
    ("name", "cause"), [(None, "damaged"), ("large-0.onnx", "another release")]
)
def test_unusable_one_is_named_once_and_the_small_one_goes_on(home, caplog, name, cause):
    path = large_path().with_name(name or large_path().name)
    path.parent.mkdir(parents=True)
    path.write_bytes(b"\x08\x09 half")
    for _ in range(2):
        assert verdicts(hear(["спасибо"], spoken("спасибо"))) == ["спасибо"]
    assert caplog.text.count(cause) == 1
    with pytest.raises(slukh.InputError, match=cause):
        hear(["спасибо"], spoken("спасибо"), model="large")
    assert (programs.slukh("model", "remove", "large").err, files_in(home)) == ("", [])


def test_download_of_another_model_is_refused_in_one_line(home):
    with whispers.hub(whispers.safetensors(whispers.toy()[0])) as hub:
        run = programs.slukh("model", "install", "large", HF_ENDPOINT=hub.url)
    assert (run.returncode, files_in(home)) == (2, [])
    assert "is not openai/whisper-small" in run.err.splitlines()[-1]


@pytest.mark.parametrize(
    ("name", "cause"), [(".", "has no model.safe"), ("gone", "no such folder")]
)
def test_folder_without_the_weights_is_named(home, name, cause):
    run = programs.slukh("model", "install", "large", "--from", home.parent / name)
    assert (run.returncode, cause in run.err, run.err.count("\n")) == (2, True, 1)


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_kill_during_the_download_leaves_no_file(home):
    def kill():
        process.kill()

    with whispers.hub(b"\x10" + bytes(99), on_request=kill) as hub:
        command = [*programs.SLUKH, "model", "install", "large"]
        process = subprocess.Popen(command, env=os.environ | {"HF_ENDPOINT": hub.url})
        assert (process.wait(), files_in(home)) == (-signal.SIGKILL, [])


def test_missing_extra_is_named():
    program = "import sys; sys.modules['onnx'] = None; from slukh.apps.cli.main import main; main()"
    command = [sys.executable, "-c", program, "model", "install", "large"]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert (run.returncode, 'pip install ".[large]"' in run.stderr) == (1, True)


@pytest.mark.usefixtures("large")
class TestWithTheLargeModel:
    def test_sure_commands_and_plain_strangers_are_not_its_business(self):
        events = hear(["до свидания"], spoken("до свидания", "быстрый набор"))
        assert verdicts(events) == ["до свидания", "not_in_vocabulary"]
        assert [event.explanation.model for event in events] == ["small", "small"]

    def test_it_wins_back_commands_in_loud_noise(self):
        texts = [text for text in FILES if len(text.split()) <= 3 and len(text) > 4]
        speech = spoken(*texts, level=0.04)
        small, large = (hear(texts, speech, model=model) for model in ("small", "auto"))
        fired = [[e.text for e in events if e.type == "command"] for events in (small, large)]
        assert len(fired[1]) > len(fired[0])
        assert fired[1] == [text for text in texts if text in fired[1]]
        assert {event.explanation.model for event in small} == {"small"}

    def test_chunks_do_not_change_its_events(self):
        texts = ["пятница", "режим воспроизведения", "нашу телефонную систему съели совы"]
        speech, recognizer = spoken(*texts, level=0.05), slukh.Recognizer(texts)
        events = [e for chunk in np.array_split(speech, 173) for e in recognizer.feed(chunk)]
        assert events + recognizer.flush() == hear(texts, speech)
        assert "large" in {event.explanation.model for event in events}

    def test_it_serves_dictation(self, tmp_path):
        speech = join(1.0, "сорок", "семь", 0.1, "минус", 0.1, "пятнадцать", 1.0, level=0.015)
        soundfile.write(tmp_path / "a.wav", speech, RATE)
        run = programs.slukh("dictate", "--set", "model=large", tmp_path / "a.wav")
        assert run.out.split()[-1] == "47-15"
