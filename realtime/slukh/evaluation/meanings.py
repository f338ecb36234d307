"""What a written text means in a vocabulary."""

from slukh.errors import InputError
from slukh.evaluation.scoring import Meant
from slukh.graph.grammar import Grammar
from slukh.graph.matching import Text


class Meanings:
    """Looks texts up in a grammar, as they are read aloud: «канал 5» is «Канал пять!»."""

    def __init__(self, grammar: Grammar) -> None:
        self._active = grammar.only()

    def of(self, text: str) -> frozenset[Meant]:
        """Each command, with its slots, that the whole text may mean in any mode."""
        try:
            said = Text(text, self._active.grammar)
        except InputError:
            return frozenset()
        meanings = said.phrases(self._active, 0).get(said.end, {})
        return frozenset((meaning.command, frozenset(meaning.slots)) for meaning in meanings)
