"""`slukh listen` on a virtual microphone: a PulseAudio null sink, through the real PortAudio."""

import ctypes.util
import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.programs import SLUKH, require, slukh, unavailable
from tests.recordings import COMMANDS, RATE, STRANGER, join

PATIENCE_S = 90


class SoundServer:
    """A private PulseAudio whose default source hears what is played to its only sink."""

    def __init__(self, home):
        socket = home / "socket"
        self.variables = dict.fromkeys(["HOME", "XDG_RUNTIME_DIR", "PULSE_RUNTIME_PATH"], str(home))
        self.variables["PULSE_SERVER"] = f"unix:{socket}"
        self.environment = os.environ | self.variables
        self._command = [
            *("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no"),
            *("-L", f"module-native-protocol-unix socket={socket} auth-anonymous=1"),
            *("-L", "module-null-sink sink_name=room rate=48000 norewinds=1"),
        ]

    def start(self):
        quiet = {
            "stdout": subprocess.DEVNULL,
            "stderr": subprocess.DEVNULL,
            "env": self.environment,
        }
        self._process = subprocess.Popen(self._command, **quiet)
        deadline = time.monotonic() + PATIENCE_S
        while subprocess.run(["pactl", "info"], **quiet, check=False).returncode:
            assert time.monotonic() < deadline, "PulseAudio did not start"
            time.sleep(0.1)

    def stop(self):
        self._process.terminate()
        self._process.wait()

    def say(self, *texts):
        player = ["pacat", "--format=float32le", f"--rate={RATE}", "--channels=1"]
        subprocess.run(
            player,
            input=join(*(part for text in texts for part in (1.3, text)), 1.3).tobytes(),
            env=self.environment,
            check=True,
        )


class Lines(queue.Queue):
    def __init__(self, stream):
        super().__init__()
        self.reader = threading.Thread(target=lambda: [self.put(line) for line in stream])
        self.reader.start()

    def until(self, text):
        seen = [self.get(timeout=PATIENCE_S)]
        while text not in seen[-1]:
            seen.append(self.get(timeout=PATIENCE_S))
        return seen


@pytest.fixture
def server():
    require("pulseaudio", "pactl", "pacat")
    if not ctypes.util.find_library("portaudio"):
        unavailable("needs PortAudio (libportaudio2)")
    # Not under pytest's folder, which is too long for a socket's path.
    with tempfile.TemporaryDirectory() as home:
        server = SoundServer(Path(home))
        server.start()
        try:
            if "pulse" not in slukh("devices", **server.variables).out:
                unavailable("needs ALSA's PulseAudio plugin (libasound2-plugins)")
            yield server
        finally:
            server.stop()


@contextmanager
def running(server, command, stdout=subprocess.PIPE):
    options = {"stdout": stdout, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, env=server.environment, **options) as process:
        readers = [Lines(stream or ()) for stream in (process.stdout, process.stderr)]
        process.events, process.notices = readers
        try:
            yield process
        finally:
            process.kill()
            for lines in readers:
                lines.reader.join()


@contextmanager
def listening(server, vocabulary, stdout=subprocess.PIPE):
    command = [*SLUKH, "listen", "--vocab", vocabulary, "--device", "pulse", "--json"]
    with running(server, command, stdout) as process:
        process.notices.until("listening")
        yield process


def said(lines):
    """Commands, and None for a stranger. A busy machine may add a loss between utterances."""
    events = map(json.loads, lines)
    return [event.get("text") for event in events if event.get("reason") != "audio_lost"]


def test_recording_played_into_the_microphone_comes_out_as_its_commands(server, write):
    with listening(server, write("v.txt", "\n".join(COMMANDS))) as process:
        server.say(COMMANDS[0], STRANGER, *COMMANDS[1:3])
        assert said(process.events.until(COMMANDS[2])) == [COMMANDS[0], None, *COMMANDS[1:3]]

        write("v.txt", "здравствуйте\n")
        process.notices.until("reloaded")
        server.say("здравствуйте")
        assert said(process.events.until("здравствуйте")) == ["здравствуйте"]

        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE_S) == 0
    assert [line for line in process.notices.queue if not line.startswith("slukh: ")] == []


def test_microphone_that_goes_away_is_noticed_and_reopened(server, write):
    with listening(server, write("v.txt", "\n".join(COMMANDS))) as process:
        server.stop()
        process.notices.until("sends no audio")
        server.start()
        process.notices.until("is back")
        server.say(COMMANDS[0])
        lines = process.events.until(COMMANDS[0])
    assert json.loads(lines[0])["reason"] == "audio_lost"
    assert said(lines) == [COMMANDS[0]]


def test_closed_pipe_ends_listening_at_once(server):
    reader, writer = os.pipe()
    with listening(server, "digits", stdout=writer) as process:
        os.close(writer)
        os.close(reader)
        assert process.wait(PATIENCE_S) == 0


def test_unknown_or_absent_microphone_gives_the_remedy(server):
    run = slukh("listen", "--vocab", "digits", "--device", "no such", **server.variables)
    assert run.returncode == 1
    assert run.err == "slukh: there is no microphone 'no such'. See `slukh devices`.\n"


def test_enrolment_asks_again_for_a_bad_take_and_resumes_after_ctrl_c(server):
    """There are no recordings of the real script, so a shorter one stands in for it."""
    script = [STRANGER, "в какой директории сохранить сообщение", "нажмите один для ввода номера"]
    program = f"import slukh.speaker.script as s; s.SCRIPT = {script!a}; "
    program += "from slukh.apps.cli.main import main; main()"
    command = [sys.executable, "-c", program, "enroll", "Вслух", "--device", "pulse"]
    with running(server, command) as process:
        process.events.until("1/3")
        server.say("до свидания")
        assert "does not match" in process.events.until("1/3")[0]
        server.say(script[0])
        process.events.until("2/3")
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE_S) == 130
    assert "Вслух  (enrolment unfinished)" in slukh("speakers").out

    with running(server, command) as process:
        assert not any("1/3" in line for line in process.events.until("2/3"))
        server.say(*script[1:])
        assert "from 3 takes" in process.events.until("Enrolled")[-1]
        assert process.wait(PATIENCE_S) == 0
    assert "Вслух" in slukh("speakers").out.splitlines()


def test_a_program_may_leave_the_loop_and_exit_without_closing(server):
    program = """
import slukh, sys
events = slukh.listen(["спасибо"], device="pulse", on_audio=lambda _: print("audio", flush=True))
print(next(event for event in events if isinstance(event, slukh.Command)).type)
"""
    with running(server, [sys.executable, "-c", program]) as process:
        process.events.until("audio")
        server.say("спасибо")
        process.events.until("command")
        assert process.wait(PATIENCE_S) == 0
    assert [line for line in process.notices.queue if "leaked" in line or "Error" in line] == []
