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
    """A parser for the phrases of one file, which charges them to the vocabulary's budget."""

    budget: Budget
    syntax: Syntax = field(default_factory=Syntax)

    @cached_property
    def _sizes(self) -> RuleSizes:
        return RuleSizes(self.syntax.rules)

    def charge_rules(self, node: Node) -> None:
        """Charge the budget for the rules in all the phrases of a tree, before any is parsed."""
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
        """One phrase as a template, with its expansion charged. An error names `place`."""
        try:
            expression = parse_template(phrase, self.syntax)
        except InputError as error:
            raise place.error(str(error)) from None
        self.budget.charge_expansion(expression, phrase, place)
        return Template(place, expression, phrase)

    def each(self, node: Node | None, what: str) -> list[Template]:
        """The templates of a phrase or a list of them, if any; `what` names one in errors."""
        return [self.parse(item.place, item.text(what)) for item in node.items()] if node else []

    def skip_words(self, node: Node | None) -> list[Template]:
        """The templates of a `skip_words` section, if any. Too many raise `InputError`."""
        for count, item in enumerate(node.items() if node else (), 1):
            check_skip_words(count, item.place)
        return self.each(node, tr("a skip word"))


def read_rules(node: Node | None, what: str) -> dict[str, str]:
    """The text of each rule by its name. A rule that is a list is any one of its items."""
    rules = {}
    for name, (place, rule) in (node.entries(what) if node else {}).items():
        if not rule.items():
            raise place.error("the rule <{name}> is empty. Write its words, in quotes.", name=name)
        each = [item.verbatim(tr("a rule")) for item in rule.items()]
        rules[name.strip("<>")] = each[0] if len(each) == 1 else "|".join(f"({t})" for t in each)
    return rules


def read_flag(node: Node, key: str) -> bool:
    """A boolean written as one of `FLAGS`; `key` names it in the error for anything else."""
    text = node.text(f"`{key}`").lower()
    if text not in FLAGS:
        raise node.place.error(
            "`{key}` must be true or false, not {text}.", key=key, text=quote(text)
        )
    return FLAGS[text]


def read_number(node: Node) -> Decimal | None:
    """A number, which may have a decimal comma and spaces between digits; None if it is not one."""
    text = re.sub("[ _]", "", node.text(tr("a number"))).replace(MINUS_SIGN, "-").replace(",", ".")
    return Decimal(text) if _NUMBER.fullmatch(text) else None


def read_value(node: Node, *, spoken: bool = False) -> SlotValue:
    """A slot's value: an unquoted JSON number, true or false as such, and all else as text.

    So no, on and 010 are text. If it is also what is `spoken`, dashes and look-alike letters are
    read as in a phrase.
    """
    text = node.text(tr("a value"))
    number = with_minus(text).replace(MINUS_SIGN, "-") if spoken else text
    if not node.quoted and _JSON_LITERAL.fullmatch(number):
        literal: SlotValue = json.loads(number)
        return literal
    return mend_look_alikes(text) if spoken else text
