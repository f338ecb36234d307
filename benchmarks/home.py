"""Home Assistant's Russian sentences with 300 and 3,000 entities, and new values for a slot."""

import random
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

import numpy as np

import slukh
from benchmarks.corpus import Corpus, row
from benchmarks.processes import memory_mb
from slukh.graph.vocabulary import grammar_of, home_vocabulary
from slukh.recognition.typed import typed_events
from slukh.vocabulary.home import Home, Thing
from tests.homes import (
    Assist,
    drawn_phrases,
    large_home,
    misheard_by_assist,
    misheard_by_slukh,
    own_home,
)
from tests.recordings import FILES, spoken, verdicts

PHRASES, VALUES = 1_000, 1_000
FIRST_NAMES = ("Анна", "Мария", "Ольга", "Елена", "Иван", "Пётр", "Сергей", "Алексей", "Павел")
SLOT = "include: desktop\ncommands: {call: 'позвони {who}'}\nslots: {who: {supplied: true%s}}"

# No recording says a stock sentence. With these, two of them go through the list of names.
SENTENCE = "intents: {Mode: {data: [{sentences: ['режим {name}']}]}}"
RECORDED = Thing("Запись", domain="switch"), Thing("Воспроизведение", domain="switch")


def growth(sides: int) -> None:
    """Print the compile time, memory and decoding time for a home of 300 × `sides` entities.

    Run it in a new process, for its memory. An utterance's time includes the encoder's.
    """
    home = large_home(sides=sides)
    home = replace(home, entities=(*RECORDED, *home.entities[len(RECORDED) :]))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "v.yaml").write_text(SENTENCE, encoding="utf-8")
        began = time.perf_counter()
        vocabulary = home_vocabulary(home, str(Path(folder, "v.yaml")))
        seconds, compiled_mb = time.perf_counter() - began, memory_mb(peak=True)
    recognizer, times, heard = slukh.Recognizer(vocabulary), [], []
    for audio in map(spoken, FILES):
        began = time.process_time()
        heard += verdicts(recognizer.feed(audio))
        times.append(1000 * (time.process_time() - began))
    row(
        len(home.entities),
        len(grammar_of(vocabulary).graph.arcs),
        f"{seconds:.1f} s",
        f"{compiled_mb:.0f} MB",
        *(f"{ms:.0f} ms" for ms in np.percentile(times, [50, 95])),
        f"{memory_mb(peak=True):.0f} MB",
        f"{sum(f'режим {thing.name}' in heard for thing in RECORDED)} of {len(RECORDED)}",
    )


def agreement(home: Home, vocabulary: slukh.Vocabulary, seed: int) -> tuple[float, float]:
    """The shares of random phrases that hassil resolves as Slukh does, and as they were drawn."""
    resolve, same, meant = Assist(home).resolve, 0, 0
    for words, drawn in drawn_phrases(grammar_of(vocabulary), PHRASES, seed):
        [event] = typed_events(vocabulary, [words])
        if isinstance(event, slukh.Command):
            resolved = resolve(event.text)
            same += resolved == (event.command, event.slots)
            meant += resolved == (drawn.command, dict(drawn.slots))
    return same / PHRASES, meant / PHRASES


def both_ways(seed: int) -> list[list[str]]:
    """In a home with sentences of its own, the phrases of each side that the other mistakes."""
    with tempfile.TemporaryDirectory() as folder:
        home = own_home(Path(folder))
        sides = Assist(home, Path(folder)), home_vocabulary(home, folder)
    return [[*one(*sides, PHRASES, seed)] for one in (misheard_by_assist, misheard_by_slukh)]


def contacts(words: list[str]) -> list[str]:
    """`VALUES` people's names, with surnames that are made up from the words."""
    pairs = zip(FIRST_NAMES * VALUES, words[:VALUES], strict=False)
    stems = ((first, word.capitalize().rstrip("аеиоуыэюяьй")) for first, word in pairs)
    return [f"{first} {stem}ов{'а' * (first[-1] in 'ая')}" for first, stem in stems]


def titles(words: list[str]) -> list[str]:
    """`VALUES` titles of two words each."""
    return [f"{a.capitalize()} {b}" for a, b in zip(words[:VALUES], words[VALUES:], strict=False)]


def replacing(option: str, make: Callable[[list[str]], list[str]], words: list[str]) -> list[str]:
    """The times, as text, to give a slot all new values, and then to change one of them."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "v.yaml").write_text(SLOT % option, encoding="utf-8")
        vocabulary = slukh.Vocabulary(Path(folder, "v.yaml")).with_values("who", ["Анна Ли"])
    values, times = make(words), []
    for some in (values, [*values[1:], "Кирилл Орлов"]):
        began = time.perf_counter()
        vocabulary = vocabulary.with_values("who", some)
        times.append(f"{1000 * (time.perf_counter() - began):.0f} ms")
    return times


def main() -> None:
    corpus = Corpus.from_arguments(__doc__)
    compiling = "entities", "words in the graph", "compiling", "process"
    row(*compiling, "an utterance, median", "95th percentile", "process", "names heard")
    for sides in (1, 10):
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            process.submit(growth, sides).result()

    home = large_home()
    vocabulary = home_vocabulary(home, None)

    rng, words = random.Random(0), (corpus.folder / "speech/fillers.txt").read_text("utf-8").split()
    row("1,000 values", "all new", "one new")
    for make in (contacts, titles):
        for option in ("", ", inflect: false"):
            row(make.__name__ + option, *replacing(option, make, rng.sample(words, 2 * VALUES)))

    row("phrases", "hassil agrees with the event", "and with the sentence that was drawn")
    row(PHRASES, *agreement(home, vocabulary, 0))

    row("seed", "of Slukh's phrases, agreed", "of hassil's", "the others")
    for seed in range(3):
        missed = both_ways(seed)
        row(seed, *(PHRASES - len(some) for some in missed), missed)


if __name__ == "__main__":
    main()
