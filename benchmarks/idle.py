"""What a silent room and the console cost, beside a program that only holds the microphone open."""

import os
import pty
import subprocess
import sys
import threading
import time
from contextlib import suppress

import slukh
from benchmarks.corpus import row
from benchmarks.processes import thread_cpu_s
from slukh.audio.capture import DOZE_S
from slukh.audio.microphone import BLOCK_S
from tests.microphone import listening, running, sound_server
from tests.programs import SLUKH
from tests.recordings import RATE, hiss

SETTLE_S, WATCH_S, CONSOLE_S = 5, 20, 15
BARE = """
import sounddevice, time
from slukh.audio.microphone import Microphone
from slukh.audio.ring import RingBuffer
microphone = Microphone("pulse")
microphone.start(RingBuffer(1, microphone.channels))
time.sleep(1000)
"""
EMPTY = """
import sounddevice, time
options = {{"blocksize": round(44100 * {block_s}), "latency": 3 * {block_s}, "channels": 2}}
with sounddevice.RawInputStream(44100, device="pulse", callback=lambda *_: None, **options):
    time.sleep(1000)
"""


def watch(name: str, pid: int, seconds: float) -> None:
    """Print the share of a core that a process, and its busiest thread, take over `seconds`."""
    before = thread_cpu_s(pid)
    time.sleep(seconds)
    shares = [
        (spent - before.get(thread, 0)) / seconds for thread, spent in thread_cpu_s(pid).items()
    ]
    row(name, f"{sum(shares):.2%}", f"{max(shares):.2%}")


def recognizer_alone() -> None:
    """Print the CPU share of a recognizer that is fed ten minutes of hiss, at two rates."""
    for rate in (RATE, 48_000):
        recognizer, block = slukh.Recognizer("desktop", sample_rate=rate), round(DOZE_S * rate)
        samples, began = hiss(600 * rate / RATE), time.process_time()
        for first in range(0, len(samples), block):
            recognizer.feed(samples[first : first + block])
        row(
            f"the recognizer, fed a silent room at {rate} Hz",
            f"{(time.process_time() - began) / 600:.2%}",
            "",
        )


def silent_room() -> None:
    """Print the CPU share of `slukh listen`, of the capture alone, and of empty callbacks."""
    with sound_server() as server:
        player = ["pacat", "--format=float32le", f"--rate={RATE}", "--channels=1"]
        room = {
            "input": hiss(4 * (SETTLE_S + WATCH_S) + 10).tobytes(),
            "env": server.environment,
            "stderr": subprocess.DEVNULL,
        }
        threading.Thread(target=subprocess.run, args=(player,), kwargs=room, daemon=True).start()
        empty = (
            (f"an empty callback every {s} s", [sys.executable, "-c", EMPTY.format(block_s=s)])
            for s in (BLOCK_S, DOZE_S)
        )
        for name, program in (
            ("`slukh listen`, in a silent room", listening(server, "desktop")),
            ("the capture alone", running(server, [sys.executable, "-c", BARE])),
            *((name, running(server, command)) for name, command in empty),
        ):
            with program as process:
                time.sleep(SETTLE_S)
                watch(name, process.pid, WATCH_S)


def console() -> None:
    """Print the CPU share of `slukh console --demo` in a pseudo-terminal."""
    ours, theirs = pty.openpty()

    def drain() -> None:
        with suppress(OSError):
            while os.read(ours, 2**16):
                pass

    terminal = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    size = {"COLUMNS": "140", "LINES": "42", "TERM": "xterm-256color"}
    with subprocess.Popen(
        [*SLUKH, "console", "--demo"], env=os.environ | size, **terminal
    ) as process:
        os.read(ours, 1)
        threading.Thread(target=drain, daemon=True).start()
        time.sleep(1)
        watch("`slukh console --demo`, at 140×42", process.pid, CONSOLE_S)
        process.kill()


def main() -> None:
    row("", "of one core", "its busiest thread")
    recognizer_alone()
    silent_room()
    console()


if __name__ == "__main__":
    main()
