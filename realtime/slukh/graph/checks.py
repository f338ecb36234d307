"""Finds what will go wrong in a vocabulary that compiles, before anyone speaks."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, combinations, islice, product

from slukh.graph.grammar import Grammar
from slukh.graph.meaning import Meaning
from slukh.graph.phrases import paths, ways_to_say
from slukh.runtime.messages import tr
from slukh.russian.pronunciation import Pronunciation, sound_of
from slukh.russian.similarity import WHOLE, distance, skeleton
from slukh.russian.spelling import plain_spelling
from slukh.text.places import quote
from slukh.vocabulary.definition import ONLY, CommandDefinition, Definition
from slukh.vocabulary.expressions import slots_in
from slukh.vocabulary.signs import misread_signs

PHRASES_PER_COMMAND = 1_000
MOST_STRESS_PATTERNS = 16


@dataclass(frozen=True)
class _Said:
    meaning: Meaning
    ways: list[Pronunciation]
    words: list[str]
    rank: object
    sound: str
    standing: tuple[bool, ...]
    frame: list[str]
    """Its words but for those of built-in slots."""


def find_problems(grammar: Grammar) -> list[str]:
    """Warnings about what was left out, misread signs, confusable phrases and unused slots."""
    definition = grammar.definition
    return [
        *definition.notices,
        *find_misread(definition),
        *_confusions(grammar),
        *_adjacent_texts(grammar),
        *_unused(grammar),
    ]


def find_misread(definition: Definition) -> Iterator[str]:
    """Warnings about signs in phrases that are ignored or misread, each with its place.

    These are quick to find, and are reported whenever a vocabulary is loaded.
    """
    commands = (definition.commands | definition.controls).values()
    phrases = [(one, not command.plain) for command in commands for one in command.say]
    for phrase, is_template in [
        *phrases,
        *((one, True) for one in definition.values + definition.skip_words),
    ]:
        found = misread_signs(phrase.text, definition.pronunciations, is_template=is_template)
        yield from (f"{phrase.place}: {warning}" for warning in found)


def _confusions(grammar: Grammar) -> Iterator[str]:
    modes: list[str | None] = [*grammar.definition.modes] or [None]
    together = [grammar.active_commands(mode, asleep=False, scene=None) for mode in modes]
    reported = set()
    # Shipped commands are checked against one another only when they are all that there is.
    own = {name for name, command in grammar.commands.items() if not command.is_stock}
    for alike in _by_consonants(grammar).values():
        standings = {(said.meaning.command, said.sound): said.standing for said in alike}
        for first, second in combinations(alike, 2):
            a, b = first.meaning, second.meaning
            pair = frozenset((a.command, b.command))
            if own and own.isdisjoint(pair):
                continue
            # The values of one slot, such as 12 and 13 or «эм» and «эн», are not the author's.
            if len(pair) == 1 and (a == b or first.frame == second.frame or _are_numbers(a, b)):
                continue
            if not any(pair <= active for active in together) or frozenset((a, b)) in reported:
                continue
            if not _may_meet(grammar.commands[a.command], grammar.commands[b.command]):
                continue
            # Home Assistant's sentences overlap, and so may the cases of two names.
            if first.rank != second.rank and first.words == second.words:
                continue
            if any(
                standings.get((other.meaning.command, one.sound), one.standing) < one.standing
                for one, other in ((first, second), (second, first))
            ):
                # The other command takes this phrase over.
                continue
            apart = min(distance(*ways) for ways in product(first.ways, second.ways))
            if apart < WHOLE:
                reported.add(frozenset((a, b)))
                yield _warning(grammar, a, b, same=apart == 0)


def _may_meet(one: CommandDefinition, other: CommandDefinition) -> bool:
    conditions = (one.apps, other.apps), (one.when, other.when)
    are_apart = {one.in_dictation, other.in_dictation} == {ONLY, None}
    return not are_apart and all(not a or not b or a & b for a, b in conditions)


def _warning(grammar: Grammar, first: Meaning, second: Meaning, *, same: bool) -> str:
    one = f"{grammar.commands[first.command].place}: {quote(first.text)}"
    other = f"{quote(second.text)} ({grammar.commands[second.command].place})"
    if same:
        return tr(
            "{one} sounds the same as {other}. Reword one, or mark the stress.",
            one=one,
            other=other,
        )
    return tr("{one} is easily taken for {other}. Reword one of them.", one=one, other=other)


def _are_numbers(*meanings: Meaning) -> bool:
    first, second = (dict(meaning.slots) for meaning in meanings)
    differing = [v for k, v in first.items() if second.get(k, v) != v]
    return bool(differing) and all(str(value).lstrip("-").isdigit() for value in differing)


def _by_consonants(grammar: Grammar) -> dict[tuple[str, ...], list[_Said]]:
    groups = defaultdict(list)
    for path in paths(grammar, PHRASES_PER_COMMAND):
        patterns = islice(product(*ways_to_say(path)), MOST_STRESS_PATTERNS)
        ways = [tuple(chain(*words)) for words in patterns]
        words = [plain_spelling(arc.word) for arc in path]
        frame = [arc.word for arc in path if not (arc.fill and arc.fill.adds)]
        sound, ranks = "".join(map(sound_of, words)), grammar.precedence(path)
        said = _Said(
            grammar.meaning(path), ways, words, ranks, sound, grammar.standing(path), frame
        )
        # Phrases with free text can be confused only if it stands in the same places.
        shape = "".join(arc.text if arc.is_text else " " for arc in path)
        groups[*skeleton(ways[0]), re.sub(" +", " ", shape)].append(said)
    return groups


def _adjacent_texts(grammar: Grammar) -> Iterator[str]:
    graph = grammar.graph
    texts = [graph.arcs[index] for index in graph.arcs.texts.tolist()]
    sources = {arc.source for arc in texts}
    names = (arc.command for arc in texts if sources & graph.epsilon_closure[arc.target].keys())
    for name in dict.fromkeys(names):
        yield tr(
            "{place}: two text slots in a row are never heard. Put a word between them.",
            place=grammar.commands[name].place,
        )


def _unused(grammar: Grammar) -> Iterator[str]:
    templates = [template for command in grammar.commands.values() for template in command.say]
    used = {slot.source for template in templates for slot in slots_in(template.expression)}
    for name, slot in grammar.definition.slots.items():
        if name not in used and not slot.is_stock:
            yield tr(
                "{place}: no phrase uses the slot {{{name}}}. Use it or remove it.",
                place=slot.place,
                name=name,
            )
