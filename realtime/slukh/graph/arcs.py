"""The arcs of a word graph. A slot's are held once, however many phrases use it."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple, overload

import numpy as np

from slukh.events import SlotValue
from slukh.russian.morphology import Cases
from slukh.units import Floats, Ints
from slukh.vocabulary.definition import Fixed

START, END = 0, 1
ANY_TEXT = "…"
"""How free text is shown until it has been written."""


class Fill(NamedTuple):
    """What a word puts in a slot."""

    slot: str
    value: SlotValue
    adds: bool = False
    """Whether the value is added to that of the words before, as in «сорок два»."""
    as_said: bool = False
    """Whether events give the slot's words as they were said, in place of the value."""
    cases: Cases = ()
    """The grammatical cases of the words, if the value has forms that nobody wrote."""
    inflected: bool = False
    """Whether the words are such a generated form."""
    finish: Callable[[Any], SlotValue] | None = None
    """Turns the sum into the slot's value."""


class Arc(NamedTuple):
    """One spoken word of one command."""

    source: int
    target: int
    word: str
    """What is pronounced: lower-case Cyrillic, with any stress marks. Free text has none."""
    text: str
    """How the vocabulary spells it; empty for the later words of something like «ЖКХ»."""
    command: str
    fill: Fill | None = None
    cost: float = 0.0
    """Taken off the score, in log units. Without one, a loop fills any noise with short words."""
    fixed: Fixed = ()

    @property
    def is_text(self) -> bool:
        """Whether it stands for all the words of a text slot."""
        return not self.word

    def saying(self, text: str) -> "Arc":
        """A text slot's arc with this text for its value."""
        return self._replace(text=text, fill=self.fill and self.fill._replace(value=text))


Path = tuple[Arc, ...]


class Part:
    """Arcs from `START` to `END` with nodes of their own: those of a slot, or all the others."""

    def __init__(self, nodes: int, arcs: list[Arc], epsilons: Ints) -> None:
        self.nodes, self.arcs, self.epsilons = nodes, arcs, epsilons
        self.ends = np.array([(arc.source, arc.target) for arc in arcs], np.int32).reshape(-1, 2)
        self.words, self.word_numbers = numbered(arc.word for arc in arcs)

    @cached_property
    def costs(self) -> Floats:
        """The cost of each arc, in log units; (arcs,)."""
        return np.array([arc.cost for arc in self.arcs], np.float32)

    @cached_property
    def commands(self) -> tuple[list[str], Ints]:
        """The distinct command names, and each arc's index among them."""
        return numbered(arc.command for arc in self.arcs)


@dataclass(frozen=True, slots=True)
class Site:
    """One use of the slot `defined` by a phrase, between two nodes; it is reported as `name`."""

    source: int
    target: int
    defined: str
    name: str
    command: str
    fixed: Fixed = ()


class ArcTable(Sequence[Arc]):
    """All the arcs of a graph: those outside slots, in `frame`, then a slot's at each site.

    The `Arc` objects of a site are made only when asked for.
    """

    def __init__(
        self, frame: Part, sites: Sequence[Site] = (), slots: dict[str, Part] | None = None
    ) -> None:
        self.frame, self.sites, self.slots = frame, sites, slots or {}
        self._parts = [self.slots[site.defined] for site in sites]
        self._firsts = [*accumulate(len(part.arcs) for part in (frame, *self._parts))]
        self._bases = [*accumulate((p.nodes - 2 for p in self._parts), initial=frame.nodes)]
        self.nodes = self._bases[-1]

    def __len__(self) -> int:
        return self._firsts[-1]

    @overload
    def __getitem__(self, index: int) -> Arc: ...
    @overload
    def __getitem__(self, index: slice) -> list[Arc]: ...
    def __getitem__(self, index: int | slice) -> Arc | list[Arc]:
        if isinstance(index, slice):
            return [self[one] for one in range(len(self))[index]]
        index = range(len(self))[index]
        if index < self._firsts[0]:
            return self.frame.arcs[index]
        number = bisect_right(self._firsts, index) - 1
        site, arc = self.sites[number], self._parts[number].arcs[index - self._firsts[number]]
        source, target = self.ends[index].tolist()
        fill = arc.fill and arc.fill._replace(slot=site.name)
        return Arc(source, target, arc.word, arc.text, site.command, fill, arc.cost, site.fixed)

    @cached_property
    def ends(self) -> Ints:
        """The source and target node of each arc; (arcs, 2)."""
        return self._placed(lambda part: part.ends)

    @cached_property
    def costs(self) -> Floats:
        """The cost of each arc, in log units; (arcs,)."""
        return np.concatenate([part.costs for part in (self.frame, *self._parts)])

    @cached_property
    def texts(self) -> Ints:
        """The indices of the arcs that stand for free text."""
        firsts = zip(self._firsts, self._parts, strict=False)
        return np.array([first for first, part in firsts if part.words == [""]], np.int32)

    @cached_property
    def commands(self) -> tuple[list[str], Ints]:
        """The distinct command names, and each arc's index among them."""
        own, own_numbers = self.frame.commands
        names, numbers = numbered([*own, *(site.command for site in self.sites)])
        at_sites = np.repeat(numbers[len(own) :], np.diff(self._firsts))
        return names, np.concatenate([own_numbers, at_sites])

    def words(self) -> tuple[list[str], Ints]:
        """The distinct words, and each arc's index among them."""
        parts = [*dict.fromkeys((self.frame, *self._parts))]
        words, numbers = numbered(word for part in parts for word in part.words)
        each = np.split(numbers, [*accumulate(len(part.words) for part in parts)])
        of = {part: own[part.word_numbers] for part, own in zip(parts, each, strict=False)}
        return words, np.concatenate([of[part] for part in (self.frame, *self._parts)])

    def epsilons(self) -> Ints:
        """The source and target node of each epsilon arc, at the sites too; (epsilons, 2)."""
        return self._placed(lambda part: part.epsilons)

    def _placed(self, pairs_of: Callable[[Part], Ints]) -> Ints:
        placed = [pairs_of(self.frame)]
        for site, part, base in zip(self.sites, self._parts, self._bases, strict=False):
            nodes = np.arange(base - 2, base - 2 + part.nodes, dtype=np.int32)
            nodes[[START, END]] = site.source, site.target
            placed.append(nodes[pairs_of(part)])
        return np.concatenate(placed)


def numbered(names: Iterable[str]) -> tuple[list[str], Ints]:
    """The distinct names in order of first use, and the index of each given name among them."""
    places: dict[str, int] = {}
    numbers = np.array([places.setdefault(name, len(places)) for name in names], np.int32)
    return list(places), numbers
