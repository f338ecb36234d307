"""Slukh and PocketSphinx on the same streams, in one run. Linux only.

With no corpus given, one is built from Debian's packages. `peer.py` says how the peer is set up.
"""

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from operator import attrgetter
from pathlib import Path

import soundfile

from benchmarks.corpus import QUIET_DB, Corpus, Trial, row
from benchmarks.processes import children_cpu_s, instructions, memory_mb
from slukh import Command
from slukh.evaluation.scoring import score
from slukh.units import RATE, Samples

PROGRAMS = {
    "Slukh": ["-m", "slukh"],
    "PocketSphinx": ["-m", "benchmarks.peer", "pocketsphinx"],
}
PEER, RUNS, TALKER_DB = "PocketSphinx", 3, 15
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


def cheapest(streams: dict[tuple[str, str], list[Trial]]) -> dict[tuple[str, str], list[Run]]:
    """The cheapest of `RUNS` runs of each trial, by the name of its stream and by its program.

    Other work on the machine only ever adds time. It comes in spells, so all the trials take turns.
    """
    rounds = [
        {
            (name, program): [run(program, trial.phrases, trial.samples) for trial in trials]
            for (name, program), trials in streams.items()
        }
        for _ in range(RUNS)
    ]
    return {
        key: [
            min(runs, key=attrgetter("cpu_s"))
            for runs in zip(*(one[key] for one in rounds), strict=True)
        ]
        for key in streams
    }


def compare(
    name: str, trials: list[Trial], runs: dict[str, list[Run]], starts_s: dict[str, float]
) -> dict[str, float]:
    """Print how each program of `runs` fared, and return its CPU time without its starts."""
    whole_s = {program: sum(one.cpu_s for one in own) for program, own in runs.items()}
    work_s = {program: whole_s[program] - len(trials) * starts_s[program] for program in runs}
    audio_s = sum(len(trial.samples) for trial in trials) / RATE
    for program, own in runs.items():
        result = score(
            [o for t, one in zip(trials, own, strict=True) for o in t.outcomes(one.fired)]
        )
        row(
            name,
            program,
            result.right / result.commands,
            result.wrong / result.commands,
            result.false_accepts / result.strangers,
            f"{1000 * result.delay_s:.0f} ms" if result.delay_s else "",
            f"{work_s[program] / audio_s:.2%}",
            *(f"{s[program] / s[PEER]:.2f}" if PEER in s else "" for s in (work_s, whole_s)),
            f"{max(one.memory_mb for one in own):.0f} MB",
        )
    return work_s


def main() -> None:
    corpus = Corpus.from_arguments(__doc__, or_public=True)
    quiet = list(corpus.trials(QUIET_DB, most=1))
    talk = list(corpus.trials(TALKER_DB, most=1, has_talk=True))
    start = [replace(quiet[0], samples=quiet[0].samples[: RATE // 10])]
    print(f"The processor has {instructions()}.")
    found = cheapest(
        {("start", program): start for program in PROGRAMS}
        | {("quiet", program): quiet for program in PROGRAMS}
        | {("talker", "Slukh"): talk}
    )
    starts_s = {program: found["start", program][0].cpu_s for program in PROGRAMS}
    row("CPU to start", *(f"{program}: {seconds:.2f} s" for program, seconds in starts_s.items()))
    ratios = "to PocketSphinx", "the same, with the start"
    row("", "", "right", "wrong", "false accepts", "delay", "CPU", *ratios, "memory")
    alone = compare("quiet", quiet, {one: found["quiet", one] for one in PROGRAMS}, starts_s)
    with_talk = compare("talker", talk, {"Slukh": found["talker", "Slukh"]}, starts_s)
    ratio = with_talk["Slukh"] / alone["Slukh"]
    print(f"Under talk, Slukh takes {ratio:.2f} times its CPU in quiet.")


if __name__ == "__main__":
    main()
