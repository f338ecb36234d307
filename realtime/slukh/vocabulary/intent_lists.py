"""The lists of Home Assistant's sentence files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from slukh.events import SlotValue
from slukh.runtime.messages import tr
from slukh.text.places import Place, quote
from slukh.text.yamltree import Node
from slukh.vocabulary.decimals import HUNDREDTHS, from_hundredths
from slukh.vocabulary.definition import SlotDefinition, Template
from slukh.vocabulary.expressions import Valued
from slukh.vocabulary.ranges import range_slot
from slukh.vocabulary.text_slots import text_slot
from slukh.vocabulary.values import with_cases
from slukh.vocabulary.yaml_slots import read_values
from slukh.vocabulary.yaml_values import Phrases, read_flag, read_number

_FRACTIONS = {"halves": Decimal("0.5"), "tenths": Decimal("0.1")}

Facts = Mapping[str, frozenset[str]]
"""Attributes and their values, such as an entity's domain or the domains that a sentence takes."""


@dataclass(frozen=True)
class Context:
    """The attributes that a block of sentences requires or excludes in the things that it names."""

    required: Facts
    excluded: Facts

    def __hash__(self) -> int:
        return hash((frozenset(self.required.items()), frozenset(self.excluded.items())))

    @classmethod
    def of(cls, block: Mapping[str, Node]) -> "Context":
        """The context in a block's `requires_context` and `excludes_context`."""
        return cls(_facts(block.get("requires_context")), _facts(block.get("excludes_context")))

    def admits(self, facts: Facts) -> bool:
        """Whether a thing with these attributes may be named; one that is unknown bars nothing."""
        return not any(
            (key in self.required and known.isdisjoint(self.required[key]))
            or known <= self.excluded.get(key, frozenset())
            for key, known in facts.items()
        )


@dataclass(frozen=True)
class ValueList:
    """A list of values, each with the attributes by which a `Context` selects it."""

    place: Place
    values: Sequence[Valued]
    facts: Sequence[Facts]
    inflects: bool = True

    def chosen(self, context: Context) -> tuple[int, ...]:
        """The indices of the values that a context admits."""
        return tuple(n for n, facts in enumerate(self.facts) if context.admits(facts))

    def slot(self, chosen: Sequence[int]) -> SlotDefinition:
        """A slot of the values at these indices, with their case forms if the list inflects."""
        values = [self.values[n] for n in chosen]
        return SlotDefinition(self.place, with_cases(values, inflects=self.inflects))


Listed = ValueList | SlotDefinition
"""A list as it was read: values, or the slot of a range or of a wildcard."""


def read_list(
    name: str, place: Place, node: Node, phrases: Phrases, written: list[Template]
) -> Listed:
    """One entry of `lists`. Its values' phrases are added to `written`."""
    what = tr("the list {name}", name=quote(name))
    fields = node.fields(what, ("values", "range", "wildcard"))
    phrases.charge_rules(node)
    # Merged lists may have several of the three. Values go first then, and a wildcard last.
    if [*fields] == ["wildcard"] and read_flag(fields["wildcard"], "wildcard"):
        return text_slot(place)
    if "range" in fields and "values" not in fields:
        slot = _range(place, {key: n for key, (_, n) in fields["range"].entries(what).items()})
        phrases.budget.charge_expansion(slot.expression, "", place)
        return slot
    if not isinstance(fields.get("values", node).value, list):
        raise place.error("{what} needs `values`, a `range` or `wildcard: true`.", what=what)
    items = fields["values"].items()
    contexts = [i.value.get("context") if isinstance(i.value, dict) else None for i in items]
    values = read_values(fields["values"], phrases, written) if items else []
    return ValueList(place, values, [_facts(entry[1] if entry else None) for entry in contexts])


def _range(place: Place, fields: dict[str, Node]) -> SlotDefinition:
    usual = {"from": None, "to": None, "step": Decimal(1), "multiplier": Decimal(1)}
    low, high, step, times = (read_number(fields[k]) if k in fields else usual[k] for k in usual)
    if low is None or high is None or step is None or times is None:
        raise place.error("a range needs numbers as `from` and `to`, and as any `step`.")
    if "fractions" in fields:
        step = _FRACTIONS.get(fields["fractions"].text("`fractions`"), step)
    slot = range_slot(place, low, high, step)
    if times == 1:
        return slot
    return replace(slot, finish=Multiplied(times, HUNDREDTHS if slot.finish else 1))


@dataclass(frozen=True)
class Multiplied:
    """The `finish` of a range with a `multiplier`: it scales the number that was said."""

    times: Decimal
    terms_in_one: int

    def __call__(self, total: int) -> SlotValue:
        product = total * self.times / self.terms_in_one
        return float(product) if product % 1 else int(product)

    def said(self, total: int) -> SlotValue:
        """The number as it was said, without the multiplier, from the sum of its terms."""
        return from_hundredths(total * HUNDREDTHS // self.terms_in_one)


def _facts(node: Node | None) -> Facts:
    """The attributes that a context lists, each with its values.

    `area: {slot: true}` is about where the speaker is, and asks for no value.
    """
    facts = {}
    for key, (_, entry) in (node.entries(tr("a context")) if node else {}).items():
        wanted = (
            entry.value.get("value", (None, None))[1] if isinstance(entry.value, dict) else entry
        )
        if wanted and wanted.items():
            facts[key] = frozenset(item.text(f"`{key}`") for item in wanted.items())
    return facts
