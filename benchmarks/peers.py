"""Slukh, PocketSphinx and Whisper-tiny on the same streams, in one run. Linux only.

With no corpus given, one is built from Debian's packages. `peer.py` says how the peers are set up.
"""

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import soundfile

from benchmarks.corpus import QUIET_DB, Corpus, Trial, row
from benchmarks.processes import children_cpu_s, memory_mb
from slukh import Command
from slukh.evaluation.scoring import score
from slukh.units import RATE, Samples

PROGRAMS = {
    "Slukh": ["-m", "slukh"],
    "PocketSphinx": ["-m", "benchmarks.peer", "pocketsphinx"],
    "Whisper-tiny": ["-m", "benchmarks.peer", "whisper"],
}
SNRS_DB = (QUIET_DB, 12)
_FIELDS = ("start", "end", "decided", "confidence", "text", "command")


@dataclass(frozen=True)
class Run:
    """The commands that one program fired on one stream, with its times and its peak memory."""

    fired: list[Command]
    wall_s: float
    cpu_s: float
    memory_mb: float


def run(program: str, phrases: list[str], samples: Samples) -> Run:
    """Run one of `PROGRAMS` on the audio in a new process, and measure it. Exit if it fails."""
    with tempfile.TemporaryDirectory() as folder:
        vocabulary, audio, output = (Path(folder, name) for name in ("v.txt", "a.wav", "out"))
        vocabulary.write_text("\n".join(phrases), encoding="utf-8")
        soundfile.write(audio, samples.clip(-1, 1), RATE, "PCM_16")
        command = [sys.executable, *PROGRAMS[program], "recognize", "--json", "--vocab"]
        began, before, peak = time.monotonic(), children_cpu_s(), 0.0
        with (
            output.open("wb") as out,
            subprocess.Popen([*command, vocabulary, audio], stdout=out) as process,
        ):
            while process.poll() is None:
                peak = max(peak, memory_mb(process.pid, peak=True))
                time.sleep(0.02)
        wall_s, cpu_s = time.monotonic() - began, children_cpu_s() - before
        if process.returncode:
            sys.exit(f"{program} ended with status {process.returncode}")
        events = map(json.loads, output.read_text(encoding="utf-8").splitlines())
    fired = [
        Command(**{name: e[name] for name in _FIELDS}) for e in events if e["type"] == "command"
    ]
    return Run(fired, wall_s, cpu_s, peak)


def compare(trials: list[Trial], snr_db: float) -> None:
    """Print each program's accuracy, delay, CPU and memory on the same trials."""
    runs = {name: [run(name, t.phrases, t.samples) for t in trials] for name in PROGRAMS}
    cpu_s = {name: sum(one.cpu_s for one in runs[name]) for name in PROGRAMS}
    audio_s = sum(len(trial.samples) for trial in trials) / RATE
    for name, own in runs.items():
        result = score(
            [o for t, one in zip(trials, own, strict=True) for o in t.outcomes(one.fired)]
        )
        row(
            f"{snr_db} dB",
            name,
            result.right / result.commands,
            result.wrong / result.commands,
            result.false_accepts / result.strangers,
            f"{1000 * result.delay_s:.0f} ms" if result.delay_s else "",
            f"{cpu_s[name] / audio_s:.2%}",
            f"{cpu_s[name] / cpu_s['PocketSphinx']:.2f}",
            f"{max(one.memory_mb for one in own):.0f} MB",
        )


def main() -> None:
    corpus = Corpus.from_arguments(__doc__, or_public=True)
    first = next(corpus.trials(QUIET_DB))
    row("", "start-up")
    for name in PROGRAMS:
        # The first start fills the caches.
        times = [run(name, first.phrases, first.samples[: RATE // 10]).wall_s for _ in range(2)]
        row(name, f"{times[-1]:.2f} s")
    print()
    row("SNR", "", "right", "wrong", "false accepts", "delay", "CPU", "to PocketSphinx", "memory")
    for snr_db in SNRS_DB:
        compare(list(corpus.trials(snr_db, most=1)), snr_db)


if __name__ == "__main__":
    main()
