"""A virtual microphone: a PulseAudio null sink, through the real PortAudio."""

import ctypes.util
import json
import os
import queue
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path

from tests.programs import SLUKH, require, slukh, unavailable
from tests.recordings import RATE, join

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
        self.play(join(*(part for text in texts for part in (1.3, text)), 1.3))

    def play(self, samples):
        player = ["pacat", "--format=float32le", f"--rate={RATE}", "--channels=1"]
        subprocess.run(player, input=samples.tobytes(), env=self.environment, check=True)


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


@contextmanager
def sound_server():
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
def listening(server, vocabulary, *flags, stdout=subprocess.PIPE):
    command = [*SLUKH, "listen", "--vocab", vocabulary, "--device", "pulse", "--json", *flags]
    with running(server, command, stdout) as process:
        process.notices.until("listening")
        yield process


def said(lines):
    """Commands, and None for a stranger. A busy machine may add a loss between utterances."""
    events = map(json.loads, lines)
    return [event.get("text") for event in events if event.get("reason") != "audio_lost"]
