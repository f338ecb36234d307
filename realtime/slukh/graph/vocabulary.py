"""The public `Vocabulary` class, and the functions by which the package reaches inside one."""

import copy
import logging
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import Self

from slukh.graph.checks import find_misread, find_problems
from slukh.graph.grammar import Grammar
from slukh.graph.phrases import Phrase, list_phrases
from slukh.runtime.collector import collector_paused
from slukh.runtime.messages import bad_input, tr
from slukh.text.files import Stamps, stamps_of
from slukh.text.places import Place, quote, suggest
from slukh.text.yamltree import tree_of
from slukh.vocabulary.budget import MOST_ARCS, TooManyArcsError
from slukh.vocabulary.home import PLACE, Home, add_triggers, home_lists
from slukh.vocabulary.loading import HOME_ASSISTANT, Text, is_text, load_files, load_phrases, locate
from slukh.vocabulary.validation import check_replacement
from slukh.vocabulary.values import Supplied, offered, with_cases

VocabularySource = str | os.PathLike[str] | Iterable[str]
MOST_NOTICES = 3

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Edition:
    """One reading of a vocabulary's source, before any values were supplied."""

    grammar: Grammar
    stamps: Stamps
    source: VocabularySource
    lineage: object = field(default_factory=object)
    """What it shares with the editions that it was reloaded from."""
    reloads: int = 0


class Vocabulary:
    """What may be said: phrases, a file, a shipped vocabulary's name, or a file's text or data.

    It never changes once made, and any number of recognizers on any threads may share it.
    """

    def __init__(self, source: VocabularySource) -> None:
        files: list[Path] = []
        if isinstance(source, str) and is_text(source):
            place = Place("vocabulary")
            definition = load_files([Text(source, place)], files)
        elif isinstance(source, str | os.PathLike):
            place = Place(str(path := locate(source)))
            definition, source = load_files([path], files), path.absolute()
        elif _is_document(source):
            place = Place("vocabulary")
            definition = load_files([tree_of(source, place)], files)
        elif isinstance(source, Iterable):
            definition, place = load_phrases(source), Place(tr("the list of phrases"))
        else:
            raise bad_input(
                "a vocabulary is a list of phrases or a path, not {source!r}.", source=source
            )
        stamps = stamps_of(files)
        self._adopt(_Edition(Grammar(definition, place), stamps, source))
        for notice in self._grammar.definition.notices:
            log.warning("%s", notice)
        misread = list(islice(find_misread(self._grammar.definition), MOST_NOTICES + 1))
        for warning in misread[:MOST_NOTICES]:
            log.warning("%s", warning)
        if misread[MOST_NOTICES:]:
            log.warning(tr("`slukh vocab check` lists more such signs."))

    def _adopt(self, edition: _Edition) -> Self:
        self._edition, self._grammar = edition, edition.grammar
        self._supplied: dict[str, Supplied] = {}
        return self

    def __repr__(self) -> str:
        return f"<Vocabulary of {len(self.commands)} commands>"

    @property
    def commands(self) -> tuple[str, ...]:
        """The names of the commands, with any controls such as `sleep` among them."""
        return tuple(self._grammar.commands)

    @property
    def modes(self) -> tuple[str, ...]:
        """The names of the modes. Recognition starts in the first."""
        return tuple(self._grammar.definition.modes)

    @property
    def files(self) -> tuple[Path, ...]:
        """The file that it was read from, then those that it includes."""
        return tuple(self._edition.stamps)

    @collector_paused()
    def with_values(self, slot: str, values: Supplied) -> "Vocabulary":
        """A vocabulary in which a slot has these values in place of its own.

        They are texts, or a dict from what is said to the value. A text is never a template, and
        one with no word that can be said is left out. The rest is not compiled again.
        """
        definition = self._grammar.definition
        listed = [name for name, one in definition.slots.items() if not one.takes]
        if slot not in listed:
            hint = suggest(str(slot), listed)
            raise bad_input(
                "the vocabulary has no slot of values {slot}.{hint}",
                slot=quote(str(slot)),
                hint=hint,
            )
        place, old = Place(tr("the slot {slot}", slot=quote(slot))), definition.slots[slot]
        offer = offered(values, definition.pronunciations, place)
        if offer.unsayable:
            log.info(tr("%s: left out %d values that cannot be said."), place, len(offer.unsayable))
        new = replace(old, expression=with_cases(offer.values, inflects=old.inflects))
        check_replacement(definition, slot, new)
        other = copy.copy(self)
        other._grammar = self._grammar.with_slot(slot, new)
        other._supplied = self._supplied | {slot: offer.given}
        return other

    def phrases(self, *, limit: int = 20) -> Iterator[Phrase]:
        """Up to `limit` phrases of each command, with how they sound."""
        return list_phrases(self._grammar, limit)

    def check(self) -> list[str]:
        """Find phrases that will be confused and entries that do nothing, one message for each."""
        return find_problems(self._grammar)


