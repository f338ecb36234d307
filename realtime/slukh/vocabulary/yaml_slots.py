"""The slots of a YAML vocabulary."""

from decimal import Decimal

from slukh.events import SlotValue
from slukh.runtime.messages import tr
from slukh.russian.numerals import LARGEST
from slukh.russian.ordinals import LARGEST_ORDINAL
from slukh.text.places import Place, quote
from slukh.text.yamltree import Node
from slukh.vocabulary.decimals import HUNDREDTHS
from slukh.vocabulary.definition import SOURCES, SlotDefinition, Template
from slukh.vocabulary.expressions import Choice, Valued
from slukh.vocabulary.keyboard import SCRIPTS, shortcut, spelling, with_capitals
from slukh.vocabulary.numbers import LONGEST_DIGITS, digit_string, ordinals
from slukh.vocabulary.ranges import range_slot
from slukh.vocabulary.spellings import spoken_words
from slukh.vocabulary.templates import has_forms
from slukh.vocabulary.text_slots import text_slot
from slukh.vocabulary.times import as_clock, clock_time, duration
from slukh.vocabulary.values import with_cases
from slukh.vocabulary.yaml_values import FLAGS, Phrases, read_flag, read_number, read_value

KINDS = (
    *("range", "values", "digits", "ordinal", "decimal", "time", "duration", "supplied"),
    *("shortcut", "spelling", "text"),
)
OPTIONS = {"step": ("range", "decimal"), "inflect": ("values", "supplied")}


def read_slot(
    name: str, place: Place, node: Node, phrases: Phrases, written: list[Template]
) -> SlotDefinition:
    """One entry of `slots`, of any kind. The phrases of its values are added to `written`."""
    what = tr("the slot {name}", name=quote(name))
    is_list = isinstance(node.value, list)
    fields = {"values": node} if is_list else node.fields(what, (*KINDS, *OPTIONS))
    kinds = [key for key in fields if key in KINDS]
    if len(kinds) != 1:
        raise place.error(
            "{what} needs exactly one of: {kinds}.", what=what, kinds=", ".join(KINDS)
        )
    kind, body = kinds[0], fields[kinds[0]]
    for option in fields.keys() & OPTIONS.keys():
        if kind not in OPTIONS[option]:
            raise place.error(
                "`{option}` goes with `{options}` only.",
                option=option,
                options=tr("` or `").join(OPTIONS[option]),
            )
    source = _source(body) if kind == "supplied" else None
    is_flag = kind in {"time", "duration", "supplied", "shortcut", "text"} and not source
    if is_flag and not read_flag(body, kind):
        raise place.error("write `{kind}: true`, or remove {what}.", kind=kind, what=what)
    inflects = "inflect" not in fields or read_flag(fields["inflect"], "inflect")
    if kind == "text":
        return text_slot(place)
    if kind == "supplied":
        return SlotDefinition(place, Choice(()), inflects=inflects, source=source)
    if kind == "values":
        values = read_values(body, phrases, written)
        return SlotDefinition(place, with_cases(values, inflects=inflects), inflects=inflects)
    if kind in {"shortcut", "spelling"}:
        slot = _of_keys(kind, place, body)
    else:
        slot = _numeric(kind, place, body, fields.get("step"))
    phrases.budget.charge_expansion(slot.expression, "", place)
    return slot


def read_values(node: Node, phrases: Phrases, written: list[Template]) -> list[Valued]:
    """A slot's values, from a YAML list or mapping. Their phrases are added to `written`."""
    values = []
    if isinstance(node.value, dict):
        for said, (place, value) in node.value.items():
            written.append(phrases.parse(place, said))
            values.append(Valued(written[-1].expression, read_value(value)))
    else:
        # Another spelling of a value is one more way to say the first.
        firsts: dict[tuple[str, ...], SlotValue] = {}
        for item in node.items():
            if isinstance(item.value, dict):
                values.append(_in_and_out(item, phrases, written))
                continue
            written.append(phrases.parse(item.place, said := item.text(tr("a value"))))
            first = firsts.setdefault(spoken_words(said), read_value(item, spoken=True))
            values.append(Valued(written[-1].expression, first, as_said=has_forms(said)))
    if not values:
        raise node.place.error(
            "`values` is empty. List what may be said, or write `supplied: true` if a program will."
        )
    return values


def _in_and_out(node: Node, phrases: Phrases, written: list[Template]) -> Valued:
    """A value written as `in` and `out`. Home Assistant's `context` and `metadata` are allowed."""
    fields = node.fields(tr("a value"), ("in", "out", "context", "metadata"))
    if not {"in", "out"} <= fields.keys():
        raise node.place.error("a value needs `in`, what is said, and `out`, what it gives.")
    ways = phrases.each(fields["in"], "`in`")
    if not ways:
        raise node.place.error("`in` is empty. Write what is said.")
    written += ways
    words = ways[0].expression if len(ways) == 1 else Choice(tuple(w.expression for w in ways))
    return Valued(words, read_value(fields["out"]))


def _source(node: Node) -> str | None:
    text = node.text("`supplied`").lower()
    if text not in SOURCES and text not in FLAGS:
        raise node.place.error("`supplied` must be true, programs, windows, labels or groups.")
    return text if text in SOURCES else None


def _of_keys(kind: str, place: Place, body: Node) -> SlotDefinition:
    if kind == "shortcut":
        return SlotDefinition(place, shortcut(), tr("a shortcut"))
    script = body.text("`spelling`").lower()
    if script not in SCRIPTS:
        raise body.place.error("`spelling` must be russian or latin.")
    return SlotDefinition(place, spelling(script), tr("letters"), with_capitals)


def _numeric(kind: str, place: Place, body: Node, step: Node | None) -> SlotDefinition:
    if kind == "time":
        return SlotDefinition(place, clock_time(), tr("a time"), as_clock)
    if kind == "duration":
        return SlotDefinition(place, duration(), tr("a duration"))
    if kind == "digits":
        low, high = map(int, _bounds(body, kind, 1, LONGEST_DIGITS, counts=(1, 2)))
        takes = tr("{low}…{high} digits", low=low, high=high) if high > 1 else "0…9"
        return SlotDefinition(place, digit_string(low, high), takes)
    if kind == "ordinal":
        low, high = map(int, _bounds(body, kind, 0, LARGEST_ORDINAL))
        return SlotDefinition(place, ordinals(range(low, high + 1)), f"{low}…{high}")
    stride = read_number(step) if step else Decimal(1) / (HUNDREDTHS if kind == "decimal" else 1)
    if stride is None:
        raise place.error("`step` must be a number, such as 5 or 0.5.")
    is_whole = kind == "range" and step is None
    return range_slot(place, *_bounds(body, kind, -LARGEST, LARGEST, is_whole=is_whole), stride)


def _bounds(
    node: Node,
    kind: str,
    least: int,
    most: int,
    *,
    counts: tuple[int, ...] = (2,),
    is_whole: bool = True,
) -> tuple[Decimal, Decimal]:
    numbers = [read_number(item) for item in node.items()]
    fit = [n for n in numbers if n is not None and not (is_whole and n.as_tuple().exponent)]
    if len(fit) == len(numbers) in counts and least <= fit[0] <= fit[-1] <= most:
        return fit[0], fit[-1]
    raise node.place.error(
        "`{kind}` must be [lowest, highest]: {numbers} from {least:,} to {most:,}.",
        kind=kind,
        numbers=tr("whole numbers") if is_whole else tr("any numbers"),
        least=least,
        most=most,
    )
