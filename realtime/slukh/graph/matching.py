"""The paths through a grammar that a written text stands for."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from slukh.errors import InputError
from slukh.graph.arcs import END, START, Arc, Path
from slukh.graph.grammar import FILLER, ActiveGrammar, Grammar
from slukh.graph.meaning import Meaning
from slukh.runtime.messages import bad_input
from slukh.russian.pronunciation import pronounce, sound_of
from slukh.russian.reading import Reading, as_letters, read
from slukh.russian.similarity import outline
from slukh.russian.spelling import STRESS_MARK, plain_spelling
from slukh.text.files import clean
from slukh.vocabulary.templates import tidy

# A longer text is no command, whatever the vocabulary.
MOST_WORDS = 100
# Paths that meet at one node after the same words, and so differ only in what they mean.
MOST_PATHS = 16
_HESITATION = re.compile(r"\W*(э[э-]*м*|([аым])-?\2(-?\2)*|хм+)\W*")


class Text:
    """A written text as the words that may be said for it: «5» is «пять», and «пяти» too.

    Places 0 to `end` lie between the written words, and further ones inside them. Text slots are
    matched only while `fills_text` is set.
    """

    def __init__(self, text: str, grammar: Grammar) -> None:
        self._grammar, self.fills_text = grammar, False
        self.written = tidy(clean(text)).split()
        if len(self.written) > MOST_WORDS:
            raise bad_input("the text is over the limit of {most} words.", most=MOST_WORDS)
        self.end = places = len(self.written)
        self._words: dict[int, list[tuple[str, int]]] = defaultdict(list)
        self._skips: dict[int, set[int]] = defaultdict(set)
        self._phrases: dict[object, dict[int, dict[Meaning, Path]]] = {}
        for place, word in enumerate(self.written):
            if _HESITATION.fullmatch(word.lower()):
                self._skips[place].add(place + 1)
            try:
                readings = read(word, grammar.definition.pronunciations, shouted=text.isupper())
            except InputError:
                continue
            for reading in (*readings, *_run_together(word)):
                if not reading:
                    self._skips[place].add(place + 1)
                before = place
                for count, said in enumerate(reading, 1):
                    places += 1
                    after = place + 1 if count == len(reading) else places
                    self._words[before].append((said, after))
                    before = after
        if fillers := grammar.fillers:
            active = fillers.only()
            found = [(place, self._paths(active, place)) for place in range(self.end)]
            for place, paths in found:
                self._skips[place] |= {end for end, _, path in paths if path[-1].command == FILLER}

    def after_skips(self, place: int) -> set[int]:
        """`place`, and the places where skip words, hesitation and punctuation after it end."""
        found = {place}
        for near in range(place, self.end):
            if near in found:
                found |= self._skips.get(near, set())
        return found

    def said_at(self, place: int) -> list[str]:
        """The first spoken word of each reading that begins at a place."""
        return [word for word, _ in self._words.get(place, ())]

    def phrases(self, active: ActiveGrammar, start: int) -> dict[int, dict[Meaning, Path]]:
        """The phrases from `start`: for each place where one ends, its meanings and their paths.

        Only those that are first in precedence are kept.
        """
        key = active, start, self.fills_text
        if key not in self._phrases:
            self._phrases[key] = self._find_phrases(active, start)
        return self._phrases[key]

    def _find_phrases(self, active: ActiveGrammar, start: int) -> dict[int, dict[Meaning, Path]]:
        ends = defaultdict(list)
        after_skips = cache(self.after_skips)
        for end, skipped, path in self._paths(active, start):
            for place in after_skips(end):
                ends[place].append((skipped + place - end, path))
        return {place: self._meanings(paths) for place, paths in ends.items()}

    def _meanings(self, paths: list[tuple[int, Path]]) -> dict[Meaning, Path]:
        """The meanings of the best of some (words skipped, path) pairs, each with one path.

        No word is skipped or spelled out, and no е is taken for ё, if it need not be.
        """
        grammar, typed = self._grammar, {word.lower() for word in self.written}
        if any(arc.is_text for _, path in paths for arc in path):
            paths = _most_literal(paths)
        fewest = min(skipped for skipped, _ in paths)
        paths = [one for one in paths if one[0] == fewest]
        ranks = [
            (grammar.precedence(path), sum(_adds_dots(a, typed) + a.cost for a in path))
            for _, path in paths
        ]
        least = min(ranks)
        best = (path for (_, path), rank in zip(paths, ranks, strict=True) if rank == least)
        meanings: dict[Meaning, Path] = {}
        for path in sorted(best, key=lambda path: -sum(arc.text.lower() in typed for arc in path)):
            meanings.setdefault(grammar.meaning(path), path)
        return meanings

    def _paths(self, active: ActiveGrammar, start: int) -> list[tuple[int, int, Path]]:
        """Each match from `start` as (end, written words skipped, path); first readings first."""
        graph, found = active.graph, []
        waiting: list[tuple[int, int, Path]] = [(start, 0, ())]
        met: dict[tuple[int, int], set[Path]] = defaultdict(set)
        while waiting:
            place, skipped, path = waiting.pop()
            node = path[-1].target if path else START
            known = met[place, node]
            if path in known or len(known) == MOST_PATHS:
                continue
            known.add(path)
            if path and place <= self.end and END in graph.epsilon_closure[node]:
                found.append((place, skipped, path))
            waiting += [(to, skipped + to - place, path) for to in self._skips.get(place, ())]
            waiting += [(to, skipped, (*path, arc)) for arc, to in self._texts(active, place, path)]
            for word, to in reversed(self._words.get(place, ())):
                waiting += [(to, skipped, (*path, arc)) for arc in _arcs(active, node, word)]
        return found

    def _texts(self, active: ActiveGrammar, place: int, path: Path) -> Iterator[tuple[Arc, int]]:
        """Each text arc that may follow a path, filled up to each place where its words may end."""
        if not self.fills_text or (path and path[-1].is_text):
            return
        for index in active.part.continuations.texts_after(path[-1].target if path else START):
            arc = active.graph.arcs[index]
            for end in range(place + 1, self.end + 1):
                if any(map(str.isalnum, text := " ".join(self.written[place:end]))):
                    yield arc.saying(text), end


def _most_literal(paths: list[tuple[int, Path]]) -> list[tuple[int, Path]]:
    """The (words skipped, path) pairs with the most words of a command, and of those the best.

    A text keeps its skip words, and ends as early as it can.
    """

    def rank(skipped: int, path: Path) -> tuple[int, int, list[int]]:
        lengths = [len(arc.text) for arc in path if arc.is_text]
        return -sum(bool(arc.text) for arc in path if not arc.is_text), skipped, lengths

    least = min(rank(*one) for one in paths)
    return [one for one in paths if rank(*one) == least]


def _arcs(active: ActiveGrammar, node: int, word: str) -> Iterator[Arc]:
    """The active arcs after a node that sound as the word does."""
    continuations = active.part.continuations
    for index in continuations.outlined(node).get(outline(pronounce(word)[0]), ()):
        arc = active.graph.arcs[index]
        if sound_of(arc.word) == sound_of(word) and _has_same_stress(arc.word, word):
            yield arc


def _adds_dots(arc: Arc, typed: set[str]) -> bool:
    return "ё" in arc.word and plain_spelling(arc.word) in typed


def _has_same_stress(one: str, other: str) -> bool:
    """Whether two words may have the same stress.

    Two words that are both marked, or spelled with ё, are told apart by that.
    """
    are_marked = all(STRESS_MARK in word or "ё" in word for word in (one, other))
    return not are_marked or not set(pronounce(one)).isdisjoint(pronounce(other))


def _run_together(word: str) -> list[Reading]:
    """The readings of a word that begins with letters' names in one piece, as «тэвэ-приставка»."""
    first, *rest = word.lower().split("-")
    return [(*names, *filter(None, rest)) for names in as_letters(first)]
