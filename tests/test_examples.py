"""The snippets of docs/api.md and the examples: they run, and they pass a strict type check."""

import re
import runpy
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import pytest
import soundfile

from slukh.audio.playback import Playback
from slukh.recognition import listener, writing
from tests.programs import unavailable
from tests.recordings import RATE, join

ROOT = Path(__file__).parents[1]
SNIPPETS = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text("utf-8"), re.DOTALL)


@pytest.fixture
def speech(tmp_path, monkeypatch):
    """A recording that is both speech.wav and what the microphone hears."""
    monkeypatch.chdir(tmp_path)
    soundfile.write("speech.wav", join(0.3, "восемь", 0.8, "пауза", 1.0), RATE)
    monkeypatch.setattr(listener, "Microphone", lambda _: Playback("speech.wav"))


@pytest.mark.usefixtures("speech")
@pytest.mark.parametrize("snippet", SNIPPETS, ids=range(len(SNIPPETS)))
def test_a_snippet_prints_what_it_says(write, capsys, snippet):
    [expected] = re.findall("# → (.*)", snippet)
    runpy.run_path(write("snippet.py", snippet))
    assert expected in capsys.readouterr().out


@pytest.mark.usefixtures("speech")
def test_the_microphone_example_runs(capsys):
    runpy.run_path(ROOT / "examples/microphone.py", run_name="__main__")
    assert capsys.readouterr().out.startswith("(not_in_vocabulary)\n")


def test_all_pass_a_strict_type_check(write, tmp_path):
    if not find_spec("mypy"):
        unavailable("mypy is not installed")
    files = [write(f"snippet_{n}.py", snippet) for n, snippet in enumerate(SNIPPETS)]
    command = [sys.executable, "-m", "mypy", "--strict", *files, *(ROOT / "examples").glob("*.py")]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert run.stdout.startswith("Success"), run.stdout + run.stderr


class Transcriber:
    def transcribe(self, _):
        return "сообщение"


def test_the_qt_example_keeps_a_list(toolkit, tmp_path, monkeypatch):
    """No recording says its phrases, so recorded words stand for them."""
    example = runpy.run_path(ROOT / "examples/qt_shopping.py")
    names = example["Shopping"].listen.__globals__
    phrases = names["VOCABULARY"].replace("добавь", "запись").replace("удали", "нажмите")
    names["VOCABULARY"] = phrases + "    confirm_yes: спасибо\n"
    monkeypatch.setattr(writing, "open_transcriber", lambda _: Transcriber())
    remove = "нажмите", 0.05, "сообщение"
    parts = 0.3, "запись", 0.1, "сообщение", 2.5, *remove, 6.0, *remove, 1.2, "спасибо", 1.0
    soundfile.write(tmp_path / "a.wav", join(*parts), RATE)
    window, seen = example["Shopping"](str(tmp_path / "a.wav")), []
    while window.timer.isActive():
        toolkit.processEvents()
        if (now := (len(window.texts()), window.prompt.text()[:7])) not in seen[-1:]:
            seen.append(now)
        time.sleep(0.005)
    hint, question = example["HINT"][:7], "Удалить"
    asked = (1, hint), (1, question)
    assert seen == [(0, hint), *asked, *asked, (0, hint), (0, "Больше ")]
