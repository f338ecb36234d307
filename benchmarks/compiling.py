"""The time and memory that a vocabulary takes to compile, as it grows."""

import random
import tempfile
import time
import tracemalloc
from pathlib import Path

import slukh
from benchmarks.corpus import Corpus, row
from benchmarks.spoken_numbers import VOCABULARY

ROUNDS = 3


def measure(name: str, path: Path, count: int | None = None) -> None:
    """Print a vocabulary's best compile time and peak memory, also per phrase given `count`."""
    times = []
    for _ in range(ROUNDS):
        began = time.perf_counter()
        slukh.Vocabulary(path)
        times.append(time.perf_counter() - began)
    tracemalloc.start()
    slukh.Vocabulary(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    each = f"{1e6 * min(times) / count:.0f} µs, {peak / count / 1024:.1f} kB" if count else ""
    row(name, f"{min(times):.2f} s", f"{peak / 2**20:.1f} MB", each)


def main() -> None:
    corpus, rng = Corpus.from_arguments(__doc__), random.Random(0)
    words = (corpus.folder / "speech/fillers.txt").read_text(encoding="utf-8").split()
    row("vocabulary", "time", "peak memory", "a phrase")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "numbers.yaml")
        path.write_text(VOCABULARY, encoding="utf-8")
        measure("range: [0, 999999]", path)
        for count in (500, 5_000, 50_000):
            path = Path(folder, "phrases.txt")
            phrases = [" ".join(rng.sample(words, 2)) for _ in range(count)]
            path.write_text("\n".join(phrases), encoding="utf-8")
            measure(f"{count:,} phrases of two words", path, count)
            path = Path(folder, "commands.yaml")
            lines = (f"  c{number}: {phrase}" for number, phrase in enumerate(phrases))
            path.write_text("\n".join(["chain: 3", "commands:", *lines]), encoding="utf-8")
            measure("the same in YAML, with a chain", path, count)


if __name__ == "__main__":
    main()
