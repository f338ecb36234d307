"""A beam search over the grammar, one word at a time.

Each word costs a bounded time, and leaves a `Beam` that later words, an undo or another hypothesis
can go on from. A chart parser keeps every reading, and takes cubic time for it; docs/results.md
has the measurement.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Token, Word, is_declined, tokens_ending
from slukh.formula.parsing.actions.calling import ACTIONS, Values
from slukh.formula.parsing.actions.shapes import RefusalError
from slukh.formula.parsing.stacks import END, GAP, LACK, SHIFT, Move, Stack, first_stack
from slukh.formula.tree import HOLE, Atom
from slukh.runtime.messages import tr

MOST_STATES, MOST_ALIKE, MOST_TRIES = 90, 10, 260
# In log units: how far behind the best a reading is given up, and what it costs to go against a
# reading that the user chose.
WIDTH, OVERRULING_COST = 8.0, 6.0
DEEPEST_STACK = 400
# Only the right side can show which left side makes sense. So at the first relation, this share
# of each state's distance from the best is put off until the end.
DEFERRED_SHARE = 0.8


@dataclass(frozen=True, slots=True, eq=False)
class Trail:
    """The tokens of a reading and the steps taken at each, as a linked list from the last back."""

    token: Token
    steps: tuple[str, ...]
    before: "Trail | None"
    size: int
    """How many of the symbols so far are written."""

    def __iter__(self) -> Iterator["Trail"]:
        trail: Trail | None = self
        while trail:
            yield trail
            trail = trail.before

    @property
    def choice(self) -> object:
        """A key for the parser's decision here, whichever letter or number it was about."""
        return self.token.symbol.kind, self.steps, self.token.cost


class State(NamedTuple):
    """One partial parse: its cost in log units, what it expects, what it built, and its tokens."""

    cost: float
    stack: Stack
    values: Values
    trail: Trail | None
    lacks: bool = False
    """Whether a word that the grammar needs was never said."""
    deferred: float | None = None
    """The part of its left side's cost that is not in `cost`; None before the first relation."""


@dataclass(frozen=True)
class Beam:
    """The states after some words, the best first."""

    states: list[State]
    objection: str = ""
    """Why an action refused the last word, if one did."""


_Done = dict[tuple[str, int], tuple[Values, Values, float]]
"""A cache of each action's result by its input's id, as many moves begin alike.

An entry holds the input too, so that its id is not reused.
"""


def first_beam() -> Beam:
    """The beam before any word: one state, which expects a whole formula."""
    return Beam([State(0, first_stack(), None, None)])


def next_beam(beams: Sequence[Beam], words: Sequence[Word], language: Language) -> Beam:
    """The beam after one more word; `beams` has one for each word boundary before that word."""
    tries = []
    for token in tokens_ending(words, len(beams), language):
        kind, first = token.symbol.kind, words[token.start]
        for state in beams[token.start].states:
            for move in state.stack.moves(kind, first.paused):
                cost = state.cost + token.cost + move.cost
                if first.chosen and first.chosen != (kind, move.steps, token.cost):
                    cost += OVERRULING_COST
                tries.append((cost, state, move, token))
    tries.sort(key=lambda one: one[0])
    beam = _best(tries, words)
    return replace(beam, states=_deferring(beam.states))


def with_hole(beam: Beam) -> Beam:
    """The beam plus states that take a hole for an operand, which the user is about to say."""
    filled = (
        _advance(
            state, move._replace(steps=tuple(GAP if s == SHIFT else s for s in move.steps)), {}
        )
        for state in beam.states
        for move in state.stack.moves("constant", False)[:1]
    )
    holes = [s._replace(cost=s.cost + WIDTH / 2) for s in filled if isinstance(s, State)]
    return Beam(sorted([*beam.states, *holes], key=lambda state: state.cost))


def finished(beam: Beam) -> list[State]:
    """The beam's states completed as if no more were said, the best first."""
    tries = [(s.cost + m.cost, s, m) for s in beam.states for m in s.stack.moves(END, False)]
    tries.sort(key=lambda one: one[0])
    done: _Done = {}
    ended = (
        _advance(state._replace(cost=cost), move, done) for cost, state, move in tries[:MOST_TRIES]
    )
    states = islice((state for state in ended if isinstance(state, State)), MOST_STATES)
    whole = (state._replace(cost=state.cost + (state.deferred or 0)) for state in states)
    return sorted(whole, key=lambda state: state.cost)


def _deferring(states: list[State]) -> list[State]:
    """The states, with some cost put off in each that has just taken its first relation."""
    found, least = [], None
    for state in states:
        if state.deferred is None and state.trail and state.trail.token.symbol.kind == "relation":
            least = state.cost if least is None else least
            deferred = round(DEFERRED_SHARE * (state.cost - least), 3)
            found.append(state._replace(cost=state.cost - deferred, deferred=deferred))
        else:
            found.append(state)
    return found if least is None else sorted(found, key=lambda state: state.cost)


def _best(tries: list[tuple[float, State, Move, Token]], words: Sequence[Word]) -> Beam:
    alike, objection, least, count = defaultdict[object, list[State]](list), "", float("inf"), 0
    atoms: dict[int, Atom] = {}
    done: _Done = {}
    for cost, state, move, token in tries:
        if cost > least + WIDTH or count == MOST_TRIES:
            break
        others = alike[move.stack, state.deferred]
        if len(others) >= MOST_ALIKE + 2:
            continue
        if id(token) not in atoms:
            atoms[id(token)] = _atom(token, words[token.start])
        size = (state.trail.size if state.trail else 0) + bool(token.symbol.sign)
        trail = Trail(token, move.steps, state.trail, size)
        after = _advance(state._replace(cost=cost, trail=trail), move, done, atoms[id(token)])
        if isinstance(after, str):
            objection = objection or after
            continue
        least, count = min(least, after.cost), count + 1
        twin = next((n for n, other in enumerate(others) if other.values == after.values), None)
        if twin is None:
            others.append(after)
        elif after.cost < others[twin].cost:
            others[twin] = after
    # The best of each stack go first: they differ in what may follow, the rest only in the past.
    ranked = [
        (state.cost + WIDTH / 5 * bool(rank), state)
        for states in alike.values()
        for rank, state in enumerate(sorted(states, key=lambda state: state.cost)[:MOST_ALIKE])
    ]
    kept = [state for _, state in sorted(ranked, key=lambda one: one[0])[:MOST_STATES]]
    return Beam(sorted(kept, key=lambda state: state.cost), objection)


def _advance(state: State, move: Move, done: _Done, atom: Atom = HOLE) -> State | str:
    """The state after a move's steps, or the reason why it is refused.

    The move's own cost is in the state's already.
    """
    if move.stack.depth > DEEPEST_STACK:
        return tr("the formula is nested too deeply")
    cost, values = state.cost, state.values
    try:
        for step in move.steps:
            if step in {SHIFT, GAP}:
                values = (atom if step == SHIFT else HOLE, values)
            elif step != LACK:
                if (key := (step, id(values))) not in done:
                    done[key] = values, *ACTIONS[step](values)
                _, values, more = done[key]
                cost += more
    except RefusalError as refusal:
        return str(refusal) or " "
    return State(cost, move.stack, values, state.trail, LACK in move.steps, state.deferred)


def _atom(token: Token, word: Word) -> Atom:
    symbol = token.symbol
    kind = "number" if symbol.kind == "decimal" else symbol.kind
    capital = symbol.capital if kind == "letter" else ""
    return Atom(
        kind, symbol.sign, symbol.latex, capital, word.paused, token.start, is_declined(word)
    )
