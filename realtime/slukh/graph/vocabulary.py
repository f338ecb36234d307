"""The vocabulary as programs see it."""

import logging
import os
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from slukh.errors import InputError
from slukh.graph.checks import find_misread, find_problems
from slukh.graph.grammar import Grammar
from slukh.graph.phrases import Phrase, list_phrases
from slukh.text.places import Place
from slukh.vocabulary.loading import load_file, load_phrases, locate

VocabularySource = str | os.PathLike[str] | Iterable[str]
MOST_NOTICES = 3

log = logging.getLogger(__name__)


class Vocabulary:
    """What may be said: a list of phrases, a file, or the name of a shipped vocabulary.

    It never changes once made, and any number of recognizers on any threads may share it.
    """

    def __init__(self, source: VocabularySource) -> None:
        self._files: list[Path] = []
        if isinstance(source, str | os.PathLike):
            path = locate(source)
            self._grammar = Grammar(load_file(path, self._files), Place(str(path)))
        elif isinstance(source, Iterable):
            self._grammar = Grammar(load_phrases(source), Place("the list of phrases"))
        else:
            raise InputError(f"a vocabulary is a list of phrases or a path, not {source!r}.")
        misread = list(islice(find_misread(self._grammar.definition), MOST_NOTICES + 1))
        for warning in misread[:MOST_NOTICES]:
            log.warning("%s", warning)
        if misread[MOST_NOTICES:]:
            log.warning("`slukh vocab check` lists more such signs.")

    def __repr__(self) -> str:
        return f"<Vocabulary of {len(self.commands)} commands>"

    @property
    def commands(self) -> tuple[str, ...]:
        return tuple(self._grammar.commands)

    @property
    def modes(self) -> tuple[str, ...]:
        """Recognition starts in the first."""
        return tuple(self._grammar.definition.modes)

    @property
    def files(self) -> tuple[Path, ...]:
        """The file that it was read from, then those that it includes."""
        return tuple(self._files)

    def phrases(self, *, limit: int = 20) -> Iterator[Phrase]:
        """Up to `limit` phrases of each command, with how they sound."""
        return list_phrases(self._grammar, limit)

    def check(self) -> list[str]:
        """Find phrases that will be confused and entries that do nothing, one message for each."""
        return find_problems(self._grammar)


def as_vocabulary(vocabulary: Vocabulary | VocabularySource) -> Vocabulary:
    return vocabulary if isinstance(vocabulary, Vocabulary) else Vocabulary(vocabulary)


def grammar_of(vocabulary: Vocabulary) -> Grammar:
    """For the stages; programs have no use for it."""
    return vocabulary._grammar


def vocabulary_of(grammar: Grammar) -> Vocabulary:
    """For the apps that build a grammar of their own."""
    vocabulary = object.__new__(Vocabulary)
    vocabulary._files, vocabulary._grammar = [], grammar
    return vocabulary
