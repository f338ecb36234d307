"""What a written text means in a vocabulary."""

from collections import defaultdict
from collections.abc import Iterator

from slukh.errors import InputError
from slukh.evaluation.scoring import Meant
from slukh.graph.grammar import Grammar
from slukh.graph.word_graph import END, START, Arc
from slukh.russian.reading import Reading, read
from slukh.russian.spelling import plain_spelling
from slukh.text.files import clean
from slukh.vocabulary.templates import tidy

# A longer text is no command, whatever the vocabulary.
MOST_WORDS = 60


class Meanings:
    """Texts are compared as they are read, so «канал 5» is «Канал пять!»."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._leaving: dict[tuple[int, str], list[Arc]] = defaultdict(list)
        for arc in grammar.graph.arcs:
            self._leaving[arc.source, plain_spelling(arc.word)].append(arc)

    def of(self, text: str) -> frozenset[Meant]:
        special = self._grammar.definition.pronunciations
        try:
            words = [
                read(word, special, shouted=text.isupper()) for word in tidy(clean(text)).split()
            ]
        except InputError:
            return frozenset()
        paths: set[tuple[int, tuple[Arc, ...]]] = {(START, ())}
        for readings in words[: MOST_WORDS + 1]:
            paths = {after for path in paths for r in readings for after in self._follow(*path, r)}
        ended = (arcs for node, arcs in paths if arcs and END in self._grammar.graph.reach[node])
        meanings = map(self._grammar.meaning, ended if len(words) <= MOST_WORDS else ())
        return frozenset((meaning.command, frozenset(meaning.slots)) for meaning in meanings)

    def _follow(
        self, node: int, arcs: tuple[Arc, ...], reading: Reading
    ) -> Iterator[tuple[int, tuple[Arc, ...]]]:
        if not reading:
            yield node, arcs
            return
        for near in self._grammar.graph.reach[node]:
            for arc in self._leaving.get((near, plain_spelling(reading[0])), ()):
                yield from self._follow(arc.target, (*arcs, arc), reading[1:])
