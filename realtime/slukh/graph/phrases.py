"""Lists some of a grammar's phrases, for people to read. Recognition never does this."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, zip_longest

from slukh.graph.arcs import END, START, Arc, Path
from slukh.graph.grammar import Grammar
from slukh.russian.agreement import agrees, name_fits
from slukh.russian.generalized import CLASSES, VOWELS_AND_CONSONANTS
from slukh.russian.pronunciation import Pronunciation, pronounce, write
from slukh.russian.reading import PREPOSITIONS
from slukh.russian.spelling import STRESS_MARK
from slukh.vocabulary.definition import WAKE_WORD

# For each path that is wanted, so many may be begun: «одна» is refused only at «раз».
_DEAD_ENDS = 20
_MOST_WORDINGS = 20


@dataclass(frozen=True, kw_only=True)
class Phrase:
    """One way to say a command, with its spoken words and their transcriptions."""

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


def paths(
    grammar: Grammar,
    limit: int,
    fits: Callable[[Path, bool], bool] | None = None,
    commands: Iterable[str] = (),
) -> Iterator[Path]:
    """Up to `limit` paths of each command, without the wake word before them.

    `fits` is asked about the first words of paths, and about whole ones, which it is told of.
    """
    graph = grammar.addressed_graph
    most = limit * (_DEAD_ENDS if fits else 1)
    names, numbers = graph.arcs.commands
    firsts: dict[str, list[int]] = defaultdict(list)
    for index in graph.after(START).tolist():
        firsts[names[numbers[index]]].append(index)

    def walk(command: str) -> Iterator[Path]:
        # Each next path branches off as early as it can, so that a few of them show the variety.
        queue: list[Path] = [()]
        for path in queue:
            while True:
                after = graph.after(path[-1].target).tolist() if path else firsts[command]
                longer = ((*path, graph.arcs[index]) for index in after)
                onward = list(islice((p for p in longer if not fits or fits(p, False)), most + 1))
                ends = bool(path) and END in graph.epsilon_closure[path[-1].target]
                if len(queue) < most:
                    queue += onward[0 if ends else 1 :]
                if ends and (not fits or fits(path, True)):
                    yield path
                if ends or not onward:
                    break
                path = onward[0]  # noqa: PLW2901

    def some(command: str) -> list[Path]:
        return list(islice(walk(command), limit))

    return chain.from_iterable(map(some, commands or grammar.commands))


def natural_paths(grammar: Grammar, limit: int) -> Iterator[Path]:
    """Up to `limit` paths of each command whose numerals and names agree with their neighbours.

    A command with no such path gives its other ones.
    """
    natural = defaultdict(list)
    for path in paths(grammar, limit, _agrees):
        natural[path[-1].command].append(path)
    rest = paths(grammar, limit) if natural.keys() < grammar.commands.keys() else ()
    others = [path for path in rest if path[-1].command not in natural]
    for path in others:
        natural[path[-1].command].append(path)
    return chain.from_iterable(natural[command] for command in grammar.commands)


def _agrees(path: Path, is_whole: bool) -> bool:
    # «в» may be read as a letter, and then would pass for no preposition.
    if any(arc.text in PREPOSITIONS and arc.word != arc.text for arc in path[:-1]):
        return False
    if not _is_in_case(path[-1], path[-2] if len(path) > 1 else None):
        return False
    free = [arc.text[:1].isdigit() or (arc.fill is not None and arc.fill.adds) for arc in path]
    return not any(free) or agrees([arc.word for arc in path], free, is_whole=is_whole)


def _is_in_case(arc: Arc, before: Arc | None) -> bool:
    """Whether an arc's word is in a case that fits `before`; a name is judged at its first word."""
    if not (arc.fill and arc.fill.cases) or (before and before.fill == arc.fill):
        return True
    return name_fits(before.word if before else "", arc.word, arc.fill.cases)


def sayings(grammar: Grammar, limit: int) -> Iterator[str]:
    """Example phrases to say, up to `limit` for each command, with any wake word before them."""
    lines = [(path[-1].command, _wording(path)) for path in natural_paths(grammar, limit)]
    address = next((f"{line}, " for command, line in lines if command == WAKE_WORD), "")
    yield from dict.fromkeys(
        line if command == WAKE_WORD else address + line for command, line in lines
    )


def wordings_of(grammar: Grammar, command: str) -> list[str]:
    """The phrases of a control command, such as `sleep`; none if the vocabulary lacks it."""
    if command not in grammar.definition.controls:
        return []
    return [_wording(path) for path in paths(grammar, _MOST_WORDINGS, commands=[command])]


def _wording(path: Path) -> str:
    """A path's text as it is written, but with names in the case that is said."""
    words = (
        (arc.word.replace(STRESS_MARK, "") if _is_bent(arc) else arc.text, arc) for arc in path
    )
    return " ".join(
        w.capitalize() if _is_bent(a) and a.text.istitle() else w for w, a in words if w
    )


def _is_bent(arc: Arc) -> bool:
    is_word = arc.text.isalpha() and arc.text[:1].lower() == arc.word[:1] and not arc.text.isupper()
    return is_word and arc.fill is not None and arc.fill.inflected


def ways_to_say(path: Path) -> list[tuple[Pronunciation, ...]]:
    """The pronunciations of each word of a phrase."""
    words = [arc.word for arc in path]
    return [pronounce(word, before=after) for word, after in zip_longest(words, words[1:])]


def list_phrases(grammar: Grammar, limit: int) -> Iterator[Phrase]:
    """Up to `limit` phrases of each command, with their transcriptions."""
    for path in natural_paths(grammar, limit):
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
