"""Some of the arcs of a word graph, with what is worked out about them once."""

from dataclasses import dataclass
from functools import cached_property

from slukh.graph.continuation import Continuations
from slukh.graph.lexicon import Lexicon
from slukh.graph.text_paths import TextPaths
from slukh.graph.word_graph import WordGraph
from slukh.units import Ints


@dataclass(frozen=True, eq=False)
class Subgraph:
    """A word graph, restricted to some of its arcs."""

    graph: WordGraph
    lexicon: Lexicon
    arcs: Ints
    text_arcs: Ints
    """Those of text slots. They are not among `arcs`, since a phrase with no free text wins."""

    @cached_property
    def continuations(self) -> Continuations:
        """The look-up of what may follow some words, among these arcs."""
        return Continuations(self.graph, self.lexicon, self.arcs, self.text_arcs)

    @cached_property
    def text_paths(self) -> TextPaths:
        """The phrases that have free text."""
        return TextPaths(self.graph, self.arcs, self.text_arcs)

    @cached_property
    def path_count(self) -> int:
        """How many paths from `START` to `END` use only these arcs."""
        return self.graph.count_phrases(self.arcs)
