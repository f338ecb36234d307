import io
import os
import subprocess
import sys

import numpy as np
import pytest
import soundfile

import slukh as library
from tests.programs import SLUKH, objects, slukh
from tests.recordings import COMMANDS, RATE, STRANGER, spoken

SPEECH = spoken(COMMANDS[0], STRANGER)
PCM = (SPEECH * 32768).astype("<i2").tobytes()


def wav(samples=SPEECH):
    buffer = io.BytesIO()
    soundfile.write(buffer, samples, RATE, format="WAV")
    return buffer.getvalue()


@pytest.fixture
def vocab(write):
    return write("команды.txt", "\n".join(COMMANDS))


def test_json_has_the_contracts_fields_in_utf8_under_any_locale(write, vocab):
    path = write("запись.wav", wav())
    run = slukh("recognize", "--vocab", vocab, "--json", path, PYTHONIOENCODING="cp1252")
    command, rejection = objects(run)
    common = ["type", "source", "start", "end", "decided"]
    assert list(command) == [*common, "text", "command", "slots", "confidence"]
    assert list(rejection) == [*common, "reason", "nearest", "confidence"]
    assert (command["source"], command["text"]) == (str(path), COMMANDS[0])
    assert COMMANDS[0] in run.out
    assert (run.returncode, run.err) == (0, "")


@pytest.mark.parametrize(
    ("data", "rate"),
    [(PCM, ["--rate", RATE]), (wav(np.column_stack([SPEECH, -SPEECH])), ["--rate", 8000])],
    ids=["raw", "wav"],
)
def test_standard_input_takes_raw_samples_or_wav(vocab, data, rate):
    run = slukh("recognize", "--vocab", vocab, *rate, "--json", "--explain", "-", stdin=data)
    assert [event.get("text") for event in objects(run)] == [COMMANDS[0], None]
    assert objects(run)[0]["explanation"]["kept"]["vocabulary"] == len(COMMANDS)


def test_event_comes_out_while_the_pipe_is_open_and_a_closed_pipe_ends_quietly(vocab):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    command = [*SLUKH, "recognize", "--vocab", vocab, "--rate", str(RATE), "--explain", "-"]
    with subprocess.Popen(command, **pipes) as process:
        process.stdin.write(PCM[: 3 * RATE * 2])
        process.stdin.flush()
        lines = [process.stdout.readline().decode() for _ in range(6)]
        process.stdout.close()
        process.stdout = None
        errors = process.communicate(PCM[3 * RATE * 2 :], timeout=120)[1]
    assert f"✓ {COMMANDS[0]}" in lines[0]
    assert [line.split()[0] for line in lines[1:]] == [
        "classes",
        "phonemes",
        "kept",
        "votes",
        "runner-up",
    ]
    assert (process.returncode, errors) == (0, b"")


def test_bad_file_is_named_and_the_rest_are_processed(write, vocab, tmp_path):
    files = [write("bad.wav", "x" * 99), tmp_path / "missing.wav", tmp_path, write("ok.wav", wav())]
    run = slukh("recognize", "--vocab", vocab, "--json", *files)
    assert run.returncode == 2
    assert [line.split(": ")[1] for line in run.err.splitlines()] == list(map(str, files[:3]))
    assert len(objects(run)) == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("recognize a.wav", "--vocab"),
        ("recognise", "recognise"),
        ("recognize --vocab digits --jsno a.wav", "--jsno"),
        ("recognize --vocab digits -", "give --rate"),
        ("recognize --vocab digits --rate 5 -", "sample rate"),
        (
            "recognize --vocab digits --sensitivity 2 a.wav",
            "sensitivity must be a number from 0 to 1",
        ),
        ("recognize --vocab digits --set pause=1 a.wav", "no setting 'pause'"),
        ("recognize --vocab digits --set pre_roll a.wav", "NAME=VALUE"),
        ("recognize --vocab digits --config none.yaml a.wav", "none.yaml: cannot be read"),
        ("listen --vocab none.txt", "none.txt: there is no such file"),
        ("vocab check \x1b[2J", "\\x1b[2J: there is no such file"),
    ],
)
def test_bad_usage_is_one_line_and_status_2(arguments, message):
    run = slukh(*arguments.split(), stdin=PCM[:100])
    assert (run.returncode, run.out, len(run.err.splitlines())) == (2, "", 1)
    assert message in run.err


