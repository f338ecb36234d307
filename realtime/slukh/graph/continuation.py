"""Whether a longer phrase can begin with what was said.

Sounds are compared coarsely, so that «ро» begins «рот» and «код» begins «котлета» however the
words are split, and a doubtful case counts as a yes.
"""

from collections import defaultdict
from collections.abc import Sequence

from slukh.graph.lexicon import Lexicon
from slukh.graph.word_graph import START, Arc, WordGraph
from slukh.russian.pronunciation import pronounce
from slukh.russian.similarity import outline
from slukh.units import Ints


class Continuations:
    """For one graph and one set of its arcs."""

    def __init__(self, graph: WordGraph, lexicon: Lexicon, arcs: Ints) -> None:
        # Both are held, so that nothing else can take their identities in a cache.
        self._graph, self._arcs = graph, arcs
        self._leaving: dict[int, list[tuple[str, int]]] = defaultdict(list)
        for (source, target), word in zip(
            graph.ends[arcs].tolist(), lexicon.words[arcs].tolist(), strict=True
        ):
            self._leaving[source].append((lexicon.outlines[word], target))

    def may_go_on(self, said: Sequence[Arc]) -> bool:
        whole = "".join(outline(pronounce(arc.word)[0]) for arc in said)
        waiting, seen = [(START, 0)], set()
        while waiting:
            node, done = waiting.pop()
            rest = whole[done:]
            for near in self._graph.reach[node]:
                for sounds, target in self._leaving.get(near, ()):
                    if rest.startswith(sounds):
                        step = target, done + len(sounds)
                        if step not in seen:
                            seen.add(step)
                            waiting.append(step)
                    elif sounds.startswith(rest):
                        return True
        return False
