"""Settles name clashes between a shipped vocabulary and the user's, in the user's favour.

A shipped vocabulary grows with each release, so its names must give way.
"""

from dataclasses import replace

from slukh.vocabulary.definition import Definition
from slukh.vocabulary.expressions import with_sources


def as_stock(definition: Definition) -> None:
    """Mark every command, control and slot of a definition as shipped with Slukh, in place."""
    for entries in (definition.commands, definition.controls):
        entries |= {name: replace(one, is_stock=True) for name, one in entries.items()}
    definition.slots |= {n: replace(one, is_stock=True) for n, one in definition.slots.items()}


def give_way(first: Definition, second: Definition) -> None:
    """Settle the clashes of stock names in two definitions, in place, before they are joined.

    A stock command is dropped, and a stock slot gets a name that no template can refer to.
    """
    for one, other in ((second, first), (first, second)):
        for name in one.commands.keys() & other.commands.keys():
            if one.commands[name].is_stock:
                del one.commands[name]
        for name in one.slots.keys() & other.slots.keys():
            if one.slots[name].is_stock:
                _hide_slot(one, name, other)


def _hide_slot(definition: Definition, name: str, other: Definition) -> None:
    # No template can name a slot with a space.
    hidden = f"{name} "
    while hidden in definition.slots or hidden in other.slots:
        hidden += " "
    definition.slots[hidden] = definition.slots.pop(name)

    def renamed(source: str) -> str:
        return hidden if source == name else source

    for key, command in definition.commands.items():
        if command.is_stock:
            say = (replace(t, expression=with_sources(t.expression, renamed)) for t in command.say)
            definition.commands[key] = replace(command, say=tuple(say))
