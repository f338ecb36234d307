"""The few best readings of the words so far."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from slukh.formula.parsing.parser import Beam, State, Trail, finished
from slukh.formula.parsing.settling import settled
from slukh.formula.sense.ranking import Context, Evidence, cased, evidence_for, polynomial_bonus
from slukh.formula.tree import CURSOR, HOLE, Node, Row, atoms, items_of, rebuilt
from slukh.formula.writing.latex import to_latex

MOST_READINGS = 3
# In log units. A reading further behind the best than this is offered only if evidence lifts it.
FAIR, LIFTED_FROM = 4.0, 6.4
# In written symbols. A longer formula is ranked by its words alone, which is far quicker.
LONGEST_WEIGHED = 60


@dataclass(frozen=True)
class Reading:
    """One complete parse of the words, with its cost in log units and its tokens."""

    opened: Row
    """The formula with a `CURSOR` at the end of each block that was left open."""
    cost: float
    """Its cost with all the evidence, by which readings are ranked."""
    trail: Trail | None
    has_hole: bool
    evidence: Evidence = Evidence()  # noqa: RUF009 - it cannot change

    @cached_property
    def tree(self) -> Row:
        """The formula as it is written out, with no cursors."""
        return Row(items_of(_closed(self.opened)))


def readings_of(beam: Beam, context: Context) -> list[Reading]:
    """The best readings of a beam, all different in LaTeX, the best first.

    Those that the words alone make fair stay on offer, whatever the evidence puts before them.
    """
    if not (found := [*_candidates(beam, context)]):
        return []
    by_words = found[0].cost + sum(found[0].evidence)
    found.sort(key=lambda reading: reading.cost)
    fair = [
        one
        for one in found
        if one.cost <= found[0].cost + FAIR or one.cost + sum(one.evidence) <= by_words + FAIR
    ]
    return [replace(one, opened=cased(one.opened, context)) for one in fair[:MOST_READINGS]]


def _candidates(beam: Beam, context: Context) -> Iterator[Reading]:
    """A beam's readings, by their words' costs. None has a hole unless the first has."""
    costs = ((state.cost - polynomial_bonus(_tree(state)), state) for state in finished(beam))
    ranked, seen, may_have_hole = sorted(costs, key=lambda one: one[0]), set[str](), False
    for cost, state in ranked:
        is_weighed = bool(state.trail and state.trail.size <= LONGEST_WEIGHED) and not may_have_hole
        is_enough = len(seen) == MOST_READINGS and not is_weighed
        if is_enough or cost > ranked[0][0] + (LIFTED_FROM if is_weighed else FAIR):
            return
        tree = settled(_tree(state))
        assert isinstance(tree, Row)
        has_hole = state.lacks or HOLE in atoms(tree)
        may_have_hole |= has_hole and not seen
        if has_hole <= may_have_hole and (latex := to_latex(tree)) not in seen:
            seen.add(latex)
            evidence = evidence_for(tree, context) if is_weighed and not has_hole else Evidence()
            # No word may be changed to make a formula true.
            if evidence.truth and any(step.token.is_competitor for step in state.trail or ()):
                evidence = Evidence(evidence.prior)
            yield Reading(tree, cost - sum(evidence), state.trail, has_hole, evidence)


def _closed(node: Node) -> Node:
    if isinstance(node, Row) and CURSOR in node.items:
        node = replace(node, items=tuple(item for item in node.items if item != CURSOR))
    return rebuilt(node, _closed)


def _tree(state: State) -> Row:
    assert state.values
    tree = state.values[0]
    assert isinstance(tree, Row)
    return tree
