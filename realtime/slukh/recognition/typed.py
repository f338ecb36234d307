"""The events that written words would give if they were said, and heard without a fault."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from slukh.decoding.result import Result
from slukh.events import Event, Explanation
from slukh.graph.arcs import Path
from slukh.graph.grammar import DENIALS, REFUSALS
from slukh.graph.matching import Text
from slukh.graph.meaning import Meaning
from slukh.graph.vocabulary import Vocabulary, grammar_of
from slukh.recognition.dialog_state import Dialog, DialogState
from slukh.recognition.emitting import emit
from slukh.russian.numerals import words_go_on
from slukh.russian.spelling import plain_spelling
from slukh.vocabulary.definition import WAKE_WORD

# Bounds the search for a way to cut a text into a chain.
MOST_TRIES = 2_000


@dataclass(frozen=True)
class _Found:
    """A phrase that matches a text from `start` to `end`, with all that it can mean."""

    meanings: list[Meaning]
    path: Path
    start: int
    end: int


def typed_events(vocabulary: Vocabulary, texts: Iterable[str]) -> Iterator[Event]:
    """The events of some texts, each said at once after the one before. All times are zero."""
    dialog = Dialog(vocabulary)
    for text in texts:
        yield from type_into(dialog, text)


def type_into(dialog: Dialog, text: str, now: float = 0.0) -> list[Event]:
    """The events of one written utterance, at a time of the stream."""
    with dialog.lock:
        state = dialog.state
        said = Text(text, grammar_of(state.vocabulary))
        results = _results(said, state, now) if said.written else []
        events, dialog.state = emit(results, state, None, now)
    return events


def is_understood(text: str, state: DialogState, now: float) -> bool:
    """Whether a text would be accepted in a dialog state. An empty one counts as accepted."""
    said = Text(text, grammar_of(state.vocabulary))
    return not said.written or not _results(said, state, now)[0].reason


def meanings_of(text: str, state: DialogState) -> list[Meaning]:
    """All that a text can mean as one command in a dialog state, with no wake word needed."""
    said = Text(text, grammar_of(state.vocabulary))
    addressed = replace(state, addressed_until_s=state.last_s, pending_until_s=-1.0)
    for said.fills_text in (False, True):
        found = _phrases(said, addressed, 0, state.last_s)
        if found and found[0].end == said.end:
            return found[0].meanings
    return []


def _results(text: Text, state: DialogState, now: float) -> list[Result]:
    grammar = grammar_of(state.vocabulary)
    found = _chain(text, state, grammar.chain, now)
    if not found and grammar.has_text:
        text.fills_text = True
        found = _chain(text, state, grammar.chain, now)
        text.fills_text = False
    if not found and grammar.has_wake_word:
        found = _in_talk(text, state, now)
    if not found or len(found) > grammar.chain:
        return [Result(None, 0.0, "not_in_vocabulary", Explanation(), now, now)]
    for one in found:
        if len(one.meanings) > 1:
            why = Explanation(runner_up=one.meanings[1].text)
            return [Result(one.meanings[0], 1 / len(one.meanings), "ambiguous", why, now, now)]
    return [Result(one.meanings[0], 1.0, None, Explanation(), now, now) for one in found]


def _phrases(text: Text, state: DialogState, start: int, now: float) -> list[_Found]:
    """The phrases that begin at a place, the longest first. An answer to a question goes first."""
    ends: dict[int, dict[Meaning, Path]] = {}
    for active in state.active_grammars(now):
        ends = text.phrases(active, start) | ends
    longest_first = sorted(ends.items(), reverse=True)
    return [
        _Found([*paths], next(iter(paths.values())), start, end) for end, paths in longest_first
    ]


def _chain(text: Text, state: DialogState, most: int, now: float) -> list[_Found]:
    """The fewest commands that use every word."""
    queue: list[tuple[list[_Found], DialogState]] = [([], state)]
    reached = set[object]()
    for tries, (before, since) in enumerate(queue):
        for found in _phrases(text, since, before[-1].end if before else 0, now):
            if before and words_go_on(before[-1].path[-1].word, found.path[0].word):
                continue
            if found.end == text.end:
                return [*before, found]
            is_address = found.meanings[0].command == WAKE_WORD
            # A command with free text is the last of its breath.
            is_last = is_address or any(arc.is_text for arc in found.path)
            if len(before) + 1 < most and tries < MOST_TRIES and not is_last:
                after = since.in_chain_after(found.meanings[0], now)
                # The same can follow as after an earlier cut, which has no more commands.
                if (key := (found.end, found.path[-1].word, after)) not in reached:
                    reached.add(key)
                    queue.append(([*before, found], after))
    return []


def _in_talk(text: Text, state: DialogState, now: float) -> list[_Found]:
    """The commands that follow a wake word in other talk; none if one is denied or cut short."""
    commands, place = list[_Found](), 0
    while place < text.end:
        found = next(iter(_phrases(text, state, place, now)), None)
        if found is None and state.addressed_until_s < now:
            return []
        if found and found.meanings[0].command != WAKE_WORD:
            commands.append(found)
        if found:
            state = state.in_chain_after(found.meanings[0], now)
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
