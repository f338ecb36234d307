"""The events that written words would give if they were said, and heard without a fault."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from slukh.events import Event, Explanation
from slukh.graph.arcs import Path
from slukh.graph.grammar import DENIALS, REFUSALS
from slukh.graph.matching import Text
from slukh.graph.meaning import Meaning
from slukh.graph.vocabulary import Vocabulary, grammar_of
from slukh.recognition.announcing import Outcome, announce
from slukh.recognition.attention import Attending, Attention
from slukh.russian.numerals import words_go_on
from slukh.russian.spelling import plain_spelling
from slukh.vocabulary.definition import WAKE_WORD

# Bounds the search for a way to cut a text into a chain.
MOST_TRIES = 2_000


@dataclass(frozen=True)
class _Found:
    meanings: list[Meaning]
    path: Path
    start: int
    end: int


def typed_events(vocabulary: Vocabulary, texts: Iterable[str]) -> Iterator[Event]:
    """Each text is an utterance, said at once after the one before. All times are zero."""
    stream = Attending(vocabulary)
    for text in texts:
        yield from type_into(stream, text)


def type_into(stream: Attending, text: str, now: float = 0.0) -> list[Event]:
    """One utterance, at a time of the stream."""
    with stream.lock:
        attention = stream.attention
        said = Text(text, grammar_of(attention.vocabulary))
        outcomes = _outcomes(said, attention, now) if said.written else []
        events, stream.attention = announce(outcomes, attention, None, now)
    return events


def is_understood(text: str, attention: Attention, now: float) -> bool:
    said = Text(text, grammar_of(attention.vocabulary))
    return not said.written or not _outcomes(said, attention, now)[0].reason


def meanings_of(text: str, attention: Attention) -> list[Meaning]:
    """What the words of one command mean now."""
    said = Text(text, grammar_of(attention.vocabulary))
    addressed = replace(attention, addressed_until_s=attention.last_s, pending_until_s=-1.0)
    found = _phrases(said, addressed, 0, attention.last_s)
    return found[0].meanings if found and found[0].end == said.end else []


def _outcomes(text: Text, attention: Attention, now: float) -> list[Outcome]:
    grammar = grammar_of(attention.vocabulary)
    found = _chain(text, attention, grammar.chain, now)
    if not found and grammar.has_wake_word:
        found = _in_talk(text, attention, now)
    if not found or len(found) > grammar.chain:
        return [Outcome(None, 0.0, "not_in_vocabulary", Explanation(), now, now)]
    for one in found:
        if len(one.meanings) > 1:
            why = Explanation(runner_up=one.meanings[1].text)
            return [Outcome(one.meanings[0], 1 / len(one.meanings), "ambiguous", why, now, now)]
    return [Outcome(one.meanings[0], 1.0, None, Explanation(), now, now) for one in found]


def _phrases(text: Text, attention: Attention, start: int, now: float) -> list[_Found]:
    """The longest first. An answer to a question is taken before a command."""
    ends: dict[int, dict[Meaning, Path]] = {}
    for listening in attention.listened_for(now):
        ends = text.phrases(listening, start) | ends
    longest_first = sorted(ends.items(), reverse=True)
    return [
        _Found([*paths], next(iter(paths.values())), start, end) for end, paths in longest_first
    ]


def _chain(text: Text, attention: Attention, most: int, now: float) -> list[_Found]:
    """The fewest commands that use every word."""
    queue: list[tuple[list[_Found], Attention]] = [([], attention)]
    reached = set[object]()
    for tries, (before, since) in enumerate(queue):
        for found in _phrases(text, since, before[-1].end if before else 0, now):
            if before and words_go_on(before[-1].path[-1].word, found.path[0].word):
                continue
            if found.end == text.end:
                return [*before, found]
            is_address = found.meanings[0].command == WAKE_WORD
            if len(before) + 1 < most and tries < MOST_TRIES and not is_address:
                after = since.in_chain_after(found.meanings[0], now)
                # The same can follow as after an earlier cut, which has no more commands.
                if (key := (found.end, found.path[-1].word, after)) not in reached:
                    reached.add(key)
                    queue.append(([*before, found], after))
    return []


def _in_talk(text: Text, attention: Attention, now: float) -> list[_Found]:
    commands, place = list[_Found](), 0
    while place < text.end:
        found = next(iter(_phrases(text, attention, place, now)), None)
        if found is None and attention.addressed_until_s < now:
            return []
        if found and found.meanings[0].command != WAKE_WORD:
            commands.append(found)
        if found:
            attention = attention.in_chain_after(found.meanings[0], now)
        place = found.end if found else place + 1
    used = {place for one in commands for place in range(one.start, one.end)}
    talk = " ".join("|" if place in used else _first(text, place) for place in range(text.end))
    called_off = (*map(plain_spelling, REFUSALS), *(f"{word} |" for word in DENIALS))
    is_denied = any(f" {words} " in f" {talk} " for words in called_off)
    is_cut = any(
        words_go_on(one.path[-1].word, _first(text, one.end))
        or words_go_on(_first(text, one.start - 1), one.path[0].word)
        for one in commands
    )
    return [] if is_denied or is_cut else commands


def _first(text: Text, place: int) -> str:
    return plain_spelling(next(iter(text.said_at(place)), ""))