def _is_document(source: object) -> bool:
    """Whether it holds what a YAML vocabulary does. Any other dict is a list of its keys."""
    keys = source if isinstance(source, Mapping) else ()
    return any(
        get_close_matches(str(key), ("commands", "include", "intents"), 1, 0.8) for key in keys
    )


def as_vocabulary(vocabulary: Vocabulary | VocabularySource) -> Vocabulary:
    """The argument itself if it is a `Vocabulary`, or else one loaded from it."""
    return vocabulary if isinstance(vocabulary, Vocabulary) else Vocabulary(vocabulary)


def grammar_of(vocabulary: Vocabulary) -> Grammar:
    """A vocabulary's compiled grammar, for the pipeline's stages; programs have no use for it."""
    return vocabulary._grammar


def supplied_to(vocabulary: Vocabulary, slot: str) -> list[str]:
    """The sayable texts that `with_values` last gave a slot; none if it was never given any."""
    return list(vocabulary._supplied.get(slot, ()))


def are_of_one_source(one: Vocabulary, other: Vocabulary) -> bool:
    """Whether they differ in no more than the values that were supplied."""
    return one._grammar.graph.arcs.frame is other._grammar.graph.arcs.frame


def home_vocabulary(home: Home, own: str | None) -> Vocabulary:
    """Home Assistant's sentences about a home, after any vocabulary of the user's own."""
    lists, unsayable = home_lists(home)
    files: list[Path] = []
    definition = load_files([*map(locate, filter(None, [own, HOME_ASSISTANT]))], files, lists)
    if unheard := len({*home.triggers}) - add_triggers(definition, home):
        definition.notices.append(
            tr(
                "left out {count} of the sentence triggers, which "
                "cannot be said or are over a limit.",
                count=unheard,
            )
        )
    if unsayable:
        names = ", ".join(map(quote, unsayable[:MOST_NOTICES]))
        definition.notices.append(
            tr(
                "{count} of the names cannot be said, such as {names}. Give them aliases.",
                count=len(unsayable),
                names=names,
            )
        )
    try:
        return vocabulary_of(Grammar(definition, Place(HOME_ASSISTANT)), files)
    except TooManyArcsError:
        if not home.entities:
            raise
        raise PLACE.error(
            "with these names, the sentences are over the limit of {most:,} words. "
            "Expose fewer entities.",
            most=MOST_ARCS,
        ) from None


def is_out_of_date(vocabulary: Vocabulary, stamps: Stamps) -> bool:
    """Whether its files, which now have these stamps, have changed since it was read."""
    return stamps != vocabulary._edition.stamps


def reloaded(vocabulary: Vocabulary) -> Vocabulary:
    """The next edition of a vocabulary, with no values supplied; `replacing` carries those over."""
    old, before = vocabulary._edition, stamps_of(vocabulary.files)
    new = Vocabulary(old.source)._edition
    # A file that is saved again while it is read must still count as changed.
    stamps = {path: before.get(path, stamp) for path, stamp in new.stamps.items()}
    return _of(replace(new, stamps=stamps, lineage=old.lineage, reloads=old.reloads + 1))


def are_of_one_lineage(one: Vocabulary, other: Vocabulary) -> bool:
    """Whether they differ in no more than reloads and supplied values."""
    return one._edition.lineage is other._edition.lineage


def replacing(current: Vocabulary, new: Vocabulary) -> Vocabulary:
    """What to listen for when `new` replaces `current`, so that no reload or values are lost."""
    age = current._edition.reloads - new._edition.reloads
    if not age or not are_of_one_lineage(current, new):
        return new
    latest = _of((current if age > 0 else new)._edition)
    for slot, values in (new._supplied if age > 0 or new._supplied else current._supplied).items():
        if slot in grammar_of(latest).definition.slots:
            latest = latest.with_values(slot, values)
    return latest


def vocabulary_of(grammar: Grammar, files: Sequence[Path] = ()) -> Vocabulary:
    """A `Vocabulary` around a compiled grammar, for the apps that build one of their own."""
    return _of(_Edition(grammar, stamps_of(files), files[0] if files else ()))


def _of(edition: _Edition) -> Vocabulary:
    return object.__new__(Vocabulary)._adopt(edition)