def test_without_portaudio_a_microphone_gives_the_remedy_and_files_work(write, vocab):
    fake = write("fake/sounddevice.py", "raise OSError('PortAudio library not found')")
    path = os.pathsep.join([str(fake.parent), os.environ.get("PYTHONPATH", "")])
    for arguments in (["devices"], ["listen", "--vocab", vocab]):
        run = slukh(*arguments, PYTHONPATH=path)
        assert (run.returncode, len(run.err.splitlines())) == (1, 1)
        assert "needs PortAudio. Install it:" in run.err
    run = slukh("recognize", "--vocab", vocab, write("a.wav", wav()), PYTHONPATH=path)
    assert (run.returncode, COMMANDS[0] in run.out) == (0, True)


def test_help_and_version_import_nothing_heavy():
    run = slukh("--help", PYTHONPROFILEIMPORTTIME="1")
    imported = {line.split("|")[-1].strip() for line in run.err.splitlines()}
    assert "typer" in imported
    assert not imported & {"numba", "onnxruntime", "numpy", "sounddevice"}
    assert "recognize" in run.out
    assert slukh("--version").out == f"slukh {library.__version__}\n"


def test_demo_shows_commands_and_rejections():
    events = objects(slukh("demo", "--json"))
    expected = ["hello", "record", "pause", None, "folder", None, "quiet", "goodbye"]
    assert [event.get("command") for event in events] == expected
    assert events[4]["slots"] == {"number": 8}


def test_demo_lists_all_that_it_will_accept():
    with subprocess.Popen([*SLUKH, "demo"], stdout=subprocess.PIPE, encoding="utf-8") as process:
        listed = [process.stdout.readline() for _ in range(2)][1]
        process.kill()
    assert "«пауза», «директория 1…99»" in listed


def test_wildcards_are_expanded_where_no_shell_has_done_it(write, vocab, tmp_path):
    paths = [str(write(f"[1] {name}.wav", wav(spoken(COMMANDS[0])))) for name in "ab"]
    run = slukh("recognize", "--vocab", vocab, "--json", tmp_path / "[1] *.wav", tmp_path / "*.ogg")
    assert [event["source"] for event in objects(run)] == paths
    assert (run.returncode, "*.ogg: cannot be read" in run.err) == (2, True)


def test_vocab_check_and_show(write):
    path = write("v.txt", "код\nкот\n[bold]PDF\n")
    run = slukh("vocab", "check", path)
    assert "line 1: 'код' sounds the same as 'кот'" in run.out
    assert (run.returncode, slukh("vocab", "check", "--strict", path).returncode) == (0, 2)
    shown = slukh("vocab", "show", path).out.splitlines()
    assert shown[0] == "код  [кОт]  пvп  пап"
    assert shown[2].startswith("[bold]PDF = болд пи ди эф")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_bar_is_drawn_on_a_terminal_and_stays_out_of_the_output(write, vocab):
    master, terminal = os.openpty()
    command = [*SLUKH, "recognize", "--vocab", vocab, "--json", write("[red]a.wav", wav())]
    environment = os.environ | {"TERM": "xterm"}
    run = subprocess.run(
        command, stdout=subprocess.PIPE, stderr=terminal, env=environment, check=True
    )
    drawn = os.read(master, 2**16).decode()
    os.close(master)
    os.close(terminal)
    assert "[red]a.wav" in drawn
    assert "100%" in drawn
    assert [line[:8] for line in run.stdout.splitlines()] == [b'{"type":'] * 2
