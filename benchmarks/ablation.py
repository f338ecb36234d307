"""The corpus's scorecard on the default profile, with one part changed at a time. Linux only."""

import csv
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.corpus import Clip, Corpus, row

SLUKH = [sys.executable, "-m", "slukh"]
CHANGES = {
    "nothing": [],
    "no v/р/ш/п/x stage": ["--set", "class_beam=10000"],
    "no а/м stage": ["--set", "vowel_beam=10000"],
    "no phoneme beam": ["--set", "phoneme_beam=10000"],
    "no vote": ["--set", "template_weight=0"],
}
ENROLLED_WORDS = (4, 12)
FIGURES = ("right_%", "wrong_%", "false_accepts", "cpu_%")


def scorecard(corpus: Corpus, folder: Path, trial: str, flags: list[str]) -> list[str]:
    """The `FIGURES` of one trial of the corpus's scorecard script, with `flags` given to Slukh."""
    command = [sys.executable, corpus.folder / "scorecard", "--cli", shlex.join(SLUKH), "--json"]
    output = subprocess.check_output([*command, "--corpus", folder, "--trial", trial, "--", *flags])
    return [str(json.loads(output)[figure]) for figure in FIGURES]


def write_list(path: Path, clips: list[Clip]) -> Path:
    """Write the clips as a TSV of file, voice and text, and return its path."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = [("file", "voice", "text"), *((c.path, c.voice, c.text) for c in clips)]
        csv.writer(file, delimiter="\t").writerows(rows)
    return path


def enrolment(corpus: Corpus, voice: str, folder: Path) -> None:
    """Enrol a voice on its long phrases, and print the scorecard without and with enrolment.

    The scorecard plays phrases of up to three words, so the enrolled ones are never tested.
    """
    write_list(folder / "speech/index.tsv", corpus.choose(voice, 1, 3))
    (folder / "noise").symlink_to(corpus.folder / "noise")
    listing = write_list(folder / "enrol.tsv", corpus.choose(voice, *ENROLLED_WORDS))
    subprocess.run([*SLUKH, "enroll", voice, "--from", listing], check=True, stdout=sys.stderr)
    for trial in ("quiet", "noise12", "noise6"):
        for name, flags in (("no", []), ("yes", ["--speaker", voice])):
            row(voice, trial, name, *scorecard(corpus, folder, trial, flags))


def main() -> None:
    corpus = Corpus.from_arguments(__doc__)
    row("change", "trial", *FIGURES)
    for name, flags in CHANGES.items():
        for trial in ("noise12", "large"):
            row(name, trial, *scorecard(corpus, corpus.folder, trial, flags))
    print()
    row("voice", "trial", "enrolled", *FIGURES)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_DATA_HOME"] = folder
        for voice in ("stamps", "ivr"):
            enrolment(corpus, voice, Path(folder, voice))


if __name__ == "__main__":
    main()
