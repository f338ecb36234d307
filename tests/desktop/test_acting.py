"""Actions that need no desktop, from a recording to their effect."""

import json
import sys
import time

import pytest
import soundfile

from slukh import Action, Command
from slukh.desktop import acting, programs
from slukh.desktop.driving import Driver, driving
from slukh.desktop.protocol import DesktopError
from tests.programs import objects, slukh
from tests.recordings import RATE, STRANGER, spoken


@pytest.fixture
def act(write, tmp_path):
    """Say some phrases to commands in which NOTE logs its arguments; return the run and the log."""
    note = write(
        "note.py", "import sys\nprint(ascii(sys.argv[1:]), file=open(__file__ + '.log', 'a'))"
    )

    def run(vocabulary, *texts, flags=("--act",), **environment):
        soundfile.write(tmp_path / "a.wav", spoken(*texts), RATE)
        text = vocabulary.replace("NOTE", json.dumps([sys.executable, str(note)])[1:-1])
        arguments = ["--vocab", write("v.yaml", text), "--json", tmp_path / "a.wav", *flags]
        done, log = slukh("recognize", *arguments, **environment), tmp_path / "note.py.log"
        return done, log.read_text().splitlines() if log.exists() else []

    return run


def test_a_slot_stays_one_argument_and_a_rejection_does_nothing(act, tmp_path):
    nasty = f"a b; touch {tmp_path.as_posix()}/owned $(id) {{n}}"
    vocabulary = f"""
commands:
  note: {{say: "режим {{what}}", run: [NOTE, "<{{what}}>", "{{{{what}}}}", ""]}}
slots:
  what: {{values: {{записи: "{nasty}"}}}}
"""
    run, log = act(vocabulary, STRANGER, "режим записи")
    assert (run.returncode, run.err) == (0, "")
    assert log == [ascii([f"<{nasty}>", "{what}", ""])]
    assert not (tmp_path / "owned").exists()


def test_without_the_flag_actions_are_only_shown(act):
    run, log = act("commands:\n  a: {say: спасибо, run: [NOTE, x], repeat: 2}", "спасибо", flags=())
    [event] = objects(run)
    assert (log, event["actions"][0]["arguments"][-1], event["repeat"]) == ([], "x", 2)


def test_a_failure_is_reported_ends_its_command_and_stops_no_other(act):
    vocabulary = f"""
commands:
  missing: {{say: спасибо, do: [{{run: [no-such-program]}}, {{run: [NOTE, never]}}]}}
  failing: {{say: завтра, run: [{json.dumps(sys.executable)}, -c, "exit('disk is full')"]}}
  headless: {{say: пауза, keys: ctrl+s}}
  absent: {{say: сегодня, open: nothing.txt}}
  good: {{say: понедельник, run: [NOTE, done]}}
"""
    run, log = act(vocabulary, "спасибо", "завтра", "пауза", "сегодня", "понедельник")
    causes = [
        "--act: there is no desktop",
        "no program no-such",
        "status 1: disk is full",
        "no desktop",
        "no file",
    ]
    assert all(cause in line for cause, line in zip(causes, run.err.splitlines(), strict=True))
    assert (run.returncode, len(objects(run)), log) == (0, 5, ["['done']"])


@pytest.mark.skipif(sys.platform != "linux", reason="stands in for xdg-open")
def test_a_file_is_opened_from_the_vocabularys_folder(act, write, tmp_path):
    write("bin/xdg-open", '#!/bin/sh\necho "$1" >> "${0%/*}/../note.py.log"\n').chmod(0o755)
    write("-план.txt", "")
    vocabulary = (
        "commands:\n  a: {say: спасибо, do: [{open: -план.txt}, {open: 'https://a.example'}]}"
    )
    _, log = act(vocabulary, "спасибо", PATH=str(tmp_path / "bin"))
    assert log == [str(tmp_path / "-план.txt"), "https://a.example"]


def command(*actions, repeat=1, decided=1):
    times = {"start": 0, "end": 1, "decided": decided}
    return Command(**times, confidence=1, text="", command="c", actions=actions, repeat=repeat)


def test_a_slow_program_holds_up_neither_the_caller_nor_for_long_the_next(
    tmp_path, monkeypatch, caplog
):
    monkeypatch.setattr(programs, "PATIENCE_S", 0.2)
    caplog.set_level("INFO")
    gate = tmp_path / "gate"
    waits = f"import os, time\nwhile not os.path.exists({str(gate)!r}): time.sleep(0.02)\nexit(3)"
    with driving(True, live=False) as driver:
        driver.submit(command(Action("run", (sys.executable, "-c", waits))))
        driver.submit(command(Action("run", (sys.executable, "-c", f"open({str(gate)!r}, 'w')"))))
    deadline = time.monotonic() + 60
    while "status 3" not in caplog.text and time.monotonic() < deadline:
        time.sleep(0.02)
    assert "still running" in caplog.text
    assert "status 3" in caplog.text


def test_stale_commands_and_wild_counts_are_skipped_aloud(monkeypatch, caplog):
    monkeypatch.setattr(acting, "STALE_S", 0.5)
    driver = Driver(acts=True, live=True)
    for decided, count in enumerate((101, 1, 1)):
        driver.submit(command(Action("wait", ("1",)), repeat=count, decided=decided))
    driver.close(finishes=True)
    assert caplog.messages == [
        "'c': repeats at most 100 times.",
        "'c': skipped, as earlier actions took too long.",
    ]


def test_a_programs_error_in_cp866_is_read():
    script = "import sys; sys.stderr.buffer.write(sys.argv[1].encode('cp866')); sys.exit(1)"
    with pytest.raises(DesktopError, match=r"status 1: Файл не найден\.$"):
        programs.run([sys.executable, "-c", script, "Файл не найден.\r\n"])
