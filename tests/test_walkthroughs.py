"""The walk-throughs of docs/start, followed step by step as they are written."""

import re
import runpy
import shlex
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
import soundfile

from slukh.audio.playback import Playback
from slukh.recognition import listener
from tests.compositor import wait_for
from tests.desktops import session
from tests.programs import require, slukh
from tests.recordings import RATE, join

FOLDER = Path(__file__).parents[1] / "docs/start"
EDITOR = "Mousepad"
# After these a user would wait for a window, which has this in its title.
AWAITED = {"запусти Mousepad": EDITOR, "сохрани": "Save", "напиши письмо": "Save", "ввод": "письмо"}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (FOLDER / page).read_text("utf-8"), re.DOTALL)


def steps(page):
    """What each row of the tables says to say, and any text in backquotes that it promises."""
    rows = re.findall(
        r"^\| («.*?») \| (?:`(.*)`)?", (FOLDER / page).read_text("utf-8"), re.MULTILINE
    )
    return [(re.findall("«(.*?)»", said), promised) for said, promised in rows]


@pytest.mark.parametrize("name", ["desktop", "solution"])
def test_the_russian_page_has_the_same_steps(name):
    english, russian = f"{name}.md", f"{name}.ru.md"
    assert len(steps(english)) >= 5
    assert steps(russian) == steps(english)
    assert blocks(russian, "(?:sh|text)") == blocks(english, "(?:sh|text)")


def test_a_program_gets_voice_commands(write, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write("player.yaml", *blocks("program.md", "yaml"))
    runs = "".join(blocks("program.md", "console")).split("$ slukh ")[1:]
    assert len(runs) == 3
    for command, _, output in (run.partition("\n") for run in runs):
        assert slukh(*shlex.split(command)).out == output
    speech = join(0.3, "запись", 0.05, "восемь", 1.2, "пауза", 1.0, "до свидания", 1.0)
    soundfile.write("speech.wav", speech, RATE)
    monkeypatch.setattr(listener, "Microphone", lambda _: Playback("speech.wav"))
    runpy.run_path(write("player.py", *blocks("program.md", "python")))
    assert [capsys.readouterr().out] == blocks("program.md", "text")


def test_a_solution_is_dictated(tmp_path, monkeypatch):
    require("pandoc")
    monkeypatch.chdir(tmp_path)
    start, export = (shlex.split(line)[1:] for line in blocks("solution.md", "sh"))
    start.remove("--preview")
    for said, line in steps("solution.md"):
        assert slukh(*start, "--text", ". ".join(said)).returncode == 0
        assert line in Path("решение.md").read_text("utf-8").splitlines()
    assert slukh(*export).returncode == 0
    with zipfile.ZipFile("решение.docx") as word:
        assert word.read("word/document.xml").count(b"<m:oMath>") == 5


def test_a_first_hour_at_the_desktop(monkeypatch, home_of_large):
    require("mousepad")
    with session(monkeypatch, "1280x720") as desk:
        desk.accessibility_on()
        monkeypatch.chdir(desk.home)
        app = desk.app(PULSE_SERVER="unix:/nowhere", XDG_DATA_HOME=home_of_large)
        for [said], _ in steps("desktop.md"):
            assert app.write(said)["type"] == "command", said
            if said in AWAITED:
                with suppress(AssertionError):
                    wait_for(lambda said=said: AWAITED[said] in desk.focused_title())
                assert AWAITED[said] in desk.focused_title(), "".join(app.notices.queue)
                time.sleep(1)
            elif said == "готово":
                app.notices.until("reloaded")
            elif said == "покажи номера":
                wait_for(lambda: desk.shown("slukh-marks"))
        wait_for(lambda: EDITOR not in desk.focused_title())
        assert [(desk.home / "письмо").read_text("utf-8") + "\n"] == blocks("desktop.md", "text")
