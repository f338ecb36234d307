"""Single values in a vocabulary's YAML, and the phrases among them."""

import json
import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from slukh.errors import InputError
from slukh.events import SlotValue
from slukh.runtime.messages import tr
from slukh.russian.reading import MINUS_SIGN, mend_look_alikes, with_minus
from slukh.text.places import Place, quote
from slukh.text.yamltree import Node
from slukh.vocabulary.budget import Budget, check_skip_words
from slukh.vocabulary.definition import Template
from slukh.vocabulary.rules import RuleSizes
from slukh.vocabulary.templates import Syntax, parse_template

_JSON_LITERAL = re.compile(r"-?(0|[1-9]\d{0,17})(\.\d+)?|true|false")
FLAGS = dict.fromkeys(("true", "yes", "on", "да"), True)
FLAGS |= dict.fromkeys(("false", "no", "off", "нет"), False)
_NUMBER = re.compile(r"[-+]?[0-9]{1,12}(\.[0-9]{1,12})?")


@dataclass(frozen=True)
class Phrases:
    """Parses the phrases of one file."""

    budget: Budget
    syntax: Syntax = field(default_factory=Syntax)

    @cached_property
    def _sizes(self) -> RuleSizes:
        return RuleSizes(self.syntax.rules)

    def charge_rules(self, node: Node) -> None:
        """For all the phrases in a tree, before any of them is parsed."""
        if isinstance(node.value, str):
            if "<" in node.value:
                self.budget.charge_rules(*self._sizes.used_in(node.value), node.place)
        elif isinstance(node.value, list):
            for item in node.value:
                self.charge_rules(item)
        else:
            for key, (place, item) in node.value.items():
                if "<" in key:
                    self.charge_rules(Node(place, key))
                self.charge_rules(item)

    def parse(self, place: Place, phrase: str) -> Template:
        try:
            expression = parse_template(phrase, self.syntax)
        except InputError as error:
            raise place.error(str(error)) from None
        self.budget.charge_expansion(expression, phrase, place)
        return Template(place, expression, phrase)

    def each(self, node: Node | None, what: str) -> list[Template]:
        return [self.parse(item.place, item.text(what)) for item in node.items()] if node else []

    def skip_words(self, node: Node | None) -> list[Template]:
        for count, item in enumerate(node.items() if node else (), 1):
            check_skip_words(count, item.place)
        return self.each(node, tr("a skip word"))


def read_rules(node: Node | None, what: str) -> dict[str, str]:
    """A rule that is a list is any one of its items."""
    rules = {}
    for name, (place, rule) in (node.entries(what) if node else {}).items():
        if not rule.items():
            raise place.error(
                tr("the rule <{name}> is empty. Write its words, in quotes.", name=name)
            )
        each = [item.verbatim(tr("a rule")) for item in rule.items()]
        rules[name.strip("<>")] = each[0] if len(each) == 1 else "|".join(f"({t})" for t in each)
    return rules


def read_flag(node: Node, key: str) -> bool:
    text = node.text(f"`{key}`").lower()
    if text not in FLAGS:
        raise node.place.error(
            tr("`{key}` must be true or false, not {text}.", key=key, text=quote(text))
        )
    return FLAGS[text]


def read_number(node: Node) -> Decimal | None:
    text = re.sub("[ _]", "", node.text(tr("a number"))).replace(MINUS_SIGN, "-").replace(",", ".")
    return Decimal(text) if _NUMBER.fullmatch(text) else None


def read_value(node: Node, *, spoken: bool = False) -> SlotValue:
    """Unquoted JSON numbers, true and false are such. All else is text: no, on, 010."""
    text = node.text(tr("a value"))
    number = with_minus(text).replace(MINUS_SIGN, "-") if spoken else text
    if not node.quoted and _JSON_LITERAL.fullmatch(number):
        literal: SlotValue = json.loads(number)
        return literal
    return mend_look_alikes(text) if spoken else text
