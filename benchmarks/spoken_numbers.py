"""How many recordings of 0 to 100 give the right integer from a slot of a million values."""

import tempfile
from pathlib import Path

import numpy as np

import slukh
from benchmarks.corpus import Corpus, row

VOCABULARY = "commands: {number: '{n}'}\nslots: {n: {range: [0, 999999]}}"


def main() -> None:
    corpus = Corpus.from_arguments(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "numbers.yaml")
        path.write_text(VOCABULARY, encoding="utf-8")
        recognizer = slukh.Recognizer(path)
    results = []
    for clip in corpus.choose("numbers", 1, 2):
        events = recognizer.feed(corpus.scene(clip).samples) + recognizer.flush()
        values = [event.slots["n"] for event in events if isinstance(event, slukh.Command)]
        right = values == [int(clip.path.stem)]
        results.append((right, bool(values) and not right, not values))
    row("clips", "right", "wrong", "rejected")
    row(len(results), *np.mean(results, axis=0))


if __name__ == "__main__":
    main()
