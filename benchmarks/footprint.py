"""Start-up, memory and processor time of Slukh and of PocketSphinx, in one run. Linux only.

Both hear the test clips as one stream and listen for the same phrases, each in a fresh process.
PocketSphinx's packaged model is English, so it gets the nearest English phones; that handicaps its
accuracy, which is not compared here, and not its speed.
"""

import csv
import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

CLIPS = Path(__file__).parents[1] / "tests/clips"
RATE = 16_000
CHUNK_BYTES = 960
ROUNDS = 3
REPEATS = 3

_ENGLISH = dict(
    zip(
        "аоуэиыъьбвгджзйклмнпрстфхцчшщ",
        "AA AO UW EH IY IH AH IH B V G D ZH Z Y K L M N P R S T F HH S CH SH SH".split(),  # noqa: SIM905
        strict=True,
    )
)
Feed = Callable[[bytes], bool]
"""Takes a chunk, and says whether it completed an utterance."""


def start_slukh(folder: Path) -> Feed:
    import slukh

    recognizer = slukh.Recognizer(folder / "phrases.txt")
    return lambda chunk: bool(recognizer.feed(chunk))


def start_pocketsphinx(folder: Path) -> Feed:
    import pocketsphinx

    files = {"dict": str(folder / "words.dict"), "jsgf": str(folder / "phrases.jsgf")}
    decoder, endpointer = pocketsphinx.Decoder(loglevel="FATAL", **files), pocketsphinx.Endpointer()

    def feed(chunk: bytes) -> bool:
        was_speaking, speech = endpointer.in_speech, endpointer.process(chunk)
        if speech is None:
            return False
        if not was_speaking:
            decoder.start_utt()
        decoder.process_raw(speech)
        if not endpointer.in_speech:
            decoder.end_utt()
            decoder.hyp()
        return not endpointer.in_speech

    return feed


def measure(name: str, folder: Path, launched: float) -> None:
    """In the child. An utterance's cost is the time spent since the one before it ended."""
    feed = {"slukh": start_slukh, "pocketsphinx": start_pocketsphinx}[name](folder)
    ready_s, pcm = time.time() - launched, (folder / "stream.raw").read_bytes()
    marks = [time.process_time()]
    for start in range(0, len(pcm) - CHUNK_BYTES, CHUNK_BYTES):
        if feed(pcm[start : start + CHUNK_BYTES]):
            marks.append(time.process_time())
    figures = {
        "ready, s": ready_s,
        "peak memory, MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        "processor, % of a core": 100 * time.process_time() / (len(pcm) / 2 / RATE),
        "first utterance, ms": 1000 * (marks[1] - marks[0]),
        "the same clip again, ms": 1000 * (marks[2] - marks[1]),
    }
    print(json.dumps(figures))


def prepare(folder: Path) -> None:
    import numpy as np
    import soundfile

    from slukh.russian.pronunciation import pronounce

    with (CLIPS / "index.tsv").open(encoding="utf-8") as index:
        rows = list(csv.DictReader(index, delimiter="\t"))
    clips = [soundfile.read(CLIPS / row["file"], dtype="int16")[0] for row in rows]
    stream = np.concatenate([np.pad(clip, RATE * 7 // 10) for clip in clips[:1] + clips * REPEATS])
    hiss = np.random.default_rng(0).normal(0, 15, len(stream))
    (folder / "stream.raw").write_bytes((stream / 2 + hiss).astype("<i2").tobytes())

    phrases = [row["text"] for row in rows]
    (folder / "phrases.txt").write_text("\n".join(phrases), encoding="utf-8")
    grammar = f"#JSGF V1.0;\ngrammar g;\npublic <p> = {' | '.join(phrases)};\n"
    (folder / "phrases.jsgf").write_text(grammar, encoding="utf-8")
    entries = (
        " ".join([word, *(_ENGLISH[sound[0][0].lower()] for sound in pronounce(word)[0])])
        for word in sorted(set(" ".join(phrases).split()))
    )
    (folder / "words.dict").write_text("\n".join(entries), encoding="utf-8")


def _child(*arguments: object) -> str:
    command = [sys.executable, "-m", "benchmarks.footprint", *map(str, arguments)]
    return subprocess.check_output(command, text=True)


def main() -> None:
    runs: dict[str, list[dict[str, float]]] = {"slukh": [], "pocketsphinx": []}
    with tempfile.TemporaryDirectory() as folder:
        # A child's peak memory starts from its parent's, so this process stays small.
        _child("prepare", folder)
        for _ in range(ROUNDS):
            for name, results in runs.items():
                results.append(json.loads(_child(name, folder, time.time())))
    print("| | Slukh | PocketSphinx | ratio |")
    for figure in runs["slukh"][0]:
        ours, theirs = (statistics.median(r[figure] for r in results) for results in runs.values())
        print(f"| {figure} | {ours:.3g} | {theirs:.3g} | {ours / theirs:.2f} |")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["prepare", folder]:
            prepare(Path(folder))
        case [name, folder, launched]:
            measure(name, Path(folder), float(launched))
        case _:
            main()
