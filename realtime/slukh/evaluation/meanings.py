"""What a written text means in a vocabulary."""

from slukh.errors import InputError
from slukh.evaluation.scoring import Meant
from slukh.graph.grammar import Grammar, Listening
from slukh.graph.matching import Text


class Meanings:
    """Texts are compared as they are read, so «канал 5» is «Канал пять!»."""

    def __init__(self, grammar: Grammar) -> None:
        self._listening = Listening(grammar, grammar.graph, grammar.all_arcs)

    def of(self, text: str) -> frozenset[Meant]:
        try:
            said = Text(text, self._listening.grammar)
        except InputError:
            return frozenset()
        meanings = said.phrases(self._listening, 0).get(said.end, {})
        return frozenset((meaning.command, frozenset(meaning.slots)) for meaning in meanings)
