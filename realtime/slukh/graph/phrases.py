"""Lists some of a grammar's phrases, for people to read. Recognition never does this."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest

from slukh.graph.grammar import Grammar
from slukh.graph.word_graph import END, START, Arc
from slukh.russian.generalized import CLASSES, VOWELS_AND_CONSONANTS
from slukh.russian.pronunciation import Pronunciation, pronounce, write


@dataclass(frozen=True, kw_only=True)
class Phrase:
    command: str
    text: str
    spoken: str
    """The Russian words that are listened for."""
    phonemes: str
    """A word with no stress mark is given once for each stress, with slashes between."""
    classes: tuple[str, ...]
    """The v/р/ш/п/x transcriptions; ц and ч give two."""
    vowels: tuple[str, ...]
    """The same with v split into а and м."""


def paths(grammar: Grammar, limit: int) -> Iterator[tuple[Arc, ...]]:
    """Up to `limit` paths of each command, without the wake word before them."""
    graph = grammar.addressed_graph
    leaving = defaultdict(list)
    for arc in graph.arcs:
        leaving[arc.command, arc.source].append(arc)

    def walk(command: str) -> Iterator[tuple[Arc, ...]]:
        # Each next path branches off as early as it can, so that a few of them show the variety.
        queue: list[tuple[int, tuple[Arc, ...]]] = [(START, ())]
        for branch in queue:
            node, path = branch
            while True:
                arcs = [arc for near in graph.reach[node] for arc in leaving[command, near]]
                ends = bool(path) and END in graph.reach[node]
                if len(queue) < limit:
                    queue += [(arc.target, (*path, arc)) for arc in arcs[0 if ends else 1 :]]
                if ends:
                    yield path
                if ends or not arcs:
                    break
                node, path = arcs[0].target, (*path, arcs[0])

    return chain.from_iterable(islice(walk(command), limit) for command in grammar.commands)


def ways_to_say(path: tuple[Arc, ...]) -> list[tuple[Pronunciation, ...]]:
    """The pronunciations of each word of a phrase."""
    words = [arc.word for arc in path]
    return [pronounce(word, before=after) for word, after in zip_longest(words, words[1:])]


def list_phrases(grammar: Grammar, limit: int) -> Iterator[Phrase]:
    for path in paths(grammar, limit):
        meaning = grammar.meaning(path)
        words = ways_to_say(path)
        whole = tuple(chain(*(ways[0] for ways in words)))
        yield Phrase(
            command=meaning.command,
            text=meaning.text,
            spoken=" ".join(arc.word for arc in path),
            phonemes=" ".join("/".join(dict.fromkeys(map(write, ways))) for ways in words),
            classes=tuple(CLASSES.transcribe(whole)),
            vowels=tuple(VOWELS_AND_CONSONANTS.transcribe(whole)),
        )
