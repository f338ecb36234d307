"""A Vosk grammar as a vocabulary."""

import logging
import re
from functools import cache, lru_cache

from slukh.errors import InputError
from slukh.graph.arcs import END, START
from slukh.graph.network import WORD_COST, Network, network_arc
from slukh.graph.vocabulary import Vocabulary, vocabulary_of
from slukh.graph.word_graph import GraphBuilder
from slukh.russian.reading import read
from slukh.text.files import clean
from slukh.text.places import quote
from slukh.vocabulary.templates import tidy

UNKNOWN = "[unk]"
MOST_WORDS = 5_000
NEEDS_GRAMMAR = (
    "Slukh needs a grammar, or a transcriber and no grammar. List what may be said: "
    """KaldiRecognizer(model, 16000, '["да", "нет", "[unk]"]')."""
)
# Vosk makes a bigram model of the phrases. Here a word costs less in its place in a short phrase.
EXPECTED_WORD_COST = 1.0
LONGEST_EXPECTED = 5
# Kaldi's symbols, such as <unk>, [noise] and !SIL, and bare punctuation. Vosk only warns of them.
_MARK = re.compile(r"</?[A-Za-z_]+>|\[[A-Za-z_]+\]|!SIL|#[0-9]+|[.,;:!?…*/_|\"'«»()–—-]+")

log = logging.getLogger(__name__)


@lru_cache(maxsize=8)
def compile_grammar(phrases: tuple[str, ...], *, whole_phrases: bool) -> tuple[Vocabulary, str]:
    """The vocabulary of some phrases, and the text of a rejection: `[unk]` if listed, else ""."""
    split = [clean(phrase).split() for phrase in phrases]
    if sum(map(len, split)) > MOST_WORDS:
        raise InputError(f"the grammar is over the limit of {MOST_WORDS:,} words.")
    unknown = UNKNOWN if any(UNKNOWN in words for words in split) else ""
    marks = {word for words in split for word in words if _MARK.fullmatch(word)}
    if ignored := sorted(marks - {UNKNOWN}):
        log.warning("the grammar's %s is no word, and is ignored.", quote(" ".join(ignored)))
    known = dict.fromkeys(tuple(word for word in words if word not in marks) for words in split)
    known.pop((), None)
    if not known:
        raise InputError(NEEDS_GRAMMAR)
    vocabulary = Vocabulary(map(" ".join, known)) if whole_phrases else in_any_order(list(known))
    return vocabulary, unknown


@cache
def any_speech() -> Vocabulary:
    """The vocabulary that stands for no grammar: all speech is the text of the command `text`."""
    return Vocabulary({"commands": {"text": "{text}"}, "slots": {"text": {"text": True}}})


def in_any_order(phrases: list[tuple[str, ...]]) -> Vocabulary:
    """A word loop: any run of the phrases' words, cheaper where it follows a short phrase."""
    builder = GraphBuilder()
    before, after = builder.node(), builder.node()
    for source, target in ((START, before), (after, before), (after, END)):
        builder.epsilon(source, target)
    words = dict.fromkeys((word,) for phrase in phrases for word in phrase)
    for phrase in [*words, *(phrase for phrase in phrases if 1 < len(phrase) <= LONGEST_EXPECTED)]:
        nodes = [before, *(builder.node() for _ in phrase[1:]), after]
        for place, word in enumerate(phrase):
            cost = EXPECTED_WORD_COST if place else WORD_COST
            _add_word(builder, word, nodes[place], nodes[place + 1], cost)
    return vocabulary_of(Network(builder.build()))


def _add_word(builder: GraphBuilder, word: str, source: int, target: int, cost: float) -> None:
    readings = [parts for parts in read(tidy(word), {}, shouted=False) if parts]
    if not readings:
        raise InputError(f"the grammar's word {word!r} cannot be pronounced. Remove it.")
    # Grammars often list a word both with е and with ё, and those must not compete.
    means = word.lower().replace("ё", "е") + " "
    for first, *later in readings:
        nodes = [source, *(builder.node() for _ in later), target]
        builder.arcs.append(network_arc(source, nodes[1], first, word, means=means, cost=cost))
        for part, start, end in zip(later, nodes[1:], nodes[2:], strict=False):
            builder.arcs.append(network_arc(start, end, part, "", means="", cost=0))
