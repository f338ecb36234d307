"""The console under Textual's pilot, on a real recording."""

import ast
import asyncio
import re
import time
from pathlib import Path
from unittest.mock import Mock

import pytest
import soundfile

import slukh
from slukh.apps import console
from slukh.apps.console.screen import Console
from slukh.apps.console.session import Session
from tests import programs
from tests.recordings import RATE, hear, join, verdicts

MARKUP = "[bold] спасибо [/] [@click=app.quit]"
OF_NO_STAGE = (
    "slukh.apps",
    "slukh.desktop",
    "slukh.wording",
    "slukh.text.output",
    "slukh.runtime.messages",
)


def screen(app):
    return "\n".join(strip.text for strip in app.screen._compositor.render_strips())


@pytest.fixture
def drive(tmp_path, monkeypatch):
    """Play some audio into the console, and run a coroutine beside it."""
    monkeypatch.chdir(tmp_path)

    def run(script, samples, vocabularies, size=(80, 24), **options):
        soundfile.write("in.wav", samples, RATE)
        session = Session(list(map(slukh.Vocabulary, vocabularies)), recording="in.wav", **options)

        async def main():
            app = Console(session)
            async with app.run_test(size=size, notifications=True) as pilot:

                async def until(text):
                    deadline = time.monotonic() + 60
                    while text not in screen(app):
                        assert time.monotonic() < deadline, screen(app)
                        await pilot.pause(0.05)
                    return screen(app)

                with session:
                    await script(pilot, until)

        asyncio.run(main())

    return run


@pytest.mark.parametrize("size", [(80, 24), (160, 50)])
def test_every_stage_is_shown_for_the_selected_utterance(drive, size):
    async def script(pilot, until):
        shown = await until("rejected: not in the vocabulary; the nearest is")
        for part in ("threshold", "floor", "█", "✓ спасибо", "спасибо · пауза"):
            assert part in shown
        await pilot.press("up")
        rows = {line[2:11].strip(): line[11:-1] for line in (await until("verdict  ✓")).split("\n")}
        assert rows["pruning"].startswith("2 → ")
        assert "«спасибо»" in rows["votes"]
        assert {"ш", "п", "v"} <= set(rows["classes"])
        assert rows["phonemes"].index("с") < rows["phonemes"].index("И")
        assert float(rows["sure"].split()[1]) > 0.9

    drive(script, join(0.3, "спасибо", 0.7, "понедельник", 0.6), [["спасибо", "пауза"]], size)


def test_the_second_pass_is_shown_for_a_near_miss(drive):
    async def script(_, until):
        assert re.search("2nd pass +«сорок»", await until("2nd pass"))

    drive(script, join(0.3, "сорок", 0.7), [["сурок"]])


@pytest.mark.parametrize("keys", ["mvstq", "ьмыей"])
def test_keys_work_under_either_layout(drive, keys):
    mute, switch, save, theme, leave = keys

    async def script(pilot, until):
        await until("✓ спасибо")
        await pilot.press(save, save, "minus", "minus", "plus", switch, theme)
        await until(f"sensitivity {slukh.load_settings().sensitivity - 0.05:.2f}")
        assert pilot.app.theme == "textual-light"
        pilot.app.clear_notifications()
        await until("завтра")
        await pilot.press(mute)
        await until("MUTED")
        await pilot.press(leave)
        assert pilot.app.return_code == 0

    drive(script, join(0.3, "спасибо", 60.0), [["спасибо"], ["завтра"]])
    saved = [soundfile.read(path, dtype="float32")[0] for path in Path().glob("slukh-*.wav")]
    assert [verdicts(hear(["спасибо"], samples)) for samples in saved] == [["спасибо"]] * 2


def noting(events):
    return Mock(acts=True, attach=lambda vocabulary: vocabulary, submit=events.append)


def test_muted_speech_gives_nothing_and_does_nothing(drive):
    done = []

    async def script(pilot, until):
        await pilot.press("m")
        assert "Nothing has been said yet" in await until("ended")

    drive(script, join(2.0, "спасибо", 0.6), [["спасибо"]], driver=noting(done))
    assert done == []


def test_vocabulary_text_is_never_markup(drive, write):
    text = f"commands:\n  '{MARKUP}': {{say: спасибо, type: '[red]x[/]'}}"

    async def script(_, until):
        shown = await until(MARKUP)
        assert "type «[red]x[/]»" in shown
        assert "[i]v" in shown

    drive(script, join(0.3, "спасибо", 0.6), [write("[i]v.yaml", text)], (120, 30))


def test_a_blocked_screen_delays_no_action(drive):
    done = []

    async def script(_, until):
        deadline = time.monotonic() + 60
        while not done and time.monotonic() < deadline:
            time.sleep(0.05)
        assert verdicts(done) == ["спасибо"]
        await until("ACTING")

    drive(script, join(0.3, "спасибо", 0.6), [["спасибо"]], driver=noting(done))


def test_the_console_speaks_russian_at_80_columns(drive, russian):  # noqa: ARG001
    async def script(_pilot, until):
        shown = await until("✓ спасибо")
        assert "выход" in shown.split("\n")[-1]
        assert set(re.findall("[A-Za-z]{3,}", shown.replace("vv", ""))) == {"Slukh", "EFP", "WAV"}

    drive(script, join(0.3, "спасибо", 5.0), [["спасибо"]])


def test_the_header_is_whole_at_80_columns(drive, write):
    async def script(_pilot, until):
        header = (await until("Slukh")).split("\n")[0].strip()
        assert ("очень" in header, "mode" in header) == (True, True)
        assert header.endswith("sensitivity 0.50 · not acting")

    text = "commands: {a: спасибо}\nmodes: {редактирование документа: a}"
    drive(script, join(3.0), [write("очень длинное имя словаря.yaml", text)])


def test_it_imports_only_the_public_api():
    for path in Path(console.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("slukh."):
                assert node.module.startswith(OF_NO_STAGE)
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "slukh":
                assert node.attr in slukh.__all__


def test_a_pipe_is_refused_with_the_remedy():
    run = programs.slukh("console", "--demo")
    assert (run.returncode, "use `slukh listen`" in run.err) == (2, True)
